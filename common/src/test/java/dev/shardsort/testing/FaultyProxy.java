package dev.shardsort.testing;

import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.concurrent.DaemonThreads;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/** Passes TCP connections on to a port of loopback, and does to them what a bad network would. */
public final class FaultyProxy implements AutoCloseable {
  private static final int BUFFER_BYTES = 1 << 14;

  private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
  private final AtomicInteger connections = new AtomicInteger();
  private final AtomicLong passedBytes = new AtomicLong();
  private final int target;
  private volatile Fault fault = Fault.NONE;
  private volatile long afterBytes;

  /** What happens to one direction of a connection. */
  public enum Fault {
    NONE,
    CUT,
    STALL,
    /** A pause after each buffer. */
    SLOW,
    /** One changed bit. */
    DAMAGE
  }

  public FaultyProxy(int target) throws IOException {
    this.target = target;
    DaemonThreads.start("proxy", this::acceptAll);
  }

  public int port() {
    return listener.getLocalPort();
  }

  public int connections() {
    return connections.get();
  }

  public long passedBytes() {
    return passedBytes.get();
  }

  /** From now on, this happens wherever more than so many bytes pass. */
  public void inflict(Fault next, long after) {
    afterBytes = after;
    fault = next;
  }

  @Override
  public void close() throws IOException {
    listener.close();
    for (Socket socket : sockets) {
      socket.close();
    }
  }

  private void acceptAll() {
    while (!listener.isClosed()) {
      try {
        Socket client = listener.accept();
        connections.incrementAndGet();
        DaemonThreads.start("proxy", () -> connect(client));
      } catch (IOException closed) {
        return;
      }
    }
  }

  private void connect(Socket client) {
    try (client;
        Socket server = new Socket(InetAddress.getLoopbackAddress(), target)) {
      sockets.addAll(List.of(client, server));
      // A thread that is waiting in accept can still take a connection after the close.
      if (listener.isClosed()) {
        return;
      }
      DaemonThreads.start("proxy", () -> pass(server, client));
      pass(client, server);
    } catch (IOException refused) {
      // The client sees its connection end.
    }
  }

  private void pass(Socket from, Socket to) {
    byte[] buffer = new byte[BUFFER_BYTES];
    try (from;
        to) {
      long total = 0;
      for (int read; (read = from.getInputStream().read(buffer)) >= 0; ) {
        total += read;
        Fault now = total > afterBytes ? fault : Fault.NONE;
        if (now == Fault.CUT) {
          return;
        }
        if (now == Fault.STALL) {
          from.getInputStream().transferTo(OutputStream.nullOutputStream());
          return;
        }
        if (now == Fault.SLOW) {
          new Cancellation().sleep(Duration.ofMillis(10));
        }
        buffer[read - 1] ^= now == Fault.DAMAGE ? 1 : 0;
        to.getOutputStream().write(buffer, 0, read);
        passedBytes.addAndGet(read);
      }
    } catch (IOException ended) {
      // Both sides are closed.
    }
  }
}
