package dev.shardsort.input.detect;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.shardsort.options.Dialect;
import java.nio.charset.Charset;
import java.util.Arrays;

/**
 * The start of a file's text, from which its layout is detected.
 *
 * @param whole whether no row follows it
 * @param footerRows how many of its last rows are a footer
 */
record TextSample(String file, byte[] bytes, boolean whole, int footerRows) {
  /** So much text is enough to tell a line end or a likely delimiter. */
  private static final int GLANCE_BYTES = 1 << 16;

  /** The first text from a position on. */
  String glance(int from, Charset charset) {
    return new String(bytes, from, Math.min(GLANCE_BYTES, bytes.length - from), charset);
  }

  /** The text up to its footer, as a dialect divides the rows that begin at {@code start}. */
  TextSample withoutFooter(Dialect dialect, int start) {
    if (footerRows == 0) {
      return this;
    }
    int end = Math.max(start, LastRows.start(bytes, start, bytes.length, footerRows, dialect));
    return new TextSample(file, Arrays.copyOf(bytes, end), whole, 0);
  }

  /** The text up to the sequences that may end a GFF3 file. */
  TextSample beforeFasta() {
    int end = new String(bytes, ISO_8859_1).indexOf("\n##FASTA") + 1;
    return end == 0 ? this : new TextSample(file, Arrays.copyOf(bytes, end), true, 0);
  }
}
