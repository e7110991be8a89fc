package dev.shardsort.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.shardsort.cli.terminal.SignalHandler;
import dev.shardsort.cli.terminal.Terminal;
import dev.shardsort.testing.Case;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.Arrays;

/** What a command line did, run in this process. Text is one character a byte. */
record Outcome(int status, String out, String err) {
  static Outcome of(String input, Object... arguments) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Terminal terminal =
        new Terminal(
            new ByteArrayInputStream(Case.bytes(input)),
            out,
            new PrintStream(err, true, UTF_8),
            new SignalHandler());
    int status = Main.run(Arrays.stream(arguments).map(String::valueOf).toList(), terminal);
    return new Outcome(status, out.toString(ISO_8859_1), err.toString(UTF_8));
  }

  /** A run that succeeded with nothing to say. */
  static Outcome printing(String out) {
    return new Outcome(0, out, "");
  }

  void assertFailed(String message) {
    assertThat(err).startsWith("shardsort: ").contains(message);
    assertThat(err.lines().count()).isBetween(1L, 2L);
    assertThat(status).isEqualTo(2);
    assertThat(out).isEmpty();
  }
}
