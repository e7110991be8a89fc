package dev.shardsort.s3;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.URI;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProxiesTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
      HTTPS_PROXY=http://a:1                     ; https ; http://a:1
      HTTPS_PROXY=http://a:1                     ; http  ;
      HTTP_PROXY=http://a:1                      ; https ;
      http_proxy=a:1/                            ; http  ; http://a:1
      HTTPS_PROXY=http://a:1 https_proxy=b       ; https ; http://b:80
      HTTPS_PROXY=https://a https_proxy=         ; https ; https://a:443
      HTTPS_PROXY=http://[::1]:1                 ; https ; http://[::1]:1
      HTTPS_PROXY=a:1 https.proxyHost=b https.proxyPort=2 ; https ; http://b:2
      http.proxyHost=b                           ; https ;
      http_proxy=a:1 http.nonProxyHosts=x|*.test ; http  ;
      http_proxy=a:1 no_proxy=store.test         ; http  ;
      """)
  void proxyIsChosenByScheme(String settings, String scheme, String expected) {
    assertThat(
            proxies(settings)
                .select(scheme, "store.test", 443)
                .map(proxy -> proxy.address().toString()))
        .isEqualTo(Optional.ofNullable(expected));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
      *                ; b.store.test ; true
      other,STORE.test ; b.store.test ; true
      .store.test      ; store.test   ; true
      *.store.test     ; b.store.test ; true
      ore.test,        ; store.test   ; false
      store.test:443   ; store.test   ; true
      store.test:9000  ; store.test   ; false
      127.0.0.0/8      ; 127.1.2.3    ; true
      127.0.0.0/24     ; 127.0.1.1    ; false
      ::1              ; [::1]        ; true
      """)
  void noProxyNamesExceptions(String exceptions, String host, boolean direct) {
    assertThat(
            proxies("HTTPS_PROXY=a:1 NO_PROXY=" + exceptions).select("https", host, 443).isEmpty())
        .isEqualTo(direct);
  }

  @Test
  void credentialsAreDecodedAndNeverShown() {
    assertThat(
            proxies("https_proxy=http://me%40work:a+b%3Ac@a:1").select("https", "store.test", 443))
        .contains(new Proxies.Proxy(URI.create("http://a:1"), "me@work", "a+b:c"));
    assertThatThrownBy(
            () -> proxies("https_proxy=socks5://me:secret@a:1").select("https", "store.test", 443))
        .hasMessage("https_proxy is not of the form http://[USER:PASSWORD@]HOST[:PORT]");
  }

  /** Each setting is both a property and a variable. */
  private static Proxies proxies(String settings) {
    Map<String, String> values =
        Arrays.stream(settings.split(" "))
            .map(each -> each.split("=", 2))
            .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1]));
    return new Proxies(new AwsSettings(values, values));
  }
}
