package dev.shardsort.coordinator.http.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shardsort.support.bytes.Sha256;
import dev.shardsort.worker.security.Credentials;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Decides who may do what. The token allows everything. The dashboard's key is made from the token
 * and allows only watching, cancelling and dropping outputs, since it is printed in a log and kept
 * in a cookie.
 */
final class AccessControl {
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
  AccessControl(@Nullable String token, int port, boolean https) {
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
  void signIn(HttpCall call, String secret) throws IOException {
    if (token != null) {
      if (!Credentials.sameSecret(secret, key) && !Credentials.sameSecret(secret, token)) {
        throw new ApiException(401, "the link is wrong; open the one that the coordinator printed");
      }
      call.setHeader(
          "Set-Cookie",
          cookieName + "=" + key + "; Path=/; HttpOnly; SameSite=Lax" + (https ? "; Secure" : ""));
    }
    call.setHeader("Location", "/");
    call.begin(303, "text/plain", 0);
  }

  /** Returns the right that the caller has. */
  Right check(HttpCall call, Right needed) {
    String shown = call.header("Authorization").orElse("").replaceFirst("(?i)^bearer +", "Bearer ");
    if (token != null && Credentials.sameSecret(shown, "Bearer " + token)) {
      return Right.ALL;
    }
    if (token != null && (needed == Right.ALL || !hasCookie(call))) {
      call.setHeader("WWW-Authenticate", "Bearer");
      throw new ApiException(
          401,
          call.path().equals("/")
              ? "to sign in, open the dashboard's link, which the coordinator prints when it starts"
              : Credentials.WRONG_TOKEN);
    }
    // A browser sends such a request for any page that asks it to.
    String own = call.header("Host").orElse("");
    if (!call.header("Origin").orElse(own).replaceFirst("^https?://", "").equals(own)) {
      throw new ApiException(403, "requests from other sites are refused");
    }
    return token == null ? Right.ALL : Right.WATCH;
  }

  private boolean hasCookie(HttpCall call) {
    return Arrays.stream(call.header("Cookie").orElse("").split(";"))
        .anyMatch(cookie -> Credentials.sameSecret(cookie.strip(), cookieName + "=" + key));
  }

  private static String keyOf(String token) {
    return Sha256.of(("dashboard " + token).getBytes(UTF_8)).substring(0, 2 * KEY_BYTES);
  }
}
