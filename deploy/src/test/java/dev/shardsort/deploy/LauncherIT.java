package dev.shardsort.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.shardsort.testing.Case;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LauncherIT {
  @TempDir Path directory;
  private Shell shell;

  @BeforeEach
  void createShell() {
    shell = new Shell(directory);
  }

  @Test
  void rootScriptSortsTheExampleFromAnyFolder() throws Exception {
    Path example = Shell.ROOT.resolve("examples/cities.txt");
    String expected =
        new String(Case.ofLines("cities", Files.readAllBytes(example)).expected(), UTF_8);

    shell
        .run("'" + Shell.ROOT.resolve("shardsort") + "' sort '" + example + "'")
        .assertPrinted(expected);
  }

  @ParameterizedTest
  @ValueSource(strings = {"sequential", "multicore"})
  void sortsFilesAndPipesSilently(String mode) throws Exception {
    Shell.Ended ended =
        shell.run(
            """
            shardsort generate words --records 200000 -o 'wörds 1' &&
            LC_ALL=C shardsort sort --mode %s 'wörds 1' - <(echo pipe) -o out < 'wörds 1' &&
            shardsort validate out --against 'wörds 1' --against 'wörds 1' --against <(echo pipe)
            """
                .formatted(mode));

    assertThat(ended.status()).isZero();
    assertThat(ended.out()).startsWith("Records: 400001\n");
    assertThat(ended.err()).isEmpty();
  }

  @Test
  void sequentialModeLoadsNoAkka() throws Exception {
    String count =
        "echo a | SHARDSORT_OPTS=-Xlog:class+load shardsort sort --mode %s | grep -c ' akka[.]'";

    assertThat(shell.run(count.formatted("sequential")).out()).isEqualTo("0\n");
    assertThat(shell.run(count.formatted("auto")).out()).isEqualTo("0\n");
    assertThat(shell.run(count.formatted("multicore")).out()).isNotEqualTo("0\n");
  }

  @Test
  void textLoadsNothingOfParquet() throws Exception {
    String count =
        "SHARDSORT_OPTS=-Xlog:class+load:file=classes shardsort sort --by 1 %s -o out && grep -c ' [a-z.]*[.]parquet[.]' classes";

    assertThat(shell.run(count.formatted(Shell.ROOT.resolve("examples/sales.csv"))).out())
        .isEqualTo("0\n");
    assertThat(shell.run(count.formatted(Shell.ROOT.resolve("examples/trips.parquet"))).status())
        .isZero();
  }

  @Test
  void sortsLineOfHundredMegabytes() throws Exception {
    shell
        .run(
            """
            long() { head -c 100000000 /dev/zero | tr '\\0' m; echo; }
            (echo z; long; echo a) > in && shardsort sort --mode multicore in | cmp - <(echo a; long; echo z)
            """)
        .assertPrinted("");
  }

  @Test
  void errorIsOneLineAndStatusTwo() throws Exception {
    assertThat(shell.run("shardsort sort absent"))
        .isEqualTo(
            new Shell.Ended(2, "", "shardsort: cannot read absent: No such file or directory\n"));
  }
}
