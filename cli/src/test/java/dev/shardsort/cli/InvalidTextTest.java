package dev.shardsort.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shardsort.testing.Case;
import dev.shardsort.testing.TestLocales;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Input that is not the text that it is taken for. */
class InvalidTextTest {
  @TempDir Path directory;

  static Stream<Arguments> distinctRows() {
    String late = "k\n" + "x\n".repeat(600_000) + "M\374l\nM\366l\n";
    return Stream.of(
        Arguments.of(late, "--by k:nocase", 3),
        Arguments.of(late, "--by k:natural --locale de", 3),
        Arguments.of("k\na1\na01\na\1\n", "--by k:natural --locale de", 3),
        Arguments.of("k\na\201\na\215\na\344\n", "--by k", 3),
        Arguments.of("k\na\200\na\201\n", "--by k --encoding US-ASCII", 2),
        Arguments.of(
            "{\"k\":\"\\ud800\"}\n{\"k\":\"\\ud801\"}\n{\"k\":\"?\"}\n{\"k\":1}\n",
            "--by k:text",
            3),
        Arguments.of("\377\376k\0\n\0\0\330a\0\n\0\1\330a\0\n\0\0\330b\0\n\0", "--by k", 3));
  }

  /** The first line is the header; in JSON Lines a row stands in for it. */
  @ParameterizedTest(name = "{1}")
  @MethodSource("distinctRows")
  void distinctRowsStayDistinct(String input, String options, int rows) {
    Outcome outcome = Outcome.of(input, (Object[]) ("sort -u " + options).split(" "));

    assertThat(outcome.out().chars().filter(each -> each == '\n')).hasSize(rows + 1);
  }

  @Test
  void systemLocaleKeepsInvalidBytesApartExceptAsSort() {
    TestLocales.install();
    System.setProperty("shardsort.LC_ALL", "en_US.UTF-8");
    try {
      String input = "M\374l\nM\366l\n";
      assertThat(Outcome.of(input, "sort", "-u", "--locale", "system"))
          .isEqualTo(Outcome.printing("M\366l\nM\374l\n"));
      assertThat(Outcome.of(input, "sort", "-u", "--as-sort"))
          .isEqualTo(Outcome.printing("M\374l\n"));
    } finally {
      System.clearProperty("shardsort.LC_ALL");
    }
  }

  static Stream<Arguments> binaryFiles() throws IOException {
    ByteArrayOutputStream workbook = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(workbook)) {
      zip.putNextEntry(new ZipEntry("xl/workbook.xml"));
    }
    ByteArrayOutputStream bam = new ByteArrayOutputStream();
    try (OutputStream gzip = new GZIPOutputStream(bam)) {
      gzip.write(Case.bytes("BAM\1\0\0\0\0"));
    }
    byte[] noise = new byte[3000];
    new Random(1).nextBytes(noise);
    return Stream.of(
        Arguments.of(workbook.toByteArray(), "an Excel workbook"),
        Arguments.of(bam.toByteArray(), "a BAM file"),
        Arguments.of(Case.bytes("Obj\1\nb\na\n"), "an Avro file"),
        Arguments.of(noise, "is binary"));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("binaryFiles")
  void binaryFileIsNamedAndLeftAlone(byte[] content, String message) throws IOException {
    Path file = Files.write(directory.resolve("file"), content);

    Outcome.of("", "sort", "--by", 1, file, "-o", file).assertFailed(message);

    assertThat(file).hasBinaryContent(content);
  }

  @Test
  void textThatOnlyLooksBinaryIsSorted() {
    assertThat(Outcome.of("PAR1,b\nz,\0\ny,1\n", "sort", "--by", "PAR1"))
        .isEqualTo(Outcome.printing("PAR1,b\ny,1\nz,\0\n"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"out.xlsx", "out.PARQUET", "out.tar.gz"})
  void nameThatPromisesAnotherFormatIsRefused(String name) {
    Outcome.of("k\n1\n", "sort", "--by", "k", "-o", directory.resolve(name))
        .assertFailed("shardsort writes text");

    assertThat(directory).isEmptyDirectory();
  }
}
