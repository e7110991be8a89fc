package dev.shardsort.s3;

/**
 * Process-wide settings for the clients that the SDK makes itself to fetch credentials. Only
 * shardsort's own programs apply them, since they would also change a library user's other clients.
 */
public final class AwsProcess {
  private AwsProcess() {}

  /** Gives the SDK's own clients S3's proxy, certificates and region, without loading it. */
  public static void configure() {
    System.getProperties()
        .putIfAbsent("software.amazon.awssdk.http.service.impl", "dev.shardsort.s3.AwsHttpService");
    String region = System.getenv("AWS_DEFAULT_REGION");
    if (region != null
        && !region.isBlank()
        && System.getenv().getOrDefault("AWS_REGION", "").isBlank()) {
      System.getProperties().putIfAbsent("aws.region", region);
    }
  }
}
