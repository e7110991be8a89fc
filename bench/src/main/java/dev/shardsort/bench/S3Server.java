package dev.shardsort.bench;

import dev.shardsort.testing.ServerProcesses;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** S3Proxy on loopback, with one bucket whose objects are the files of a folder. */
final class S3Server implements Closeable {
  static final String BUCKET = "bench";

  private static final String KEY = "bench";
  private static final String SECRET = "secret-of-the-bench";

  private final Path bucket;
  private final ServerProcesses server;
  private final int port;
  private final List<DelayProxy> proxies = new ArrayList<>();

  S3Server(Path jar, Path folder) throws IOException {
    bucket = Files.createDirectories(folder.resolve("buckets").resolve(BUCKET));
    server = new ServerProcesses(folder.resolve("log"));
    port =
        server.startS3Proxy(
            jar,
            List.of(),
            KEY,
            SECRET,
            "jclouds.provider=filesystem",
            "jclouds.filesystem.basedir=" + bucket.getParent());
  }

  /** Where the server keeps an object. */
  Path fileOf(String key) {
    return bucket.resolve(key);
  }

  /**
   * Shell commands that point shardsort and rclone at this server, through a proxy that delays each
   * request.
   */
  String environment(Duration delay) throws IOException {
    DelayProxy proxy = new DelayProxy(port, delay);
    proxies.add(proxy);
    return """
        export AWS_ENDPOINT_URL=http://127.0.0.1:%d AWS_REGION=us-east-1
        export AWS_ACCESS_KEY_ID=%s AWS_SECRET_ACCESS_KEY=%s AWS_EC2_METADATA_DISABLED=true
        export RCLONE_CONFIG=/dev/null RCLONE_S3_PROVIDER=Other RCLONE_S3_ENDPOINT=$AWS_ENDPOINT_URL
        export RCLONE_S3_ACCESS_KEY_ID=$AWS_ACCESS_KEY_ID RCLONE_S3_SECRET_ACCESS_KEY=$AWS_SECRET_ACCESS_KEY
        unset AWS_ENDPOINT_URL_S3 AWS_PROFILE AWS_SESSION_TOKEN AWS_CA_BUNDLE
        """
        .formatted(proxy.port(), KEY, SECRET);
  }

  @Override
  public void close() throws IOException {
    for (DelayProxy proxy : proxies) {
      proxy.close();
    }
    server.close();
  }
}
