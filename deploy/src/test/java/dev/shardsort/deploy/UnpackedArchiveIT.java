package dev.shardsort.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shardsort.support.Version;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/**
 * The archive, unpacked outside the checkout under a name with spaces and reached through links.
 */
@Tag("slow")
class UnpackedArchiveIT {
  private static final String SORT_IN_EVERY_MODE =
      "for mode in sequential multicore 'cluster --workers 1'; do printf 'b\\na' | links/shardsort sort --mode $mode || exit; done";

  @TempDir static Path directory;
  private static Shell shell;

  @BeforeAll
  static void unpack() throws Exception {
    shell = new Shell(directory);
    shell
        .run(
            """
            mkdir 'my tools' links && tar -xzf '%s' -C 'my tools' && chmod -R a-w 'my tools' &&
            ln -s "$PWD"/my\\ tools/shardsort-*/bin/shardsort links/shardsort && ln -s shardsort links/sort
            """
                .formatted(System.getProperty("shardsort.archive")))
        .assertPrinted("");
  }

  @AfterAll
  static void makeRemovable() throws Exception {
    shell.run("chmod -R u+w 'my tools'");
  }

  @Test
  void sortsSilentlyInEveryModeAndLeavesTheInstallationAlone() throws Exception {
    String files = "find 'my tools' -type f | sort";
    String before = shell.run(files).out();

    shell.run(SORT_IN_EVERY_MODE).assertPrinted("a\nb\n".repeat(3));

    shell.run(files).assertPrinted(before);
    assertThat(shell.run("ls .cache/shardsort/*/").out()).contains("classes.jsa");
  }

  @Test
  @EnabledIfSystemProperty(
      named = "shardsort.otherJava",
      matches = ".+",
      disabledReason = "needs a second Java's home")
  void anotherJavaIsSilentTooWithNowhereToCache() throws Exception {
    shell
        .run(
            "export JAVA_HOME='"
                + System.getProperty("shardsort.otherJava")
                + "' XDG_CACHE_HOME=/dev/null; "
                + SORT_IN_EVERY_MODE)
        .assertPrinted("a\nb\n".repeat(3));
  }

  @Test
  void linkNamedSortTakesBytesAsTheyAre() throws Exception {
    shell.run("printf '\\357\\273\\277a\\nb\\n' | links/sort").assertPrinted("b\n\ufeffa\n");
    shell.run("printf '9\\n10\\n' > worker; links/sort worker -nr").assertPrinted("10\n9\n");
  }

  @Test
  void missingOrOldJavaGetsOneLine() throws Exception {
    shell
        .run(
            "mkdir -p old/bin && cp /bin/false old/bin/java && echo 'JAVA_VERSION=\"11.0.2\"' > old/release && ln -s \"$(command -v readlink)\" links")
        .assertPrinted("");

    for (String environment :
        List.of("JAVA_HOME=old", "JAVA_HOME=nowhere", "JAVA_HOME= PATH=links")) {
      Shell.Ended ended = shell.run(environment + " links/shardsort sort");

      assertThat(ended.status()).isEqualTo(2);
      assertThat(ended.err()).matches("shardsort: .*Java 17 or newer.*\n");
    }
  }

  @Test
  void thirdPartyFileNamesEveryLibraryWithItsLicence() throws Exception {
    Path home = directory.resolve("my tools/shardsort-" + Version.current());
    List<String> jars =
        shell
            .run("find 'my tools' -name '*.jar' ! -name 'shardsort-*' -printf '%f\\n'")
            .out()
            .lines()
            .toList();
    assertThat(jars).hasSizeGreaterThan(40);
    assertThat(home.resolve("THIRD-PARTY"))
        .content()
        .contains(jars)
        .doesNotContain(")\n    \n")
        .contains(
            "Nathan Sweet", "Unicode, Inc.", "Legion of the Bouncy Castle", "AWS SDK for Java");
  }

  @Test
  void hasOneTopFolderWithManPageAndCompletion() throws Exception {
    shell.run("ls -A 'my tools'").assertPrinted("shardsort-" + Version.current() + "\n");
    Path home = directory.resolve("my tools/shardsort-" + Version.current());
    assertThat(home.resolve("bin/shardsort.cmd")).content().contains("\r\n", "jvm.options");
    assertThat(home.resolve("share/man/man1/shardsort.1"))
        .content()
        .contains(".SS compare", "\\-\\-batch\\-size=N");

    shell
        .run(
            """
            source my\\ tools/*/share/bash-completion/completions/shardsort
            offer() {
              COMP_WORDS=(shardsort "$@") COMP_CWORD=$# COMP_LINE="shardsort $*" COMPREPLY=()
              _complete_shardsort && echo "${COMPREPLY[@]}"
            }
            offer val; offer sort --shar; offer sort --mode mu
            complete -p shardsort
            """)
        .assertPrinted(
            "validate\n--shared-storage --shards\nmulticore\ncomplete -o default -F _complete_shardsort shardsort\n");
  }
}
