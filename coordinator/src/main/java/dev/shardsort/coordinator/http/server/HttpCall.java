package dev.shardsort.coordinator.http.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import dev.shardsort.SortException;
import dev.shardsort.coordinator.http.JobRequest;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.concurrent.DaemonThreads;
import dev.shardsort.support.text.Json;
import dev.shardsort.support.text.JsonObject;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URLDecoder;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/** One request and its response. */
record HttpCall(HttpExchange http) {

  private static final long UNKNOWN_LENGTH = -1;

  String method() {
    return http.getRequestMethod();
  }

  String path() {
    return Objects.requireNonNullElse(http.getRequestURI().getPath(), "");
  }

  Optional<String> header(String name) {
    return Optional.ofNullable(http.getRequestHeaders().getFirst(name));
  }

  /** The size that the request declares for its body, or 0. */
  long declaredBytes() {
    return header("Content-Length").map(Long::parseLong).orElse(0L);
  }

  Optional<String> parameter(String name) {
    return Arrays.stream(
            Objects.requireNonNullElse(http.getRequestURI().getRawQuery(), "").split("&"))
        .filter(pair -> pair.startsWith(name + "="))
        .map(pair -> URLDecoder.decode(pair.substring(name.length() + 1), UTF_8))
        .findFirst();
  }

  String required(String name) {
    return parameter(name)
        .orElseThrow(() -> SortException.usage("the parameter " + name + " is missing"));
  }

  /** An empty body counts as an empty object. */
  JsonObject json() throws IOException {
    byte[] body =
        declaredBytes() > JobRequest.MAX_JSON_BYTES
            ? null
            : http.getRequestBody().readNBytes(JobRequest.MAX_JSON_BYTES + 1);
    if (body == null || body.length > JobRequest.MAX_JSON_BYTES) {
      throw new ApiException(
          413, "a job's description may take " + JobRequest.MAX_JSON_BYTES + " bytes");
    }
    return Json.read(body.length == 0 ? "{}" : new String(body, UTF_8));
  }

  void setHeader(String name, String value) {
    http.getResponseHeaders().set(name, value);
  }

  void reply(int status, Object json) throws IOException {
    reply(status, "application/json", Json.write(json));
  }

  void reply(int status, String type, String text) throws IOException {
    byte[] body = method().equals("HEAD") ? new byte[0] : text.getBytes(UTF_8);
    OutputStream out = begin(status, type, body.length);
    if (body.length > 0) {
      out.write(body);
      out.flush();
    }
  }

  /**
   * For work that may take long. The status is 200 at once, and a line end is sent each second
   * before the JSON, which may be an error. The work is cancelled if the client goes away.
   */
  void replySlowly(Function<Cancellation, Map<String, Object>> work) throws IOException {
    Cancellation gone = new Cancellation();
    CompletableFuture<Map<String, Object>> answer =
        CompletableFuture.supplyAsync(
                () -> work.apply(gone), task -> DaemonThreads.start("request", task))
            .exceptionally(failure -> Map.of("error", SortException.from(failure).getMessage()));
    try {
      OutputStream out = begin(200, "application/json", UNKNOWN_LENGTH);
      while (!gone.await(answer, Duration.ofSeconds(1))) {
        out.write('\n');
        out.flush();
      }
      out.write(Json.write(answer.join()).getBytes(UTF_8));
    } finally {
      gone.cancel();
    }
  }

  /** The page itself says what it may load; only a header can keep it out of others' frames. */
  void replyPage(int status, String html) throws IOException {
    setHeader("Content-Security-Policy", "frame-ancestors 'none'");
    reply(status, "text/html; charset=utf-8", html);
  }

  /** Sends the headers, and returns the stream for a body of exactly this length. */
  OutputStream begin(int status, String type, long length) throws IOException {
    setHeader("Content-Type", type);
    setHeader("X-Content-Type-Options", "nosniff");
    setHeader("Cache-Control", "no-store");
    // The JDK takes 0 for an unknown length, and -1 for no body.
    http.sendResponseHeaders(status, length == 0 ? -1 : length == UNKNOWN_LENGTH ? 0 : length);
    return http.getResponseBody();
  }
}
