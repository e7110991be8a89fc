package dev.shardsort.support.compress;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.shardsort.SortException;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * Formats that look like tables to their users, but that are not text and cannot be sorted as rows.
 */
public final class BinaryFormats {
  private static final int JUDGED_CHARACTERS = 1 << 16;

  /** Text has a stray control character or two, and dumps use up to three as delimiters. */
  private static final int MAX_KINDS_OF_CONTROLS = 5;

  /** Compressed or random bytes have ten times this share of control characters. */
  private static final double MAX_SHARE_OF_CONTROLS = 0.01;

  private static final String EXPORT = "export it as CSV first";
  private static final String UNPACK = "unpack it first";

  /** {@code start} is matched against the first bytes, one character each. */
  private record Signature(String name, String endings, String start, String advice) {}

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
          new Signature("a Parquet file", "parquet|pq", "PAR1[\0\25\31]", EXPORT),
          new Signature("an Arrow file", "arrow|feather", "ARROW1\0|FEA1\0", EXPORT),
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
              "z|lz|lzma|lzo|br|sz|snappy",
              "\37\235|LZIP\1|\211LZO",
              UNPACK));

  private BinaryFormats() {}

  /** Refuses a table that is not text. */
  public static void checkTable(String name, byte[] start, Charset charset) {
    int length = Math.min(start.length, JUDGED_CHARACTERS);
    String bytes = new String(start, 0, length, ISO_8859_1);
    if (!bytes.startsWith("%PDF") && controls(bytes).length == 0) {
      return;
    }
    for (Signature format : SIGNATURES) {
      if (Pattern.compile(format.start, Pattern.DOTALL).matcher(bytes).lookingAt()) {
        throw refusal(name + " is " + format.name + ", not a table of text; " + format.advice);
      }
    }
    if (Compression.ofContent(start).isPresent()) {
      throw refusal(name + " is still compressed; " + UNPACK + ", or leave out --encoding binary");
    }
    String text = new String(start, 0, length, charset);
    int[] controls = controls(text);
    boolean varied = Arrays.stream(controls).distinct().count() > MAX_KINDS_OF_CONTROLS;
    if ((varied && controls.length > MAX_SHARE_OF_CONTROLS * text.length())
        || 2 * controls.length > text.length() + Byte.SIZE) {
      throw refusal(
          name + " is binary, not a table of text; for records of one size, use --record-size");
    }
  }

  /** Refuses to write a table's text under a name that promises something else. */
  public static void checkOutputName(String name) {
    String lower = Compression.withoutEnding(name.toLowerCase(Locale.ROOT));
    String ending = lower.substring(lower.lastIndexOf('.') + 1);
    for (Signature format : SIGNATURES) {
      if (lower.contains(".") && List.of(format.endings.split("\\|")).contains(ending)) {
        throw SortException.usage(
            "cannot write "
                + name
                + ": by its name it is "
                + format.name
                + ", and shardsort writes text; give the name the same ending as the input's");
      }
    }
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

  private static SortException refusal(String message) {
    return new SortException(SortException.Kind.INPUT, message);
  }
}
