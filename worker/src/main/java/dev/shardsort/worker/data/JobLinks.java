package dev.shardsort.worker.data;

import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.concurrent.TimeoutClock;
import dev.shardsort.worker.NodeFailure;
import dev.shardsort.worker.wire.Message;
import dev.shardsort.worker.wire.NodeName;
import dev.shardsort.worker.wire.Rpc;
import dev.shardsort.worker.wire.RpcClient;
import dev.shardsort.worker.wire.Transfer;
import dev.shardsort.worker.wire.Transport;
import dev.shardsort.worker.wire.WireCodec;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One job's reads, writes and calls to other nodes. Bytes go by data connections. One that is cut
 * is made again, and the transfer goes on where it stopped. If that does not help, they go by the
 * Akka link.
 *
 * <p>Every method throws {@link NodeFailure} if the other node denies it or cannot be reached.
 */
public final class JobLinks {
  private static final Logger LOG = LoggerFactory.getLogger(JobLinks.class);

  /** After so many cuts with no progress between them, data connections to a node are given up. */
  private static final int MAX_CUTS = 3;

  private static final Duration PROMPT = Duration.ofSeconds(2);

  private final String jobId;
  private final boolean compress;
  private final DataClient connections;
  private final TimeoutClock clock;
  private final Transport transport;
  private final Function<String, RpcClient.Limits> limits;

  /** Each job has its own, so that its transfers never queue behind another's. */
  private final Map<String, Semaphore> permitsByNode = new ConcurrentHashMap<>();

  private final Map<String, String> warningsByNode = new ConcurrentSkipListMap<>();

  /** {@code limits} are those for calls to a node of a name. */
  public JobLinks(
      String jobId,
      boolean compress,
      DataClient connections,
      Transport transport,
      Function<String, RpcClient.Limits> limits) {
    this.jobId = jobId;
    this.compress = compress;
    this.connections = connections;
    this.clock = connections.clock();
    this.transport = transport;
    this.limits = limits;
  }

  /** Links like these, to a service other than the job's. */
  JobLinks to(String service) {
    return new JobLinks(service, compress, connections, transport, limits);
  }

  /** Asks a question. */
  public <T> T ask(String node, Rpc call, Class<T> answerType, Cancellation cancellation) {
    return answerType.cast(ask(node, call, limits.apply(node), cancellation));
  }

  /** Gives the sink each byte once, and returns how many they were on the wire. */
  public long read(String node, Rpc.Read read, ByteSink sink, Cancellation cancellation) {
    AtomicLong next = new AtomicLong(read.from());
    AtomicLong wireBytes = new AtomicLong();
    ByteSink counted = sink.counted(next::addAndGet);
    transfer(
        node,
        cancellation,
        next::get,
        connection -> {
          connection.sendMessage(
              new Transfer.Pull(
                  jobId, new Rpc.Read(read.content(), next.get(), read.to()), compress));
          while (next.get() < read.to()) {
            wireBytes.addAndGet(connection.receiveData(read.to() - next.get(), counted));
          }
        },
        calls -> {
          wireBytes.addAndGet(read.to() - next.get());
          for (long from = next.get(); from < read.to(); from += Rpc.CHUNK_BYTES) {
            calls.submit(
                node,
                new Rpc.Read(read.content(), from, Math.min(read.to(), from + Rpc.CHUNK_BYTES)),
                counted::write);
          }
        });
    return wireBytes.get();
  }

  /**
   * Returns when the node has kept the first {@code length} bytes, which may be a chunk at most.
   */
  public void write(
      String node,
      long attempt,
      long position,
      byte[] bytes,
      int length,
      Cancellation cancellation) {
    transfer(
        node,
        cancellation,
        () -> 0,
        connection -> {
          connection.sendMessage(new Transfer.Push(jobId, attempt, position, length));
          for (int done = 0; done < length; done += Connection.FRAME_BYTES) {
            connection.sendData(
                bytes, done, Math.min(Connection.FRAME_BYTES, length - done), compress);
          }
          connection.receiveMessage(Transfer.Ready.class);
        },
        calls -> {
          // Akka serializes after tell returns, so the caller's buffer cannot be lent.
          byte[] copy = Arrays.copyOf(bytes, length);
          calls.submit(
              node,
              new Rpc.WriteOutput(attempt, position, copy, Message.checksum(copy)),
              acknowledgement -> {});
        });
  }

  /** A line for each node that was reached only by the Akka link. */
  public List<String> warnings() {
    return List.copyOf(warningsByNode.values());
  }

  private void transfer(
      String name,
      Cancellation cancellation,
      LongSupplier progress,
      DataClient.Exchange direct,
      Consumer<RpcClient> byAkka) {
    DataClient.Node node =
        connections.node(name, () -> ask(name, new Rpc.DataPort(), Integer.class, cancellation));

    Optional<String> trouble = node.trouble();
    for (int cuts = 0; trouble.isEmpty(); trouble = node.trouble()) {
      long before = progress.getAsLong();
      try {
        exchange(name, node, cancellation, direct);
        return;

      } catch (SocketTimeoutException e) {
        node.closeIdleConnections();
        cuts++;
        if (answersPromptly(name, cancellation) || cuts == MAX_CUTS) {
          node.giveUp(e);
        }
      } catch (IOException e) {
        node.closeIdleConnections();
        cuts = progress.getAsLong() > before ? 1 : cuts + 1;
        if (cuts == MAX_CUTS) {
          node.giveUp(e);
        }
      }
    }
    try (RpcClient calls =
        new RpcClient(transport, jobId, limits.apply(name), clock, cancellation)) {
      byAkka.accept(calls);
      calls.drain();
    }
    // Only now is it known that the node is there, and its port is at fault.
    warn(name, node.port(), trouble.get());
  }

  private void exchange(
      String name, DataClient.Node node, Cancellation cancellation, DataClient.Exchange direct)
      throws IOException {
    Semaphore permits =
        permitsByNode.computeIfAbsent(
            name, same -> new Semaphore(DataClient.CONNECTIONS_PER_NODE, /* fair= */ true));
    cancellation.acquire(permits);
    try {
      node.exchange(cancellation, direct);
    } finally {
      permits.release();
    }
  }

  private void warn(String node, int port, String trouble) {
    String warning =
        "cannot use data port "
            + port
            + " of "
            + NodeName.of(NodeName.address(node))
            + " ("
            + trouble
            + "), so its data takes the slower Akka link; give that node a --data-port which the firewall lets through";
    if (warningsByNode.putIfAbsent(node, warning) == null) {
      LOG.warn("This node {}", warning);
    }
  }

  /**
   * If it takes long over the Akka link too, the node was paused, and its data port is not at
   * fault.
   */
  private boolean answersPromptly(String node, Cancellation cancellation) {
    long start = clock.nanos();
    ask(node, new Rpc.DataPort(), limits.apply(node).after(DataClient.STALL), cancellation);
    return clock.nanos() - start < PROMPT.toNanos();
  }

  private Object ask(String node, Rpc call, RpcClient.Limits waits, Cancellation cancellation) {
    List<byte[]> answer = new ArrayList<>();
    try (RpcClient calls = new RpcClient(transport, jobId, waits, clock, cancellation)) {
      calls.submit(node, call, answer::add);
      calls.drain();
    }
    return WireCodec.decode(answer.get(0));
  }
}
