package dev.shardsort.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shardsort.compress.Compression;
import dev.shardsort.testing.Archives;
import dev.shardsort.testing.Case;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files that are sorted as plain lines, and whose name or content says that they are not. */
class BinaryFilesTest {
  private static final byte[] LINES = Case.bytes("b\na\n");
  private static final byte[] ARROW = Case.bytes("ARROW1\0\0\nb\na\n");
  private static final byte[] TAR = Case.bytes("f" + "\0".repeat(256) + "ustar\0\nb\na\n");

  @TempDir Path directory;

  static Stream<Arguments> containers() {
    return Stream.of(
        Arguments.of("t.orc", Case.bytes("ORC\n\6\22\4\nb\na\n"), "an ORC file"),
        Arguments.of("t.avro", Case.bytes("Obj\1\nb\na\n"), "an Avro file"),
        Arguments.of("t.arrow", ARROW, "an Arrow file"),
        Arguments.of("t.XLSX", Case.bytes("PK\3\4\nb\na\n"), "an Excel workbook"),
        Arguments.of("t.db", Case.bytes("SQLite format 3\0\nb\na\n"), "an SQLite database"),
        Arguments.of("t.bam", Archives.gzip(Case.bytes("BAM\1\nb\na\n")), "a BAM file"),
        Arguments.of("t.bcf", Archives.gzip(Case.bytes("BCF\2\2\nb\na\n")), "a BCF file"),
        Arguments.of(
            "t.parquet.gz",
            Archives.gzip(Case.bytes("PAR1\25\0\nb\na\n\4\0\0\0PAR1")),
            "a Parquet file"));
  }

  @ParameterizedTest
  @MethodSource("containers")
  void containerIsNotSortedIntoNameThatPromisesOne(String name, byte[] content, String format)
      throws IOException {
    Path file = write(name, content);
    Path other = directory.resolve("other-" + name);

    Outcome.of("", "sort", file, "-o", file).assertFailed(format);
    Outcome.of("c\n", "sort", "-", file, "-o", other).assertFailed(format);
    Outcome.of("c\n", "sort", "-m", "-", file, "-o", other).assertFailed(format);

    assertThat(file).hasBinaryContent(content);
    assertThat(directory.toFile().list()).containsExactly(name);
  }

  @Test
  void containerIsKnownByContentInPlaceAndForParts() throws IOException {
    Path file = write("data", ARROW);

    Outcome.of("", "sort", file, "-o", file).assertFailed("would ruin it");
    Outcome.of("", "sort", file, "--output-dir", directory.resolve("d"), "--part-suffix", ".arrow")
        .assertFailed("would ruin it");

    assertThat(file).hasBinaryContent(ARROW);
  }

  @Test
  void containerIsSortedElsewhereWithWarningOrWhenAsked() throws IOException {
    Path file = write("t.arrow", ARROW);
    String sorted = "ARROW1\0\0\na\nb\n";

    Outcome warned = Outcome.of("", "sort", file);
    assertThat(warned.out()).isEqualTo(sorted);
    assertThat(warned.err()).contains("is an Arrow file", "was read as lines");
    assertThat(Outcome.of("", "sort", "--encoding", "binary", file, "-o", file))
        .isEqualTo(Outcome.printing(""));
    assertThat(file).hasBinaryContent(Case.bytes(sorted));
  }

  @ParameterizedTest
  @ValueSource(strings = {"codes.zip", "cities.br", "notes.doc", "t.parquet"})
  void textKeepsAnyNameButThatOfCompression(String name) throws IOException {
    Path file = write(name, Case.bytes("b\0\n\33[1ma\n"));

    assertThat(Outcome.of("", "sort", file, "-o", file)).isEqualTo(Outcome.printing(""));
    assertThat(file).hasContent("\33[1ma\nb\0\n");
  }

  static Stream<Arguments> unreadArchives() {
    return Stream.of(
        Arguments.of("f.gz", LINES, "it is not gzip data"),
        Arguments.of("f.zst", Case.bytes("a\n"), "it is not zstd data"),
        Arguments.of("f.XZ", Case.bytes("]\0\0\200\0"), "it is not xz data"),
        Arguments.of("f.bz2", LINES, "it is not bzip2 data"),
        Arguments.of("f.lz4", Case.bytes("LZ4Block\25"), "it is not lz4 data"),
        Arguments.of("f.lzma", Case.bytes("]\0\0\200\0\377\1"), "compressed in another format"),
        Arguments.of("f.zip", Case.bytes("PK\3\4\nb\na\n"), "a zip archive"),
        Arguments.of("f.tar", TAR, "a tar archive"),
        Arguments.of("f.tar.gz", Archives.gzip(TAR), "a tar archive"),
        Arguments.of("f.txz", Archives.of(Compression.XZ, TAR), "a tar archive"),
        Arguments.of("f.gz.gz", Archives.gzip(Archives.gzip(LINES)), "compressed with gzip"));
  }

  @ParameterizedTest
  @MethodSource("unreadArchives")
  void archiveByNameIsNotSortedAsItIsUnlessAsked(String name, byte[] content, String message)
      throws IOException {
    Path file = write(name, content);

    Outcome.of("", "sort", file).assertFailed(message);
    Outcome.of("", "sort", "-c", file).assertFailed("--encoding binary");

    Outcome asked = Outcome.of("", "sort", "--encoding", "binary", file);
    assertThat(asked.out().length()).isBetween(content.length, content.length + 1);
    assertThat(Outcome.of("", "sort", "--as-sort", file)).isEqualTo(Outcome.printing(asked.out()));
  }

  @Test
  void archiveUnderTheNameOfAnotherIsRead() throws IOException {
    assertThat(Outcome.of("", "sort", write("f.gz", Archives.of(Compression.XZ, LINES))))
        .isEqualTo(Outcome.printing("a\nb\n"));
  }

  @Test
  void emptyFileWithTheNameOfAnArchiveGetsWarning() throws IOException {
    Outcome outcome = Outcome.of("a\n", "sort", "-", write("f.gz", new byte[0]));

    assertThat(outcome.status()).isZero();
    assertThat(outcome.out()).isEqualTo("a\n");
    assertThat(outcome.err()).contains("f.gz has no bytes");
  }

  private Path write(String name, byte[] content) throws IOException {
    return Files.write(directory.resolve(name), content);
  }
}
