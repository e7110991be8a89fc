package dev.shardsort.compress;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.shardsort.SortException;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Formats that look like tables to their users, but that are not text and cannot be sorted as rows.
 */
public final class BinaryFormats {
  /** This many of a file's first bytes are enough to recognise any format. */
  public static final int SIGNATURE_BYTES = 512;

  /**
   * How a job's first description starts if it has sorted Parquet. A cluster's client goes by this.
   */
  public static final String PARQUET_DESCRIPTION = "format parquet";

  /** This many of a file's first bytes tell whether it is Parquet. */
  public static final int PARQUET_BYTES = 8;

  /**
   * After its mark comes a header, or if it is encrypted a size. Text may start with the mark too.
   */
  private static final Signature PARQUET =
      new Signature(
          "a Parquet file",
          "parquet|pq",
          "PAR[1E]([\0\25\31\34]|..\0\0)",
          "it can be sorted only with other Parquet files, unpacked, and under no other --format");

  private static final int JUDGED_CHARACTERS = 1 << 16;

  /** Text has a stray control character or two, and dumps use up to three as delimiters. */
  private static final int MAX_KINDS_OF_CONTROLS = 5;

  /** Compressed or random bytes have ten times this share of control characters. */
  private static final double MAX_SHARE_OF_CONTROLS = 0.01;

  private static final String EXPORT = "export it as CSV first";
  private static final String UNPACK = "unpack it first";

  /**
   * The end of the warning about a binary file. Only a cluster's client knows the output's name, so
   * it looks for this text among the job's warnings to check that name.
   */
  private static final String READ_AS_LINES =
      ", but was read as lines of text; if that is meant, use --encoding binary";

  /** {@code start} is matched against the first bytes, one character each. */
  private record Signature(String name, String endings, String start, String advice) {
    boolean starts(String bytes) {
      return Pattern.compile(start, Pattern.DOTALL).matcher(bytes).lookingAt();
    }
  }

  private static final List<Signature> SIGNATURES =
      List.of(
          new Signature(
              "an Excel workbook", "xlsx|xlsm|xlsb", "PK\3\4.*xl/(workbook|worksheets/)", EXPORT),
          new Signature(
              "an OpenDocument file",
              "ods|odt",
              "PK\3\4.{26}mimetypeapplication/vnd.oasis",
              EXPORT),
          new Signature("a zip archive", "zip|docx|numbers|npz", "PK(\3\4|\5\6|\7\b)", UNPACK),
          new Signature("an old Office file", "xls|doc", "\320\317\21\340", EXPORT),
          PARQUET,
          new Signature("an Arrow file", "arrow|arrows|feather", "ARROW1\0|FEA1\0", EXPORT),
          new Signature("an ORC file", "orc", "ORC[\0-\b\21]", EXPORT),
          new Signature("an Avro file", "avro", "Obj\1", EXPORT),
          new Signature("an SQLite database", "sqlite|sqlite3", "SQLite format 3\0", EXPORT),
          new Signature("a DuckDB database", "duckdb", ".{8}DUCK.\0", EXPORT),
          new Signature("an HDF5 file", "h5|hdf5", "\211HDF\r\n", EXPORT),
          new Signature("a NumPy array", "npy", "\223NUMPY", EXPORT),
          new Signature("a BAM file", "bam", "BAM\1", "convert it with 'samtools view -h' first"),
          new Signature(
              "a CRAM file", "cram", "CRAM[\1-\4]", "convert it with 'samtools view -h' first"),
          new Signature("a BCF file", "bcf", "BCF[\2\4]", "convert it with 'bcftools view' first"),
          new Signature("a PDF file", "pdf", "%PDF-[0-9]\\.", EXPORT),
          new Signature("a tar archive", "tar|tgz|tbz|tbz2|txz", ".{257}ustar[ \0]", UNPACK),
          new Signature("a 7z archive", "7z", "7z\274\257", UNPACK),
          new Signature("a RAR archive", "rar", "Rar!\32", UNPACK),
          new Signature(
              "compressed in another format",
              "z|lz|lzma|lzo|br|sz|snappy|deflate",
              "\37\235|LZIP\1|\211LZO",
              UNPACK));

  private BinaryFormats() {}

  /**
   * Whether a file is Parquet by its first bytes, or is one that is cut off or damaged there, by
   * its name.
   */
  public static boolean isParquet(String name, byte[] start, boolean isTable) {
    String bytes = new String(start, ISO_8859_1);
    if (bytes.startsWith("PAR") && PARQUET.starts(bytes)) {
      return true;
    }
    return isTable
        && hasParquetName(name)
        && Compression.ofContent(start).isEmpty()
        && ("PAR1".startsWith(bytes) || controls(bytes).length > 0);
  }

  /** Refuses a table that is not text. */
  public static void checkTable(String name, byte[] start, Charset charset) {
    int length = Math.min(start.length, JUDGED_CHARACTERS);
    String bytes = new String(start, 0, length, ISO_8859_1);
    if (!bytes.startsWith("%PDF") && controls(bytes).length == 0) {
      return;
    }
    for (Signature format : SIGNATURES) {
      if (format.starts(bytes)) {
        throw SortException.input(
            name + " is " + format.name + ", not a table of text; " + format.advice);
      }
    }
    if (Compression.ofContent(start).isPresent()) {
      throw SortException.input(
          name + " is still compressed; " + UNPACK + ", or leave out --encoding binary");
    }
    String text = new String(start, 0, length, charset);
    int[] controls = controls(text);
    boolean varied = Arrays.stream(controls).distinct().count() > MAX_KINDS_OF_CONTROLS;
    if ((varied && controls.length > MAX_SHARE_OF_CONTROLS * text.length())
        || 2 * controls.length > text.length() + Byte.SIZE) {
      throw SortException.input(
          name + " is binary, not a table of text; for records of one size, use --record-size");
    }
  }

  /**
   * Checks the start of a file that is to be sorted as lines. A binary file is refused if it has an
   * archive's name, and otherwise gets a warning.
   */
  public static Optional<String> checkLines(String name, byte[] start, Charset charset) {
    int length = Math.min(start.length, SIGNATURE_BYTES);
    Optional<Compression> packed = Compression.ofContent(start);
    String bytes = new String(start, 0, length, ISO_8859_1);
    if (packed.isEmpty() && !bytes.startsWith("%PDF") && controls(bytes).length == 0) {
      return Optional.empty();
    }
    // Not every format has a signature. Text may have NUL for line ends, and ESC for colours.
    String text = new String(start, 0, length, charset);
    boolean binary =
        text.contains("\0\0\0") || Arrays.stream(controls(text)).anyMatch(c -> c != 0 && c != 033);
    Optional<String> finding =
        ofName(name)
            .filter(format -> binary)
            .or(() -> SIGNATURES.stream().filter(format -> format.starts(bytes)).findFirst())
            .map(format -> name + " is " + format.name + " (" + format.advice + ")")
            .or(
                () ->
                    packed.map(
                        format ->
                            name
                                + " seems to be compressed with "
                                + format.label()
                                + " ("
                                + UNPACK
                                + ")"));
    if (finding.isPresent() && isArchiveName(Compression.withoutEnding(name))) {
      throw SortException.input(
          finding.get() + "; to sort its bytes as lines, use --encoding binary");
    }
    return finding.map(found -> found + READ_AS_LINES);
  }

  /** Whether a name claims an archive, of a format that can be read or of another. */
  public static boolean isArchiveName(String name) {
    return Compression.ofName(name).isPresent()
        || ofName(name).filter(format -> format.advice.equals(UNPACK)).isPresent();
  }

  /**
   * Refuses to write a table under a name that promises another format. Whether it is Parquet may
   * not be known yet.
   */
  public static void checkOutputName(String name, Optional<Boolean> isParquet) {
    Optional<String> promised =
        ofName(name)
            .filter(format -> !hasParquetName(name) || isParquet.equals(Optional.of(false)))
            .map(Signature::name);
    boolean writesParquet = isParquet.orElse(false);
    if (writesParquet && Compression.ofName(name).isPresent()) {
      throw SortException.usage(
          "cannot write "
              + name
              + ": Parquet compresses its own pages; end the name in .parquet, and use --parquet-codec");
    }
    if (writesParquet
        && List.of("csv", "tsv", "tab", "jsonl", "ndjson", "json", "txt")
            .contains(endingOf(name))) {
      promised = Optional.of("text");
    }
    if (promised.isPresent()) {
      throw SortException.usage(
          "cannot write "
              + name
              + ": by its name it is "
              + promised.get()
              + ", and shardsort writes "
              + (writesParquet ? "Parquet" : "text")
              + " as it reads it, and converts no formats; give the name the same ending as the input's");
    }
  }

  public static boolean hasParquetName(String name) {
    return ofName(name).filter(format -> format.name.equals(PARQUET.name)).isPresent();
  }

  /**
   * Refuses to write the sorted lines of a binary file over an input, or under the name of a binary
   * format.
   *
   * @param warnings the job's warnings, which include those of {@link #checkLines}
   */
  public static void checkOutputOfLines(String name, boolean replacesInput, List<String> warnings) {
    for (String warning : warnings) {
      // Text files are also named .db, so that ending is refused only when an input is binary.
      if (warning.endsWith(READ_AS_LINES)
          && (replacesInput || ofName(name).isPresent() || endingOf(name).equals("db"))) {
        throw SortException.input(
            "cannot write "
                + name
                + ": "
                + warning.substring(0, warning.length() - READ_AS_LINES.length())
                + ", and sorting it as lines would ruin it; if that is meant, use --encoding binary");
      }
    }
  }

  private static Optional<Signature> ofName(String name) {
    String ending = endingOf(name);
    return SIGNATURES.stream()
        .filter(format -> List.of(format.endings.split("\\|")).contains(ending))
        .findFirst();
  }

  /** A name's extension in lower case, ignoring a compression format's: csv for a.CSV.gz. */
  private static String endingOf(String name) {
    String lower = Compression.withoutEnding(name.toLowerCase(Locale.ROOT));
    return lower.contains(".") ? lower.substring(lower.lastIndexOf('.') + 1) : "";
  }

  private static int[] controls(String text) {
    int[] found = new int[text.length()];
    int count = 0;
    for (int at = 0; at < text.length(); at++) {
      char character = text.charAt(at);
      if (character < ' ' && (character < '\t' || character > '\r')) {
        found[count++] = character;
      }
    }
    return Arrays.copyOf(found, count);
  }
}
