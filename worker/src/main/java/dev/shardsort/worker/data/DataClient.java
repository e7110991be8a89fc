package dev.shardsort.worker.data;

import dev.shardsort.SortException;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.concurrent.DaemonThreads;
import dev.shardsort.support.concurrent.TimeoutClock;
import dev.shardsort.worker.security.Tls;
import dev.shardsort.worker.wire.NodeName;
import dev.shardsort.worker.wire.Transfer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.IntSupplier;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import org.jspecify.annotations.Nullable;

/** A node's data connections to the others. They are kept from one job to the next. */
public final class DataClient implements AutoCloseable {
  /**
   * For each job. A connection is encrypted by one thread, so it takes a few to fill a fast link.
   */
  static final int CONNECTIONS_PER_NODE = 4;

  /** A connection on which no byte moves for this long is given up. */
  static final Duration STALL = Duration.ofSeconds(5);

  /** A firewall may have forgotten a connection that has been idle for longer. */
  static final Duration MAX_IDLE = Duration.ofMinutes(1);

  /** How long a node whose data port has failed is left alone. */
  private static final Duration PROBE_PERIOD = Duration.ofSeconds(10);

  private final @Nullable SSLContext tls;
  private final TimeoutClock clock;
  private final Map<String, Node> nodes = new ConcurrentHashMap<>();

  /** A request and its answer. */
  @FunctionalInterface
  interface Exchange {
    void run(Connection connection) throws IOException;
  }

  /** Without {@code tls} the connections are plain TCP. */
  public DataClient(@Nullable SSLContext tls, TimeoutClock clock) {
    this.tls = tls;
    this.clock = clock;
  }

  /** Lets go of the nodes that have not been used lately, which may have left the cluster. */
  public void forgetIdle() {
    nodes.values().removeIf(Node::closeIfIdle);
  }

  @Override
  public void close() {
    nodes.values().forEach(Node::closeIdleConnections);
  }

  TimeoutClock clock() {
    return clock;
  }

  /** The node of this name. {@code port} is asked only the first time. */
  Node node(String name, IntSupplier port) {
    Node known = nodes.get(name);
    if (known != null) {
      return known;
    }
    InetSocketAddress address =
        new InetSocketAddress(NodeName.address(name).getHost().orElseThrow(), port.getAsInt());
    return nodes.computeIfAbsent(name, same -> new Node(name, address));
  }

  /** The connections to one node. */
  final class Node {
    private final String name;
    private final InetSocketAddress address;

    private final Queue<Connection> idle = new ConcurrentLinkedQueue<>();
    private volatile long usedNanos = clock.nanos();
    private @Nullable String trouble;
    private long probedNanos;

    private Node(String name, InetSocketAddress address) {
      this.name = name;
      this.address = address;
    }

    int port() {
      return address.getPort();
    }

    /** Uses a connection, which is closed if anything goes wrong. */
    void exchange(Cancellation cancellation, Exchange exchange) throws IOException {

      closeIfIdle();
      Connection connection = idle.poll();
      try {
        connection = connection != null ? connection : connect(cancellation);
        connection.socket().limitWaits(clock.toRealTime(STALL), cancellation);
        exchange.run(connection);
        idle.add(connection);
      } catch (IOException | RuntimeException | Error e) {
        if (connection != null) {
          connection.close();
        }
        throw e;
      } finally {
        usedNanos = clock.nanos();
      }
    }

    /** Has the node avoided, until a connection can be made again. */
    synchronized void giveUp(IOException cause) {
      trouble = SortException.reason(cause);
      probedNanos = clock.nanos();
    }

    /** Why the node is avoided, if it is. Asking starts a new try now and then. */
    synchronized Optional<String> trouble() {
      if (trouble != null && clock.nanos() - probedNanos > PROBE_PERIOD.toNanos()) {
        probedNanos = clock.nanos();
        DaemonThreads.start("data-probe", this::probe);
      }
      return Optional.ofNullable(trouble);
    }

    void closeIdleConnections() {
      for (Connection connection; (connection = idle.poll()) != null; ) {
        connection.close();
      }
    }

    private boolean closeIfIdle() {
      boolean unused = clock.nanos() - usedNanos > MAX_IDLE.toNanos();
      if (unused) {
        closeIdleConnections();
      }
      return unused;
    }

    private void probe() {
      try {
        connect(new Cancellation()).close();
        synchronized (this) {
          trouble = null;
        }
      } catch (IOException | RuntimeException stillInTrouble) {
        // The Akka link goes on serving.
      }
    }

    private Connection connect(Cancellation cancellation) throws IOException {
      TimedSocket socket = new TimedSocket(SocketChannel.open());
      try {
        socket.limitWaits(clock.toRealTime(STALL), cancellation);
        socket.connect(address);
        SSLEngine engine = tls == null ? null : Tls.dataEngine(tls, /* client= */ true);
        Connection connection = new Connection(name, socket, engine);
        connection.receiveMessage(Transfer.Ready.class);
        return connection;
      } catch (IOException | RuntimeException e) {
        socket.close();
        throw e;
      }
    }
  }
}
