package dev.shardsort.s3;

import dev.shardsort.SortException;
import dev.shardsort.support.concurrent.TimeoutClock;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import javax.net.ssl.TrustManagerFactory;
import software.amazon.awssdk.core.exception.SdkClientException;
import software.amazon.awssdk.http.ExecutableHttpRequest;
import software.amazon.awssdk.http.HttpExecuteRequest;
import software.amazon.awssdk.http.SdkHttpClient;
import software.amazon.awssdk.http.SdkHttpRequest;
import software.amazon.awssdk.http.SdkHttpService;
import software.amazon.awssdk.http.TlsTrustManagersProvider;
import software.amazon.awssdk.http.apache5.Apache5HttpClient;
import software.amazon.awssdk.http.apache5.ProxyConfiguration;
import software.amazon.awssdk.utils.AttributeMap;

/** Makes HTTP clients that heed the user's proxies and certificates. The SDK loads it by name. */
public final class AwsHttpService implements SdkHttpService {
  /** A transfer on which nothing moves for this long is tried again. */
  private static final Duration STALL =
      TimeoutClock.PROCESS.toRealTime(
          Duration.ofSeconds(Integer.getInteger("shardsort.s3.stallSeconds", 20)));

  /** More than a job's reads and uploads together, so that none waits for a connection. */
  private static final int MAX_CONNECTIONS = 1024;

  @Override
  public SdkHttpClient.Builder<?> createHttpClientBuilder() {
    return new ClientBuilder();
  }

  static SdkHttpClient newClient(AwsSettings settings) {
    return new StallWatch(
        new RoutingClient(new Proxies(settings), trustedBy(settings), new ConcurrentHashMap<>()),
        STALL);
  }

  private static final class ClientBuilder implements SdkHttpClient.Builder<ClientBuilder> {
    @Override
    public SdkHttpClient buildWithDefaults(AttributeMap unused) {
      return newClient(AwsSettings.ofProcess());
    }
  }

  /** Has a client for each proxy, since the SDK's own takes one proxy for all schemes and hosts. */
  private record RoutingClient(
      Proxies proxies,
      Optional<TlsTrustManagersProvider> trust,
      Map<Optional<Proxies.Proxy>, SdkHttpClient> clients)
      implements SdkHttpClient {
    @Override
    public ExecutableHttpRequest prepareRequest(HttpExecuteRequest request) {
      SdkHttpRequest target = request.httpRequest();
      return clients
          .computeIfAbsent(
              proxies.select(target.protocol(), target.host(), target.port()), this::open)
          .prepareRequest(request);
    }

    @Override
    public void close() {
      clients.values().forEach(SdkHttpClient::close);
    }

    private SdkHttpClient open(Optional<Proxies.Proxy> proxy) {
      ProxyConfiguration.Builder route =
          ProxyConfiguration.builder()
              .useSystemPropertyValues(false)
              .useEnvironmentVariableValues(false);
      proxy.ifPresent(each -> route.endpoint(each.address()));
      proxy
          .filter(each -> !each.user().isEmpty())
          .ifPresent(
              each ->
                  route
                      .username(each.user())
                      .password(each.password())
                      .preemptiveBasicAuthenticationEnabled(true));
      Apache5HttpClient.Builder client =
          Apache5HttpClient.builder()
              .proxyConfiguration(route.build())
              .maxConnections(MAX_CONNECTIONS)
              .connectionTimeout(STALL.dividedBy(4))
              .socketTimeout(STALL);
      trust.ifPresent(client::tlsTrustManagersProvider);
      return client.build();
    }
  }

  private static Optional<TlsTrustManagersProvider> trustedBy(AwsSettings settings) {
    return settings
        .get("aws.caBundle", "AWS_CA_BUNDLE")
        .map(file -> readBundle(file, "AWS_CA_BUNDLE"))
        .or(
            () ->
                S3Credentials.profileFile()
                    .profile(settings.profileName())
                    .flatMap(profile -> profile.property("ca_bundle"))
                    .map(file -> readBundle(file, "the profile's ca_bundle")));
  }

  /** As in other AWS tools, the bundle takes the place of the usual authorities. */
  private static TlsTrustManagersProvider readBundle(String file, String setting) {
    String reason = "it is not a file of certificates in PEM format";
    try (InputStream in = Files.newInputStream(Path.of(file))) {
      KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
      store.load(null, null);
      for (Certificate each : CertificateFactory.getInstance("X.509").generateCertificates(in)) {
        store.setCertificateEntry(String.valueOf(store.size()), each);
      }
      if (store.size() > 0) {
        TrustManagerFactory trust =
            TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        trust.init(store);
        return trust::getTrustManagers;
      }
    } catch (IOException e) {
      reason = SortException.reason(e);
    } catch (GeneralSecurityException damaged) {
      // The reason above is clearer than the parser's message.
    }
    throw SdkClientException.create(
        "cannot use " + file + ", which " + setting + " names: " + reason);
  }
}
