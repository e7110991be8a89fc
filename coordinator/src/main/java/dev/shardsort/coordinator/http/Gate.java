package dev.shardsort.coordinator.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shardsort.worker.security.Credentials;
import java.io.IOException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * Decides who may do what. The token allows everything. The dashboard's key is made from the token
 * and allows only watching and cancelling, since it is printed in a log and kept in a cookie.
 */
final class Gate {
  /** What a route needs. */
  enum Right {
    WATCH,
    ALL
  }

  private static final int KEY_BYTES = 16;

  private final @Nullable String token;
  private final String key;
  private final String cookieName;
  private final boolean https;

  /** With no token anybody may do anything. Cookies ignore ports, so the name has the port. */
  Gate(@Nullable String token, int port, boolean https) {
    this.token = token;
    this.key = token == null ? "" : keyOf(token);
    this.cookieName = "shardsort-" + port;
    this.https = https;
  }

  /** The path and query that sign a browser in. */
  String signInPath() {
    return token == null ? "/" : "/?token=" + key;
  }

  /** Gives the browser its cookie, and sends it on, so that the secret leaves the address bar. */
  void signIn(Exchange exchange, String secret) throws IOException {
    if (token != null) {
      if (!Credentials.sameSecret(secret, key) && !Credentials.sameSecret(secret, token)) {
        throw new ApiException(401, "the link is wrong; open the one that the coordinator printed");
      }
      exchange.setHeader(
          "Set-Cookie",
          cookieName + "=" + key + "; Path=/; HttpOnly; SameSite=Lax" + (https ? "; Secure" : ""));
    }
    exchange.setHeader("Location", "/");
    exchange.begin(303, "text/plain", 0);
  }

  void check(Exchange exchange, Right needed) {
    String shown = exchange.header("Authorization").orElse("");
    if (token != null && Credentials.sameSecret(shown, "Bearer " + token)) {
      return;
    }
    if (token != null && (needed == Right.ALL || !hasCookie(exchange))) {
      exchange.setHeader("WWW-Authenticate", "Bearer");
      throw new ApiException(
          401,
          exchange.path().equals("/")
              ? "to sign in, open the dashboard's link, which the coordinator prints when it starts"
              : "the token is missing or wrong; use a copy of the coordinator's --credentials");
    }
    // A browser sends such a request for any page that asks it to.
    String own = exchange.header("Host").orElse("");
    if (!exchange.header("Origin").orElse(own).replaceFirst("^https?://", "").equals(own)) {
      throw new ApiException(403, "requests from other sites are refused");
    }
  }

  private boolean hasCookie(Exchange exchange) {
    return Arrays.stream(exchange.header("Cookie").orElse("").split(";"))
        .anyMatch(cookie -> Credentials.sameSecret(cookie.strip(), cookieName + "=" + key));
  }

  private static String keyOf(String token) {
    try {
      byte[] digest =
          MessageDigest.getInstance("SHA-256").digest(("dashboard " + token).getBytes(UTF_8));
      return HexFormat.of().formatHex(digest, 0, KEY_BYTES);
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every JVM has SHA-256", e);
    }
  }
}
