package dev.shardsort.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.shardsort.testing.TestLocales;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs the cases of {@code src/test/sh/host-cases}. */
@Tag("slow")
class HostIT {
  private static final Path SCRIPT = Shell.ROOT.resolve("deploy/src/test/sh/host-cases");
  private static final int HOST_CANNOT = 77;

  @TempDir Path directory;

  static Stream<String> cases() throws IOException {
    return Pattern.compile("(?m)^((case|root)_\\w+)\\(\\)")
        .matcher(Files.readString(SCRIPT))
        .results()
        .map(found -> found.group(1));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("cases")
  void holds(String name) throws Exception {
    assumeTrue(
        name.startsWith("case") || System.getProperty("user.name").equals("root"), "needs root");
    TestLocales.install();

    Shell.Ended ended = new Shell(directory).run("exec '" + SCRIPT + "' " + name);

    assumeTrue(ended.status() != HOST_CANNOT, "this host lacks a tool or a right");
    assertThat(ended.status()).as(ended.out() + ended.err()).isZero();
  }
}
