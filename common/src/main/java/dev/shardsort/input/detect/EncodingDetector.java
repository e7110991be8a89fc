package dev.shardsort.input.detect;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shardsort.SortException;
import dev.shardsort.options.Dialect;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.support.text.DoubleByteEncodings;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Tells a text's encoding from its first bytes. */
final class EncodingDetector {
  /** The bytes that it takes to see a byte-order mark. */
  static final int MARK_BYTES = 4;

  /** The guess for a table that is not UTF-8. */
  static final String LEGACY = "windows-1252";

  private static final List<Charset> MARKED =
      List.of(UTF_8, StandardCharsets.UTF_16LE, StandardCharsets.UTF_16BE);
  private static final int ZERO_PROBE_BYTES = 4096;

  private EncodingDetector() {}

  /** The encoding whose byte-order mark starts the prefix. */
  static Optional<Charset> marked(PeekedSource file) {
    String start =
        HexFormat.of().formatHex(file.prefix(), 0, Math.min(MARK_BYTES, file.prefix().length));
    if (start.equals("fffe0000") || start.equals("0000feff")) {
      throw SortException.input(
          file.name() + " is UTF-32; convert it to UTF-8, or use --encoding binary");
    }
    return MARKED.stream().filter(charset -> markBytes(file.prefix(), charset) > 0).findFirst();
  }

  /** The size of this encoding's mark, if the prefix starts with it. */
  static int markBytes(byte[] prefix, Charset charset) {
    byte[] mark = MARKED.contains(charset) ? "\ufeff".getBytes(charset) : new byte[0];
    return Arrays.equals(mark, 0, mark.length, prefix, 0, Math.min(mark.length, prefix.length))
        ? mark.length
        : 0;
  }

  /**
   * The encoding that the user named, made definite; else the mark's; else, for a table, a guess.
   */
  static Charset of(PeekedSource file, SortOptions options) {
    if (options.isBinary()) {
      return UTF_8;
    }
    Optional<Charset> named = options.get(Settings.ENCODING).map(Charset::forName);
    if (named.isPresent() && !named.get().equals(StandardCharsets.UTF_16)) {
      return named.get();
    }
    Optional<Charset> marked = marked(file);
    if (marked.isPresent() || (!options.isTable() && named.isEmpty())) {
      return marked.orElse(UTF_8);
    }
    return byZeros(file.prefix())
        .orElseGet(
            () ->
                named.isPresent()
                    ? StandardCharsets.UTF_16LE
                    : isUtf8(file) ? UTF_8 : Charset.forName(LEGACY));
  }

  /**
   * A warning if text that was taken for Windows-1252 may have characters of two bytes, whose
   * second then passed for the delimiter.
   */
  static Optional<String> doubt(TextSample text, Dialect dialect) {
    if (!dialect.encoding().equals(LEGACY) || dialect.cells().delimiter() < '@') {
      return Optional.empty();
    }
    String separator = dialect.cells().separator();
    String asRead = text.glance(0, dialect.charset());
    for (String name : DoubleByteEncodings.OVERLAPPING) {
      String other = Charset.isSupported(name) ? text.glance(0, Charset.forName(name)) : asRead;
      int invalid = other.indexOf('\ufffd');
      if ((invalid < 0 || invalid == other.length() - 1)
          && Pattern.compile("[^\\p{ASCII}]{3}").matcher(other).find()
          && other.split(Pattern.quote(separator), -1).length
              != asRead.split(Pattern.quote(separator), -1).length) {
        return Optional.of(
            text.file()
                + " was read as Windows-1252, but may have characters of two bytes, of which some were cut at '"
                + separator
                + "'; say which, as with --encoding "
                + DoubleByteEncodings.usualName(name));
      }
    }
    return Optional.empty();
  }

  /** In UTF-16, delimiters, digits and line ends have a zero on one side. */
  private static Optional<Charset> byZeros(byte[] prefix) {
    int[] zeros = new int[2];
    int length = Math.min(ZERO_PROBE_BYTES, prefix.length);
    for (int i = 0; i < length; i++) {
      zeros[i % 2] += prefix[i] == 0 ? 1 : 0;
    }
    int most = Math.max(zeros[0], zeros[1]);
    if (most < 2 || most * 16 <= length || Math.min(zeros[0], zeros[1]) * 4 > most) {
      return Optional.empty();
    }
    return Optional.of(zeros[1] > zeros[0] ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_16BE);
  }

  private static boolean isUtf8(PeekedSource file) {
    CharsetDecoder strict = UTF_8.newDecoder();
    return !strict
        .decode(
            ByteBuffer.wrap(file.prefix()),
            CharBuffer.allocate(file.prefix().length),
            file.isWhole())
        .isError();
  }
}
