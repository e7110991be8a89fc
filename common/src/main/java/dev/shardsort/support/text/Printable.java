package dev.shardsort.support.text;

/**
 * Keeps text that came from someone else from moving a terminal's cursor or forging a log's lines.
 */
public final class Printable {
  private Printable() {}

  /** The text with a question mark for each control character. */
  public static String of(String text) {
    return text.replaceAll("\\p{Cc}", "?");
  }
}
