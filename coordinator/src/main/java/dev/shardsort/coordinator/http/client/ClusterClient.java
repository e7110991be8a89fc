package dev.shardsort.coordinator.http.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shardsort.SortException;
import dev.shardsort.coordinator.http.JobRequest;
import dev.shardsort.coordinator.http.Keep;
import dev.shardsort.options.Setting;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.text.Json;
import dev.shardsort.support.text.JsonObject;
import dev.shardsort.worker.cluster.Endpoint;
import dev.shardsort.worker.security.Credentials;
import dev.shardsort.worker.security.PortProbe;
import dev.shardsort.worker.security.Tls;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.ConnectException;
import java.net.HttpURLConnection;
import java.net.InetSocketAddress;
import java.net.MalformedURLException;
import java.net.NoRouteToHostException;
import java.net.Proxy;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLEncoder;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLSocketFactory;
import org.jspecify.annotations.Nullable;

/** Speaks to a standing coordinator's API. It loads no Akka. */
public final class ClusterClient {
  /** A live coordinator answers every request well within this, long polls too. */
  private static final int TIMEOUT_MILLIS = 30_000;

  /** An upload is answered only once it is on the coordinator's disk. */
  private static final int UPLOAD_TIMEOUT_MILLIS = 600_000;

  /** A first answer that takes longer is a reason to ask what else is on the port. */
  private static final int DOUBT_MILLIS = 1500;

  private static final int CHUNK_BYTES = 1 << 16;

  /** Not a URI, which knows no host whose name has an underscore, as Compose gives its services. */
  private final URL base;

  private final AtomicBoolean addressChecked = new AtomicBoolean();
  private final @Nullable String token;
  private final @Nullable SSLSocketFactory tls;

  /** With no {@code credentials} it sends no token, which only an insecure coordinator accepts. */
  public ClusterClient(String url, @Nullable Path credentials) {
    this.base = parse(url);
    this.token = credentials == null ? null : Credentials.readToken(credentials);
    boolean secure = base.getProtocol().equals("https");
    this.tls =
        secure && credentials != null
            ? Tls.trusting(Credentials.readCertificate(credentials)).getSocketFactory()
            : null;
    if (!secure && token != null && !Endpoint.resolve(base.getHost()).isLoopbackAddress()) {
      throw SortException.usage(
          url + " would send the token in the clear; use https://, or --insecure");
    }
  }

  /**
   * A cluster's workers at one moment.
   *
   * @param ready those that are ready for work
   * @param away those with a folder that have not returned, and have not been retired
   * @param lost those that were given up lately, newest first
   */
  public record Members(List<JsonObject> ready, List<JsonObject> away, List<JsonObject> lost) {}

  /** A coordinator of an earlier release lists only the workers that are ready. */
  public Members members() {
    JsonObject answer = call("GET", "workers");
    return new Members(
        answer.objects("workers"),
        answer.has("away") ? answer.objects("away") : List.of(),
        answer.has("lost") ? answer.objects("lost") : List.of());
  }

  /** The workers that are ready for work. */
  public List<JsonObject> workers() {
    return members().ready();
  }

  /** Has the coordinator forget a worker's folder. */
  public void retire(String folder) {
    call("DELETE", "folders/" + URLEncoder.encode(folder, UTF_8));
  }

  /** Queued, running and past jobs, oldest first. */
  public List<JsonObject> jobs() {
    return call("GET", "jobs").objects("jobs");
  }

  /**
   * Cancels a job, or drops its output unless that is to be kept, and returns the job afterwards.
   */
  public JsonObject cancel(String id, Keep keep) {
    return cancel(id, keep, "");
  }

  /** {@code failure} is why the job's own client gives it up, if it does. */
  JsonObject cancel(String id, Keep keep, String failure) {
    // Release 0.2 ignores the parameter, so it is not asked to delete a job that has ended.
    if (keep != Keep.NEVER && !health().has("queueId")) {
      JsonObject job = poll(id, 0);
      if (job.has("report")) {
        return job;
      }
    }
    return call(
        "DELETE",
        job(id)
            + "?keep="
            + Setting.nameOf(keep)
            + (failure.isEmpty()
                ? ""
                : "&failure="
                    + URLEncoder.encode(
                        failure.substring(
                            0, Math.min(failure.length(), JobRequest.MAX_FAILURE_LENGTH)),
                        UTF_8)));
  }

  JsonObject health() {
    return call("GET", "/health");
  }

  /** Sends the request once. {@link Submission} decides whether it may be sent again. */
  JsonObject submit(JobRequest request, String key) {
    byte[] body = Json.write(request.toJson()).getBytes(UTF_8);
    if (body.length > JobRequest.MAX_JSON_BYTES) {
      throw SortException.usage("too many files for one cluster job; pipe them in instead");
    }
    return post("jobs", body, key);
  }

  JsonObject post(String path, byte[] body, String key) {
    try {
      HttpURLConnection connection = open("POST", path);
      connection.setDoOutput(true);
      // Unless it streams, HttpURLConnection repeats a request whose answer is lost.
      connection.setFixedLengthStreamingMode(body.length);
      connection.setRequestProperty("Content-Type", "application/json");
      connection.setRequestProperty(JobRequest.KEY_HEADER, key);
      connection.getOutputStream().write(body);
      return readJson(connection);
    } catch (IOException e) {
      throw unreachable(e);
    }
  }

  /** The job, as soon as it has ended or after some seconds. */
  JsonObject poll(String id, int waitSeconds) {
    return call("GET", job(id) + "?wait=" + waitSeconds);
  }

  /** Sends an input, which {@code body} writes. */
  void upload(String id, int index, Consumer<ByteSink> body) {
    try {
      HttpURLConnection connection = open("PUT", job(id) + "/inputs/" + index);
      connection.setDoOutput(true);
      connection.setChunkedStreamingMode(CHUNK_BYTES);
      connection.setReadTimeout(UPLOAD_TIMEOUT_MILLIS);
      OutputStream out = connection.getOutputStream();
      // It is not closed after a failure, since that would tell the coordinator that all has come.
      body.accept((bytes, offset, length) -> send(out, bytes, offset, length));
      out.close();
      readJson(connection);
    } catch (IOException e) {
      throw unreachable(e);
    }
  }

  /**
   * Fetches as much of a job's output as there is from a position on, and tells {@code
   * transferNanos} how long the bytes took.
   *
   * @param restarts how often the job had been restarted when the first bytes were fetched
   * @param frees whether the coordinator may free the output before the position
   * @return whether that was all
   */
  boolean download(
      String id,
      long restarts,
      long from,
      boolean frees,
      ByteSink sink,
      LongConsumer transferNanos) {
    return download(
        job(id) + "/output?from=" + from + "&restarts=" + restarts + "&taken=" + frees,
        sink,
        transferNanos);
  }

  boolean download(String path, ByteSink sink, LongConsumer transferNanos) {
    try {
      HttpURLConnection connection = open("GET", path);
      long received = 0;
      try (InputStream body = body(connection)) {
        long start = System.nanoTime();
        byte[] buffer = new byte[4 * CHUNK_BYTES];
        for (int read; (read = body.readNBytes(buffer, 0, buffer.length)) > 0; received += read) {
          sink.write(buffer, 0, read);
        }
        transferNanos.accept(System.nanoTime() - start);
      }
      if (received != connection.getContentLengthLong()) {
        throw new EOFException("the output was cut off");
      }
      return connection.getHeaderField(JobRequest.MORE_HEADER) == null;
    } catch (IOException e) {
      throw unreachable(e);
    }
  }

  private void send(OutputStream out, byte[] bytes, int offset, int length) {
    try {
      out.write(bytes, offset, length);
    } catch (IOException e) {
      throw unreachable(e);
    }
  }

  JsonObject call(String method, String path) {
    if (!addressChecked.getAndSet(true)) {
      checkAddress();
    }
    try {
      return readJson(open(method, path));
    } catch (IOException e) {
      throw unreachable(e);
    }
  }

  /** A port that expects another protocol may keep a request waiting, or end it with no reason. */
  private void checkAddress() {
    try {
      HttpURLConnection connection = open("GET", "/health");
      connection.setConnectTimeout(DOUBT_MILLIS);
      connection.setReadTimeout(DOUBT_MILLIS);
      readJson(connection);
    } catch (ConnectException | NoRouteToHostException | UnknownHostException e) {
      throw unreachable(e);
    } catch (IOException e) {
      Optional<String> advice = advice(e);
      if (advice.isPresent()) {
        throw SortException.cluster("cannot use " + base + ": " + advice.get());
      }
    }
  }

  /** Empty where the coordinator may only be slow, or the error speaks for itself. */
  private Optional<String> advice(IOException failure) {

    InetSocketAddress address =
        new InetSocketAddress(
            base.getHost(), base.getPort() < 0 ? base.getDefaultPort() : base.getPort());
    boolean secure = base.getProtocol().equals("https");
    String otherPort = "give the coordinator's --http-port (7700 by default), not its --port";
    if (secure && PortProbe.speaksHttp(address)) {
      return Optional.of("it speaks plain HTTP; use http://");
    }
    if (!secure && PortProbe.speaksTls(address)) {
      return Optional.of("it speaks TLS; use https://, and " + otherPort);
    }
    boolean hungUp =
        !(failure instanceof SocketTimeoutException) && !Tls.isWrongCertificate(failure);
    return hungUp
        ? Optional.of(SortException.reason(failure) + "; " + otherPort)
        : Optional.empty();
  }

  private HttpURLConnection open(String method, String path) throws IOException {
    URL target = URI.create(base.toString()).resolve("/api/v1/").resolve(path).toURL();
    HttpURLConnection connection = (HttpURLConnection) target.openConnection(Proxy.NO_PROXY);
    if (tls != null && connection instanceof HttpsURLConnection secure) {
      secure.setSSLSocketFactory(tls);
      // Only the cluster's own certificate is trusted, so the name of its host adds nothing.
      secure.setHostnameVerifier((host, session) -> session.isValid());
    }
    connection.setRequestMethod(method);
    connection.setInstanceFollowRedirects(false);
    connection.setConnectTimeout(TIMEOUT_MILLIS);
    connection.setReadTimeout(TIMEOUT_MILLIS);
    if (token != null) {
      connection.setRequestProperty("Authorization", "Bearer " + token);
    }
    return connection;
  }

  private static JsonObject readJson(HttpURLConnection connection) throws IOException {
    try (InputStream body = body(connection)) {
      return parseAnswer(body);
    }
  }

  private static InputStream body(HttpURLConnection connection) throws IOException {
    if (connection.getResponseCode() / 100 == 2) {
      return connection.getInputStream();
    }
    try (InputStream error = connection.getErrorStream()) {
      // A connection that streams its request throws away the body of this answer.
      if (error == null && connection.getResponseCode() == HttpURLConnection.HTTP_UNAUTHORIZED) {
        throw SortException.cluster(Credentials.WRONG_TOKEN);
      }
      JsonObject answer =
          parseAnswer(Objects.requireNonNullElse(error, InputStream.nullInputStream()));
      throw SortException.cluster(answer.text("error"));
    }
  }

  private static JsonObject parseAnswer(InputStream body) throws IOException {
    try {
      return Json.read(new String(body.readAllBytes(), UTF_8));
    } catch (SortException e) {
      throw new IOException("the answer is not a coordinator's; is this its --http-port?", e);
    }
  }

  private SortException unreachable(IOException cause) {
    if (Tls.isWrongCertificate(cause)) {
      return new SortException(
          SortException.Kind.CLUSTER,
          base + " has a different certificate; use a copy of the coordinator's --credentials",
          cause);
    }
    return SortException.io(
        SortException.Kind.CLUSTER, "cannot reach the coordinator at " + base, cause);
  }

  private static String job(String id) {
    return "jobs/" + URLEncoder.encode(id, UTF_8);
  }

  private static URL parse(String url) {
    try {
      URI uri = new URI(url);
      if (List.of("http", "https").contains(String.valueOf(uri.getScheme()))
          && !uri.toURL().getHost().isEmpty()) {
        return uri.toURL();
      }
    } catch (URISyntaxException | MalformedURLException malformed) {
      // It gets the same advice as any other wrong address.
    }
    throw SortException.usage(
        "invalid --cluster '" + url + "': expected a URL such as http://127.0.0.1:7700");
  }
}
