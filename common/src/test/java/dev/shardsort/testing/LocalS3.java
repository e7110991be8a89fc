package dev.shardsort.testing;

import dev.shardsort.s3.S3Name;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.core.checksums.RequestChecksumCalculation;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3Client;

/**
 * S3Proxy on loopback, in a process of its own, with an {@link S3FaultProxy} before it. The first
 * use starts them and points this JVM's SDK at them. Tests put and get objects past the faults,
 * with their own client.
 */
public final class LocalS3 {
  public static final String BUCKET = "test";
  public static final String SECRET = "secret-of-the-test";

  private static final String KEY = "key-of-the-test";
  private static final String REGION = "us-east-1";
  private static LocalS3 instance;

  private final S3FaultProxy proxy;
  private final S3Client client;
  private final AtomicInteger prefixes = new AtomicInteger();

  private LocalS3() throws IOException {
    int port = startServer();
    proxy = new S3FaultProxy(port);
    client =
        S3Client.builder()
            .endpointOverride(URI.create("http://127.0.0.1:" + port))
            .region(Region.of(REGION))
            .credentialsProvider(
                StaticCredentialsProvider.create(AwsBasicCredentials.create(KEY, SECRET)))
            .requestChecksumCalculation(RequestChecksumCalculation.WHEN_REQUIRED)
            .forcePathStyle(true)
            .build();
    client.createBucket(request -> request.bucket(BUCKET));
    Map.of(
            "aws.endpointUrl",
            endpoint(),
            "aws.endpointUrlS3",
            endpoint(),
            "aws.region",
            REGION,
            "aws.accessKeyId",
            KEY,
            "aws.secretAccessKey",
            SECRET,
            "aws.disableEc2Metadata",
            "true")
        .forEach(System::setProperty);
  }

  public static synchronized LocalS3 get() {
    try {
      instance = instance != null ? instance : new LocalS3();
      return instance;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public S3FaultProxy proxy() {
    return proxy;
  }

  /** What points another process at this server, as words of the shell. */
  public String environment() {
    return "AWS_ENDPOINT_URL="
        + endpoint()
        + " AWS_REGION="
        + REGION
        + " AWS_ACCESS_KEY_ID="
        + KEY
        + " AWS_SECRET_ACCESS_KEY="
        + SECRET
        + " AWS_EC2_METADATA_DISABLED=true ";
  }

  /** A prefix that no test has used. The proxy then spoils nothing. */
  public S3Name newPrefix() {
    proxy.inflict(request -> S3FaultProxy.Fault.NONE);
    return new S3Name(BUCKET, "t" + prefixes.incrementAndGet() + "/");
  }

  public S3Name put(S3Name name, byte[] content) {
    client.putObject(
        request -> request.bucket(BUCKET).key(name.key()), RequestBody.fromBytes(content));
    return name;
  }

  public byte[] read(S3Name name) {
    return client
        .getObjectAsBytes(request -> request.bucket(BUCKET).key(name.key()))
        .asByteArrayUnsafe();
  }

  public void delete(S3Name name) {
    client.deleteObject(request -> request.bucket(BUCKET).key(name.key()));
  }

  /** Of the objects under a prefix, in order. The server's own entries for folders are left out. */
  public List<String> names(S3Name prefix) {
    return client
        .listObjectsV2Paginator(request -> request.bucket(BUCKET).prefix(prefix.key()))
        .contents()
        .stream()
        .filter(object -> !object.key().endsWith("/"))
        .map(object -> object.key().substring(prefix.key().length()))
        .toList();
  }

  /** The keys under a prefix whose uploads are neither completed nor aborted. */
  public List<String> openUploads(S3Name prefix) {
    return client.listMultipartUploads(request -> request.bucket(BUCKET)).uploads().stream()
        .map(upload -> upload.key())
        .filter(key -> key.startsWith(prefix.key()))
        .toList();
  }

  /** Copies all under a prefix into a new folder. */
  public Path download(S3Name prefix, Path folder) throws IOException {
    Files.createDirectory(folder);
    for (String name : names(prefix)) {
      Files.createDirectories(folder.resolve(name).getParent());
      Files.write(folder.resolve(name), read(prefix.resolve(name)));
    }
    return folder;
  }

  private String endpoint() {
    return "http://127.0.0.1:" + proxy.port();
  }

  /**
   * Returns the port of a server that keeps its objects in memory, and runs until this JVM ends.
   */
  private static int startServer() throws IOException {
    Path log = Files.createTempFile("s3proxy", ".log");
    int port =
        new ServerProcesses(log)
            .startS3Proxy(
                Path.of(System.getProperty("shardsort.s3proxy")),
                List.of(
                    "-XX:TieredStopAtLevel=1",
                    "-XX:+UnlockDiagnosticVMOptions",
                    "-XX:-BytecodeVerificationRemote"),
                KEY,
                SECRET,
                "jclouds.provider=transient");
    Files.delete(log);
    return port;
  }
}
