package dev.shardsort.bench;

import dev.shardsort.support.concurrent.DaemonThreads;
import dev.shardsort.testing.TcpProxy;
import java.io.IOException;
import java.net.Socket;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;

/** Holds up the start of each request, as the way to a distant server does. */
final class DelayProxy extends TcpProxy {

  private static final int BUFFER_BYTES = 1 << 18;

  private final Duration delay;

  DelayProxy(int target, Duration delay) throws IOException {
    super(target, BUFFER_BYTES);
    this.delay = delay;
  }

  @Override
  protected void serve(Socket client, Socket server) {
    // A request starts with the first bytes that the client sends after an answer.
    AtomicBoolean answered = new AtomicBoolean(true);
    Forwarder answers =
        (bytes, length, out) -> {
          answered.set(true);
          out.write(bytes, 0, length);
          return true;
        };
    Forwarder requests =
        (bytes, length, out) -> {
          if (answered.getAndSet(false)) {
            LockSupport.parkNanos(delay.toNanos());
          }
          out.write(bytes, 0, length);
          return true;
        };
    DaemonThreads.start("proxy", () -> relay(server, client, answers));
    relay(client, server, requests);
  }
}
