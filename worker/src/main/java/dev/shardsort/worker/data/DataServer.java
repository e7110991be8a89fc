package dev.shardsort.worker.data;

import dev.shardsort.SortException;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.bytes.FileIo;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.concurrent.DaemonThreads;
import dev.shardsort.worker.security.Tls;
import dev.shardsort.worker.wire.Message;
import dev.shardsort.worker.wire.Rpc;
import dev.shardsort.worker.wire.Transfer;
import dev.shardsort.worker.wire.Transport;
import dev.shardsort.worker.wire.WireCodec;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Serves the {@link DataService} of each job, on data connections and on the Akka link alike. */
public final class DataServer implements Transport.Responder, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(DataServer.class);

  /**
   * Enough for one job on 256 nodes, or for several on fewer. One that is turned away uses the Akka
   * link.
   */
  private static final int MAX_CONNECTIONS = 256 * DataClient.CONNECTIONS_PER_NODE;

  private static final Duration IDLE_TIMEOUT = DataClient.MAX_IDLE.multipliedBy(2);
  private static final Duration ACCEPT_RETRY = Duration.ofMillis(100);

  private final ServerSocketChannel listener;
  private final CompletableFuture<Void> accepting;
  private final @Nullable SSLContext tls;
  private final Function<String, DataService> services;
  private final Set<TimedSocket> sockets = ConcurrentHashMap.newKeySet();
  private final ThreadFactory threads = DaemonThreads.daemons("data");

  /** Starts listening. {@code services} finds a job's by its id. */
  public DataServer(
      InetSocketAddress address, @Nullable SSLContext tls, Function<String, DataService> services) {
    this.tls = tls;
    this.services = services;
    this.listener = listen(address);
    this.accepting =
        CompletableFuture.runAsync(this::acceptAll, task -> DaemonThreads.start("data-port", task));
  }

  public int port() {
    return listener.socket().getLocalPort();
  }

  @Override
  public byte[] answer(String jobId, Rpc call) {
    if (call instanceof Rpc.DataPort) {
      return WireCodec.encode(port());
    }
    DataService service = services.apply(jobId);
    if (call instanceof Rpc.Read read) {
      byte[] bytes = new byte[(int) Math.min(read.to() - read.from(), Rpc.CHUNK_BYTES)];
      service.content(read.content()).read(read.from(), bytes, 0, bytes.length);
      return bytes;
    }
    if (call instanceof Rpc.WriteOutput write) {
      service.keep(write.attempt(), write.position(), write.bytes(), 0, write.bytes().length);
      return new byte[0];
    }
    return WireCodec.encode(service.answer(call));
  }

  @Override
  public void close() {
    FileIo.closeQuietly(listener);
    // The port stays bound until the thread that waits for connections has woken.
    accepting.exceptionally(failure -> null).join();
    sockets.forEach(TimedSocket::close);
  }

  private static ServerSocketChannel listen(InetSocketAddress address) {
    ServerSocketChannel channel = null;
    try {
      channel = ServerSocketChannel.open();
      return channel.bind(address, MAX_CONNECTIONS);
    } catch (IOException e) {
      FileIo.closeQuietly(channel);
      throw SortException.io(
          SortException.Kind.USAGE,
          "cannot listen on " + address.getHostString() + ":" + address.getPort(),
          e);
    }
  }

  private void acceptAll() {
    while (listener.isOpen()) {
      try {
        TimedSocket socket = new TimedSocket(listener.accept());
        if (sockets.size() < MAX_CONNECTIONS) {
          sockets.add(socket);
          threads.newThread(() -> serve(socket)).start();
        } else {
          socket.close();
        }
      } catch (IOException closedOrOutOfDescriptors) {
        new Cancellation().sleep(listener.isOpen() ? ACCEPT_RETRY : Duration.ZERO);
      }
    }
  }

  private void serve(TimedSocket socket) {
    try (socket) {
      socket.limitWaits(DataClient.STALL, new Cancellation());
      SSLEngine engine = tls == null ? null : Tls.dataEngine(tls, /* client= */ false);
      Connection connection = new Connection("a client", socket, engine);
      socket.limitWaits(IDLE_TIMEOUT, new Cancellation());
      connection.sendMessage(new Transfer.Ready());
      while (listener.isOpen()) {
        Transfer transfer = connection.receiveMessage(Transfer.class);
        try {
          carryOut(transfer, connection);
        } catch (RuntimeException | Error e) {
          SortException failure = SortException.from(e);
          connection.sendMessage(new Message.Denied(0, failure.kind(), failure.getMessage()));
        }
      }
    } catch (IOException | RuntimeException e) {
      // The other side sees the connection end, and knows best what to do.
      LOG.debug("A data connection ended", e);
    } finally {
      sockets.remove(socket);
    }
  }

  private void carryOut(Transfer transfer, Connection connection) throws IOException {
    if (transfer instanceof Transfer.Pull pull) {
      ByteSource content = services.apply(pull.jobId()).content(pull.read().content());
      connection.sendData(content, pull.read().from(), pull.read().to(), pull.compress());
    } else {
      receive((Transfer.Push) transfer, connection);
      connection.sendMessage(new Transfer.Ready());
    }
  }

  /**
   * Takes all frames even after a failure, since the sender reads no answer before it has sent
   * them.
   */
  private void receive(Transfer.Push push, Connection connection) throws IOException {
    AtomicLong received = new AtomicLong();
    try {
      while (received.get() < push.length()) {
        connection.receiveData(
            push.length() - received.get(),
            (bytes, offset, length) -> {
              long position = push.position() + received.getAndAdd(length);
              services.apply(push.jobId()).keep(push.attempt(), position, bytes, offset, length);
            });
      }
    } catch (RuntimeException e) {
      while (received.get() < push.length()) {
        connection.receiveData(
            push.length() - received.get(), (bytes, offset, length) -> received.addAndGet(length));
      }
      throw e;
    }
  }
}
