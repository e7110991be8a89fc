package dev.shardsort.deploy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** What the tests of pages share: a browser, and a table whose name and header look like HTML. */
abstract class InBrowser {
  static final String MARKUP = Browser.MARKUP;

  static Browser browser;
  @TempDir Path directory;
  Shell shell;

  @BeforeAll
  static void openBrowser(@TempDir Path profile) {
    browser = new Browser(profile);
  }

  @AfterAll
  static void closeBrowser() {
    browser.close();
  }

  @BeforeEach
  void writeTable() throws IOException {
    shell = new Shell(directory);
    String rows =
        IntStream.range(0, 20_000)
            .mapToObj(i -> i + "," + i * 7919 % 10_007 + "\n")
            .collect(Collectors.joining());
    Files.writeString(
        directory.resolve(MARKUP + ".csv"), "id," + MARKUP + "\nlast,unknown\n" + rows);
  }
}
