package dev.shardsort.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import dev.shardsort.support.concurrent.DaemonThreads;
import dev.shardsort.testing.TcpProxy;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Collectors;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The settings of other AWS tools, against one server with TLS that stands for every AWS service.
 */
class AwsSettingsIT {
  private static final String PASSWORD = "password";
  private static final String ROLE =
      "AWS_ROLE_ARN=arn:aws:iam::123456789012:role/r AWS_WEB_IDENTITY_TOKEN_FILE=token";
  private static final String SESSION = "arn:aws:iam::123456789012:user/a";
  private static final String CREDENTIALS =
      "<AssumeRoleWithWebIdentityResponse><AssumeRoleWithWebIdentityResult><Credentials><AccessKeyId>ROLE</AccessKeyId>"
          + "<SecretAccessKey>s</SecretAccessKey><SessionToken>t</SessionToken><Expiration>2099-01-01T00:00:00Z</Expiration>"
          + "</Credentials></AssumeRoleWithWebIdentityResult></AssumeRoleWithWebIdentityResponse>";
  private static final Queue<String> SIGNATURES = new ConcurrentLinkedQueue<>();
  private static final Queue<String> TUNNELS = new ConcurrentLinkedQueue<>();

  @TempDir static Path directory;
  private static Shell shell;
  private static HttpsServer server;
  private static TcpProxy proxy;

  @BeforeAll
  static void start() throws Exception {
    shell = new Shell(directory);
    String keytool = "\"$JAVA_HOME/bin/keytool\" -keystore keys -storepass " + PASSWORD;
    assertThat(
            shell
                .run(
                    keytool
                        + " -genkeypair -keyalg EC -dname CN=test -ext san=ip:127.0.0.1 && "
                        + keytool
                        + " -exportcert -rfc > ca.pem && echo t > token")
                .status())
        .isZero();
    KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    keys.init(
        KeyStore.getInstance(directory.resolve("keys").toFile(), PASSWORD.toCharArray()),
        PASSWORD.toCharArray());
    SSLContext tls = SSLContext.getInstance("TLS");
    tls.init(keys.getKeyManagers(), null, null);
    server = HttpsServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.setHttpsConfigurator(new HttpsConfigurator(tls));
    server.createContext("/", AwsSettingsIT::answer);
    server.start();
    proxy = new Tunnels();
    Files.writeString(
        directory.resolve("config"),
        "[profile login]\nlogin_session = "
            + SESSION
            + "\n[profile process]\ncredential_process = echo locked >&2; exit 1\n"
            + "[profile role]\nrole_arn = arn:aws:iam::123456789012:role/r\n");
  }

  @AfterAll
  static void stop() throws IOException {
    server.stop(0);
    proxy.close();
  }

  @BeforeEach
  void forgetRequests() {
    SIGNATURES.clear();
    TUNNELS.clear();
  }

  @Test
  void proxyBundleAndDefaultRegionAlsoServeTheRequestForCredentials() throws Exception {
    sort(ROLE + " https_proxy=http://me:a%40b@127.0.0.1:" + proxy.port()).assertPrinted("a\nb\n");

    assertThat(SIGNATURES)
        .isNotEmpty()
        .allMatch(each -> each.matches(".*Credential=ROLE/[0-9]+/eu-north-1/.*"));
    // One for the credentials, and one for the object.
    assertThat(TUNNELS)
        .hasSizeGreaterThan(1)
        .allMatch(head -> head.contains("Proxy-Authorization: Basic bWU6YUBi"));
  }

  @Test
  void sessionOfAwsLoginIsUsed() throws Exception {
    String hash =
        HexFormat.of()
            .formatHex(MessageDigest.getInstance("SHA-256").digest(SESSION.getBytes(UTF_8)));
    Files.writeString(
        Files.createDirectories(directory.resolve(".aws/login/cache")).resolve(hash + ".json"),
        """
        {"accessToken": {"accessKeyId": "LOGIN", "secretAccessKey": "s", "sessionToken": "t",
           "accountId": "123456789012", "expiresAt": "2099-01-01T00:00:00Z"},
         "tokenType": "aws_sigv4", "refreshToken": "r", "idToken": "i", "clientId": "c", "dpopKey": "k"}
        """);

    sort("AWS_PROFILE=login NO_PROXY=127.0.0.1 HTTPS_PROXY=127.0.0.1:" + proxy.port())
        .assertPrinted("a\nb\n");

    assertThat(SIGNATURES).isNotEmpty().allMatch(each -> each.contains("Credential=LOGIN/"));
    assertThat(TUNNELS).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "AWS_PROFILE=typo | AWS_PROFILE names 'typo', which is not a profile in config",
        "AWS_PROFILE=process | from the profile 'process': .*locked",
        "AWS_PROFILE=role | from the profile 'role': .*no credentials",
        "AWS_ACCESS_KEY_ID=half | from the environment: .*AWS_SECRET_ACCESS_KEY",
        ROLE + "-missing | from AWS_WEB_IDENTITY_TOKEN_FILE: there is no file token-missing",
        "AWS_CA_BUNDLE=none | cannot use none, which AWS_CA_BUNDLE names: No such file",
        "AWS_CA_BUNDLE=token | cannot use token, which AWS_CA_BUNDLE names: .* PEM",
        "AWS_CA_BUNDLE= AWS_ACCESS_KEY_ID=a AWS_SECRET_ACCESS_KEY=b | certificate is not trusted"
      })
  void settingThatFailsIsNamedAndNothingTakesItsPlace(String setting, String reason)
      throws Exception {
    Shell.Ended ended =
        sort(setting + " AWS_CONTAINER_CREDENTIALS_FULL_URI=http://127.0.0.1:" + proxy.port());

    assertThat(ended.err()).hasLineCount(1).containsPattern(reason);
    assertThat(ended.status()).isEqualTo(2);
    assertThat(SIGNATURES).isEmpty();
    assertThat(TUNNELS).isEmpty();
  }

  private static Shell.Ended sort(String settings) throws Exception {
    return shell.run(
        "unset ${!AWS_*} {http,https,no}_proxy {HTTP,HTTPS,NO}_PROXY; HOME=$PWD AWS_CONFIG_FILE=config AWS_EC2_METADATA_DISABLED=true"
            + " AWS_MAX_ATTEMPTS=1 AWS_DEFAULT_REGION=eu-north-1 AWS_CA_BUNDLE=ca.pem AWS_ENDPOINT_URL=https://127.0.0.1:"
            + server.getAddress().getPort()
            + " "
            + settings
            + " shardsort sort s3://test/in");
  }

  private static void answer(HttpExchange exchange) throws IOException {
    try (exchange) {
      exchange.getRequestBody().readAllBytes();
      Optional.ofNullable(exchange.getRequestHeaders().getFirst("Authorization"))
          .ifPresent(SIGNATURES::add);
      byte[] body =
          (exchange.getRequestMethod().equals("POST") ? CREDENTIALS : "b\na\n").getBytes(UTF_8);
      if (exchange.getRequestMethod().equals("HEAD")) {
        exchange.getResponseHeaders().set("Content-Length", String.valueOf(body.length));
        exchange.sendResponseHeaders(200, -1);
      } else {
        exchange.sendResponseHeaders(200, body.length);
        exchange.getResponseBody().write(body);
      }
    }
  }

  /** Every tunnel leads to the test's server, whatever was asked for. */
  private static final class Tunnels extends TcpProxy {
    Tunnels() throws IOException {
      super(server.getAddress().getPort(), 1 << 14);
    }

    @Override
    protected void serve(Socket client, Socket target) throws IOException {
      BufferedReader head =
          new BufferedReader(new InputStreamReader(client.getInputStream(), UTF_8));
      TUNNELS.add(
          head.lines().takeWhile(line -> !line.isEmpty()).collect(Collectors.joining("\n")));
      client.getOutputStream().write("HTTP/1.1 200 OK\r\n\r\n".getBytes(UTF_8));
      DaemonThreads.start("proxy", () -> relay(target, client, UNCHANGED));
      relay(client, target, UNCHANGED);
    }
  }
}
