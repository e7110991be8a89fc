package dev.shardsort.support.text;

/**
 * Keeps text that came from someone else from moving a terminal's cursor or forging a log's lines.
 */
public final class Printable {
  private static final int QUOTED_CHARACTERS = 60;

  private Printable() {}

  /** The text with a question mark for each control character. */
  public static String of(String text) {
    return text.replaceAll("\\p{Cc}", "?");
  }

  /** The start of a row or a cell between quotes, as an example in a message. */
  public static String quoted(String text) {
    String start =
        text.length() > QUOTED_CHARACTERS ? text.substring(0, QUOTED_CHARACTERS) + "..." : text;
    return "'" + of(start.replace('\t', ' ')) + "'";
  }
}
