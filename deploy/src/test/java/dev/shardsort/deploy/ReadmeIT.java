package dev.shardsort.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReadmeIT {
  private static final Pattern BLOCK =
      Pattern.compile("(?s)```sh\n(.*?)```\n(?:\n```text\n(.*?)```)?");
  private static final Pattern LINK = Pattern.compile("]\\(([^)#:]+)[)#]");

  @TempDir Path directory;

  /** A block of text right after a block of commands is what they print. */
  @ParameterizedTest
  @ValueSource(strings = {"README.md", "docs/recipes.md"})
  void examplesRunAndPrintWhatIsShown(String page) throws Exception {
    Files.createSymbolicLink(directory.resolve("shardsort"), Shell.ROOT.resolve("shardsort"));
    Files.createSymbolicLink(directory.resolve("examples"), Shell.ROOT.resolve("examples"));
    List<MatchResult> blocks =
        BLOCK.matcher(Files.readString(Shell.ROOT.resolve(page))).results().toList();
    assertThat(blocks).hasSizeGreaterThan(3).anyMatch(block -> block.group(2) != null);

    for (MatchResult block : blocks) {
      // That command is the one that runs this test.
      String commands = block.group(1).replaceAll("(?m)^mvn verify.*", "");

      if (commands.contains("tabix")
          && new Shell(directory).run("command -v tabix").status() != 0) {
        continue;
      }
      Shell.Ended ended = new Shell(directory).run("set -e\n" + commands);

      assertThat(ended.err()).as(commands).isEmpty();
      assertThat(ended.status()).as(commands).isZero();
      if (block.group(2) != null) {
        assertThat(ended.out()).isEqualTo(block.group(2));
      }
    }
  }

  @Test
  void linksOfTheManualLeadToFiles() throws IOException {
    try (Stream<Path> docs = Files.list(Shell.ROOT.resolve("docs"))) {
      for (Path page :
          Stream.concat(
                  Stream.of(Shell.ROOT.resolve("README.md")),
                  docs.filter(file -> file.toString().endsWith(".md")))
              .toList()) {
        LINK.matcher(Files.readString(page))
            .results()
            .forEach(link -> assertThat(page.resolveSibling(link.group(1))).exists());
      }
    }
  }
}
