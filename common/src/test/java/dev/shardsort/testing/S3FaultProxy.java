package dev.shardsort.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.concurrent.DaemonThreads;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Passes HTTP requests on to a port of loopback, remembers them, and spoils those that a test
 * picks.
 */
public final class S3FaultProxy extends TcpProxy {

  private static final int BUFFER_BYTES = 1 << 16;
  private static final int SPOILED_AFTER_BYTES = 2000;

  private final Queue<Request> requests = new ConcurrentLinkedQueue<>();

  private volatile Function<Request, Fault> faults = request -> Fault.NONE;

  /** What becomes of a request. */
  public enum Fault {
    NONE(0, ""),
    THROTTLE(503, "SlowDown"),
    SERVER_ERROR(500, "InternalError"),
    ERROR_INSIDE_SUCCESS(200, "InternalError"),
    DENY(403, "AccessDenied"),
    NO_UPLOAD(404, "NoSuchUpload"),
    INVALID(400, "InvalidRequest"),
    WRONG_REGION(301, "PermanentRedirect"),
    /** The connection ends in the middle of the request's body, or else of the answer. */
    CUT(0, ""),
    /** The bytes stop where {@link #CUT} would end them, but the connection stays open. */
    STALL(0, "");

    private final int status;
    private final String code;

    Fault(int status, String code) {
      this.status = status;
      this.code = code;
    }
  }

  /** {@code head} is the request line and the headers. */
  public record Request(String head) {
    public boolean is(String method, String inTarget) {
      return head.startsWith(method + " ")
          && head.lines().findFirst().orElseThrow().contains(inTarget);
    }

    public int length() {
      return number("(?i)\r\ncontent-length: *");
    }

    public int partNumber() {
      return number("partNumber=");
    }

    private int number(String before) {
      Matcher found = Pattern.compile(before + "([0-9]+)").matcher(head);
      return found.find() ? Integer.parseInt(found.group(1)) : 0;
    }
  }

  S3FaultProxy(int target) throws IOException {
    super(target, BUFFER_BYTES);
  }

  /** Forgets the requests so far. The function is asked of each new one, and may hold it up. */
  public void inflict(Function<Request, Fault> next) {
    requests.clear();
    faults = next;
  }

  public List<Request> requests() {
    return List.copyOf(requests);
  }

  @Override
  protected void serve(Socket client, Socket server) throws IOException {
    AtomicReference<Fault> current = new AtomicReference<>(Fault.NONE);
    DaemonThreads.start("s3-proxy", () -> passAnswers(server, client, current));
    InputStream in = new BufferedInputStream(client.getInputStream());
    while (true) {
      Request request = new Request(readHead(in));
      requests.add(request);
      Fault fault = faults.apply(request);
      current.set(fault);
      if (fault != Fault.NONE && fault.status == 0 && request.length() > 0) {
        // Reading no more is what stalls the sender. It has given up long before this ends.
        new Cancellation().sleep(Duration.ofMinutes(fault == Fault.STALL ? 5 : 0));
        return;
      }
      byte[] body = in.readNBytes(request.length());
      if (fault.status != 0) {
        client.getOutputStream().write(answer(request, fault).getBytes(ISO_8859_1));
      } else if (body.length == request.length()) {
        server.getOutputStream().write(request.head.getBytes(ISO_8859_1));
        server.getOutputStream().write(body);
      }
    }
  }

  private void passAnswers(Socket server, Socket client, AtomicReference<Fault> fault) {
    relay(
        server,
        client,
        (bytes, length, out) -> {
          boolean sound = fault.get() == Fault.NONE;
          out.write(bytes, 0, sound ? length : Math.min(length - 1, SPOILED_AFTER_BYTES));
          if (!sound && fault.get() == Fault.STALL) {
            server.getInputStream().transferTo(OutputStream.nullOutputStream());
          }
          return sound;
        });
  }

  private static String answer(Request request, Fault fault) {
    String message =
        fault == Fault.INVALID ? "The key " + LocalS3.SECRET + "\nis not allowed" : fault.code;
    String body =
        request.is("HEAD", "")
            ? ""
            : "<Error><Code>" + fault.code + "</Code><Message>" + message + "</Message></Error>";
    return "HTTP/1.1 "
        + fault.status
        + " No\r\n"
        + (fault == Fault.WRONG_REGION ? "x-amz-bucket-region: eu-north-1\r\n" : "")
        + "Content-Length: "
        + body.length()
        + "\r\n\r\n"
        + body;
  }

  private static String readHead(InputStream in) throws IOException {
    StringBuilder head = new StringBuilder();
    while (head.length() < 4 || head.indexOf("\r\n\r\n", head.length() - 4) < 0) {
      int next = in.read();
      if (next < 0) {
        throw new EOFException();
      }
      head.append((char) next);
    }
    return head.toString();
  }
}
