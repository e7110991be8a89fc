package dev.shardsort.s3;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.core.exception.SdkClientException;

/**
 * Chooses the proxy for a request: by Java's properties for its scheme, or else by {@code
 * https_proxy}, {@code http_proxy} and {@code no_proxy}, in lower or else upper case.
 */
record Proxies(AwsSettings settings) {
  private static final Pattern ADDRESS =
      Pattern.compile(
          "(?i)(?:(https?)://)?(?![a-z0-9]+://)(?:([^:]*)(?::(.*))?@)?([a-z0-9.-]+|\\[[0-9a-f:.]+])(?::([0-9]{1,5}))?/?");
  private static final Pattern WITH_PORT = Pattern.compile("([^:]*|\\[.*]):([0-9]+)");
  private static final Pattern IPV4_RANGE = Pattern.compile("([0-9.]+)/([12]?[0-9]|3[0-2])");
  private static final Pattern IPV4 = Pattern.compile("[0-9]{1,3}(\\.[0-9]{1,3}){3}");

  /** The user is empty if the proxy wants no credentials. */
  record Proxy(URI address, String user, String password) {}

  Optional<Proxy> select(String scheme, String host, int port) {
    String name = unbracketed(host.toLowerCase(Locale.ROOT));
    List<String> exceptions = new ArrayList<>();
    settings.property("http.nonProxyHosts").ifPresent(exceptions::add);
    variable("no_proxy")
        .map(variable -> settings.variable(variable).orElseThrow())
        .ifPresent(exceptions::add);
    if (Arrays.stream(String.join(",", exceptions).toLowerCase(Locale.ROOT).split("[,|\\s]+"))
        .anyMatch(entry -> covers(entry, name, port))) {
      return Optional.empty();
    }
    return settings
        .property(scheme + ".proxyHost")
        .map(proxyHost -> ofProperties(scheme, proxyHost))
        .or(
            () ->
                variable(scheme + "_proxy")
                    .map(variable -> parse(settings.variable(variable).orElseThrow(), variable)));
  }

  /** The variable's name in the case in which it is set, lower case first. */
  private Optional<String> variable(String lowerCase) {
    return Stream.of(lowerCase, lowerCase.toUpperCase(Locale.ROOT))
        .filter(name -> settings.variable(name).isPresent())
        .findFirst();
  }

  private Proxy ofProperties(String scheme, String host) {
    String port = settings.property(scheme + ".proxyPort").orElse(defaultPort(scheme));
    return new Proxy(
        parse(host + ":" + port, scheme + ".proxyHost").address(),
        settings.property(scheme + ".proxyUser").orElse(""),
        settings.property(scheme + ".proxyPassword").orElse(""));
  }

  private static Proxy parse(String text, String setting) {
    Matcher parts = ADDRESS.matcher(text.strip());
    try {
      if (parts.matches()) {
        String scheme = Objects.requireNonNullElse(parts.group(1), "http").toLowerCase(Locale.ROOT);
        String port = Objects.requireNonNullElse(parts.group(5), defaultPort(scheme));
        URI address = new URI(scheme + "://" + parts.group(4) + ":" + port).parseServerAuthority();
        return new Proxy(address, decoded(parts.group(2)), decoded(parts.group(3)));
      }
    } catch (URISyntaxException | IllegalArgumentException malformed) {
      // The parser's message is left out, because it could show the password.
    }
    throw SdkClientException.create(
        setting + " is not of the form http://[USER:PASSWORD@]HOST[:PORT]");
  }

  private static String defaultPort(String scheme) {
    return scheme.equals("https") ? "443" : "80";
  }

  private static String decoded(@Nullable String text) {
    return text == null ? "" : URLDecoder.decode(text.replace("+", "%2B"), UTF_8);
  }

  /** An entry is a domain, an address or a range of addresses, and may start or end with a star. */
  private static boolean covers(String entry, String host, int port) {
    Matcher withPort = WITH_PORT.matcher(entry);
    if (withPort.matches()) {
      return withPort.group(2).equals(String.valueOf(port))
          && covers(withPort.group(1), host, port);
    }
    Matcher range = IPV4_RANGE.matcher(entry);
    if (range.matches() && IPV4.matcher(range.group(1)).matches() && IPV4.matcher(host).matches()) {
      return (bitsOf(range.group(1)) ^ bitsOf(host))
              >> (Integer.SIZE - Integer.parseInt(range.group(2)))
          == 0;
    }
    if (entry.endsWith("*")) {
      return host.startsWith(entry.substring(0, entry.length() - 1));
    }
    String domain = unbracketed(entry).replaceFirst("^\\*?\\.?", "");
    return !domain.isEmpty() && ("." + host).endsWith("." + domain);
  }

  private static long bitsOf(String address) {
    return Arrays.stream(address.split("\\."))
        .mapToLong(Long::parseLong)
        .reduce(0, (high, low) -> (high << Byte.SIZE) | low);
  }

  private static String unbracketed(String host) {
    return host.replace("[", "").replace("]", "");
  }
}
