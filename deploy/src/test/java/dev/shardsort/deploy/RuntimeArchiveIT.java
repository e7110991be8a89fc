package dev.shardsort.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** The archive that has its own Java, unpacked in another folder than the one it was made in. */
@EnabledIfSystemProperty(
    named = "shardsort.runtimeArchive",
    matches = ".+",
    disabledReason = "needs the profile runtime")
class RuntimeArchiveIT {
  private static final String WITHOUT_JAVA = "export JAVA_HOME=nowhere PATH=$PWD/links:/bin; ";

  @TempDir static Path directory;
  private static Shell shell;

  @BeforeAll
  static void unpack() throws Exception {
    shell = new Shell(directory);
    shell
        .run(
            """
            mkdir 'my tools' links && tar -xzf '%s' -C 'my tools' &&
            ln -s "$PWD"/my\\ tools/shardsort-*/bin/shardsort links/shardsort
            """
                .formatted(System.getProperty("shardsort.runtimeArchive")))
        .assertPrinted("");
  }

  /** With {@code -Xshare:on} a JVM does not start unless the archive fits. Workers inherit it. */
  @Test
  void everyJvmUsesTheClassArchiveThatCameWithIt() throws Exception {
    shell
        .run(
            WITHOUT_JAVA
                + """
                export XDG_CACHE_HOME=$PWD/unused SHARDSORT_OPTS='-Xshare:on -Xmx40g'
                for mode in sequential multicore 'cluster --workers 1'; do
                  printf 'b\\na' | shardsort sort --mode $mode || exit
                done
                """)
        .assertPrinted("a\nb\n".repeat(3));
    assertThat(directory.resolve("unused/shardsort")).doesNotExist();
  }

  @Test
  void hasTheModulesForEncodingsCompressionAndReports() throws Exception {
    shell
        .run(
            WITHOUT_JAVA
                + """
                printf 'name\\nb\\na\\n' | iconv -t windows-1255 > table.csv
                shardsort sort --by name --locale sv --encoding windows-1255 table.csv -o out.zst --report run.html &&
                zstd -dc out.zst | iconv -f windows-1255
                """)
        .assertPrinted("name\na\nb\n");
  }

  @Test
  void knowsTheMonthsOfOtherLanguages() throws Exception {
    shell
        .run(
            WITHOUT_JAVA
                + "printf 'day\\n1 avril 2025\\n1 mars 2025' | shardsort sort --by day --locale fr")
        .assertPrinted("day\n1 mars 2025\n1 avril 2025\n");
  }

  @Test
  void leavesTheUsersOwnDescriptorAlone() throws Exception {
    shell
        .run(
            WITHOUT_JAVA + "XDG_CACHE_HOME=/dev/null shardsort sort /dev/fd/8 8< <(printf 'b\\na')")
        .assertPrinted("a\nb\n");
  }
}
