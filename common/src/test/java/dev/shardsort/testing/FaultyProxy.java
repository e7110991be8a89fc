package dev.shardsort.testing;

import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.concurrent.DaemonThreads;
import java.io.IOException;
import java.io.OutputStream;
import java.net.Socket;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;

/** Does to TCP connections what a bad network would. */
public final class FaultyProxy extends TcpProxy {
  private static final int BUFFER_BYTES = 1 << 14;

  private final AtomicLong passedBytes = new AtomicLong();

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
    super(target, BUFFER_BYTES);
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
  protected void serve(Socket client, Socket server) {
    DaemonThreads.start("proxy", () -> pass(server, client));
    pass(client, server);
  }

  private void pass(Socket from, Socket to) {
    AtomicLong total = new AtomicLong();
    relay(
        from,
        to,
        (bytes, length, out) -> {
          Fault now = total.addAndGet(length) > afterBytes ? fault : Fault.NONE;
          if (now == Fault.STALL) {
            from.getInputStream().transferTo(OutputStream.nullOutputStream());
          }
          if (now == Fault.CUT || now == Fault.STALL) {
            return false;
          }
          if (now == Fault.SLOW) {
            new Cancellation().sleep(Duration.ofMillis(10));
          }
          bytes[length - 1] ^= now == Fault.DAMAGE ? 1 : 0;
          out.write(bytes, 0, length);
          passedBytes.addAndGet(length);
          return true;
        });
  }
}
