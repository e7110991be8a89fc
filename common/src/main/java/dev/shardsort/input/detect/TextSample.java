package dev.shardsort.input.detect;

import java.nio.charset.Charset;

/**
 * The start of a file's text, from which its layout is detected.
 *
 * @param whole whether no row follows it
 */
record TextSample(String file, byte[] bytes, boolean whole) {
  /** So much text is enough to tell a line end or a likely delimiter. */
  private static final int GLANCE_BYTES = 1 << 16;

  /** The first text from a position on. */
  String glance(int from, Charset charset) {
    return new String(bytes, from, Math.min(GLANCE_BYTES, bytes.length - from), charset);
  }
}
