package dev.shardsort.cli.packaging;

import static dev.shardsort.worker.cluster.Endpoint.LOOPBACK;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.Map;

/**
 * Answers just enough like S3 for {@link ClassArchiveWarmup} to sort one object into another.
 * Loading the SDK's classes from their jars would add a second to every sort that uses S3.
 */
final class WarmupS3Server {

  /** The content of every object. */
  private static final String CONTENT = "\n";

  /** The answer to every request about an upload. The SDK skips the fields it did not ask for. */
  private static final String UPLOAD =
      "<Result><UploadId>1</UploadId>"
          + "<Part><PartNumber>1</PartNumber><Size>1</Size><ETag>1</ETag></Part></Result>";

  private WarmupS3Server() {}

  /** Starts one, and points this process's SDK at it, whatever the user's own settings are. */
  static void start(Path scratch) throws IOException {
    HttpServer server = HttpServer.create(new InetSocketAddress(LOOPBACK, 0), 0);
    server.createContext("/", WarmupS3Server::answer);
    server.start();
    String endpoint = "http://" + LOOPBACK + ":" + server.getAddress().getPort();
    String noFile = scratch.resolve("none").toString();
    Map.of(
            "aws.endpointUrl", endpoint,
            "aws.endpointUrlS3", endpoint,
            "aws.region", "us-east-1",
            "aws.accessKeyId", "warmup",
            "aws.secretAccessKey", "warmup",
            "aws.disableEc2Metadata", "true",
            "aws.configFile", noFile,
            "aws.sharedCredentialsFile", noFile,
            "http.nonProxyHosts", LOOPBACK)
        .forEach(System::setProperty);
    Map.of("aws.profile", "default", "aws.caBundle", "").forEach(System::setProperty);
  }

  private static void answer(HttpExchange exchange) throws IOException {
    try (exchange) {
      exchange.getRequestBody().readAllBytes();
      exchange.getResponseHeaders().set("ETag", "1");
      if (exchange.getRequestMethod().equals("HEAD")) {
        exchange.getResponseHeaders().set("Content-Length", String.valueOf(CONTENT.length()));
        exchange.sendResponseHeaders(HttpURLConnection.HTTP_OK, -1);
        return;
      }
      byte[] body =
          (exchange.getRequestURI().getQuery() == null ? CONTENT : UPLOAD).getBytes(UTF_8);
      exchange.sendResponseHeaders(HttpURLConnection.HTTP_OK, body.length);
      exchange.getResponseBody().write(body);
    }
  }
}
