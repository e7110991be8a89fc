package dev.shardsort.bench;

import dev.shardsort.support.concurrent.DaemonThreads;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;

/** Passes connections on to a port of loopback, and holds up the start of each request. */
final class DelayProxy implements AutoCloseable {
  private static final int BACKLOG = 200;
  private static final int BUFFER_BYTES = 1 << 18;

  private final ServerSocket listener =
      new ServerSocket(0, BACKLOG, InetAddress.getLoopbackAddress());
  private final int target;
  private final Duration delay;

  DelayProxy(int target, Duration delay) throws IOException {
    this.target = target;
    this.delay = delay;
    DaemonThreads.start("delay-proxy", this::acceptAll);
  }

  int port() {
    return listener.getLocalPort();
  }

  @Override
  public void close() throws IOException {
    listener.close();
  }

  private void acceptAll() {
    try {
      while (true) {
        Socket client = listener.accept();
        Socket server = new Socket(InetAddress.getLoopbackAddress(), target);
        // A request starts with the first bytes that the client sends after an answer.
        AtomicBoolean answered = new AtomicBoolean(true);
        pass(server, client, () -> answered.set(true));
        pass(
            client,
            server,
            () -> {
              if (answered.getAndSet(false)) {
                LockSupport.parkNanos(delay.toNanos());
              }
            });
      }
    } catch (IOException closed) {
      // The benchmark is over.
    }
  }

  private static void pass(Socket from, Socket to, Runnable beforeEachWrite) {
    DaemonThreads.start(
        "delay-proxy",
        () -> {
          byte[] buffer = new byte[BUFFER_BYTES];
          try (from;
              to) {
            to.setTcpNoDelay(true);
            for (int read; (read = from.getInputStream().read(buffer)) >= 0; ) {
              beforeEachWrite.run();
              to.getOutputStream().write(buffer, 0, read);
            }
          } catch (IOException ended) {
            // Both sides are closed.
          }
        });
  }
}
