package dev.shardsort.s3;

import dev.shardsort.support.concurrent.TimeoutClock;
import java.io.IOException;
import java.time.Duration;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import javax.xml.stream.XMLStreamException;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.awscore.retry.AwsRetryStrategy;
import software.amazon.awssdk.core.checksums.RequestChecksumCalculation;
import software.amazon.awssdk.core.checksums.ResponseChecksumValidation;
import software.amazon.awssdk.core.exception.SdkException;
import software.amazon.awssdk.http.SdkHttpClient;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.retries.api.BackoffStrategy;
import software.amazon.awssdk.services.s3.S3Client;

/**
 * This process's client. Its server, region and credentials come from this process's own settings
 * alone.
 */
final class S3Connection {
  /** With the pauses between them, this many attempts take about half a minute. */
  private static final int ATTEMPTS = 10;

  private static final Duration FIRST_PAUSE = Duration.ofMillis(200);
  private static final Duration LONGEST_PAUSE = Duration.ofSeconds(10);

  private static @Nullable S3Client client;

  private S3Connection() {}

  /** Makes a request, with retries. A failure becomes an exception that tells a user its cause. */
  static <T> T call(Function<S3Client, T> request) throws IOException {
    try {
      return request.apply(client());
    } catch (SdkException e) {
      throw S3Failures.explain(e);
    }
  }

  private static synchronized S3Client client() {
    if (client == null) {
      AwsSettings settings = AwsSettings.ofProcess();
      S3Credentials credentials = S3Credentials.of(settings);
      SdkHttpClient http = AwsHttpService.newClient(settings);
      // Other servers than Amazon's seldom have a host name for each bucket.
      boolean otherServer =
          Stream.of(
                  System.getenv("AWS_ENDPOINT_URL"),
                  System.getenv("AWS_ENDPOINT_URL_S3"),
                  System.getProperty("aws.endpointUrl"))
              .anyMatch(Objects::nonNull);
      client = build(settings, credentials, http, otherServer);
      if (!otherServer && client.serviceClientConfiguration().endpointOverride().isPresent()) {
        client = build(settings, credentials, http, /* pathStyle= */ true);
      }
    }
    return client;
  }

  private static S3Client build(
      AwsSettings settings, S3Credentials credentials, SdkHttpClient http, boolean pathStyle) {
    TimeoutClock clock = TimeoutClock.PROCESS;
    BackoffStrategy pauses =
        BackoffStrategy.exponentialDelay(
            clock.toRealTime(FIRST_PAUSE), clock.toRealTime(LONGEST_PAUSE));
    String attempts = settings.variable("AWS_MAX_ATTEMPTS").orElse("");
    return S3Client.builder()
        .httpClient(http)
        .credentialsProvider(credentials)
        .region(settings.region().map(Region::of).orElse(null))
        .crossRegionAccessEnabled(true)
        // Some servers refuse the newer checksums and chunked bodies. Content-MD5 guards an upload.
        .requestChecksumCalculation(RequestChecksumCalculation.WHEN_REQUIRED)
        .responseChecksumValidation(ResponseChecksumValidation.WHEN_REQUIRED)
        .serviceConfiguration(
            s3 ->
                s3.pathStyleAccessEnabled(pathStyle)
                    .chunkedEncodingEnabled(false)
                    .expectContinueEnabled(false))
        .overrideConfiguration(
            all ->
                all.retryStrategy(
                    AwsRetryStrategy.standardRetryStrategy().toBuilder()
                        .maxAttempts(
                            attempts.matches("[1-9][0-9]{0,3}")
                                ? Integer.parseInt(attempts)
                                : ATTEMPTS)
                        .backoffStrategy(pauses)
                        .throttlingBackoffStrategy(pauses)
                        // An answer that is cut off shows as broken XML.
                        .retryOnExceptionOrCauseInstanceOf(XMLStreamException.class)
                        // The circuit breaker would stop all retries when many requests are
                        // throttled at once.
                        .circuitBreakerEnabled(false)
                        .build()))
        .build();
  }
}
