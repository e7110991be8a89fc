package dev.shardsort.support.text;

import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;

/**
 * A user's regular expression. It runs in linear time, whatever it is. Only this class needs RE2/J.
 */
public final class UserPattern {
  private static final int MAX_CHARACTERS = 1000;

  private final String text;
  private final Pattern atStart;

  /** Throws {@link IllegalArgumentException} with the reason, if the text is no such expression. */
  public UserPattern(String text) {
    if (text.isEmpty() || text.length() > MAX_CHARACTERS) {
      throw new IllegalArgumentException(
          "expected a regular expression of at most " + MAX_CHARACTERS + " characters");
    }
    this.text = text;
    try {
      atStart = Pattern.compile("^(?:" + Pattern.compile(text).pattern() + ")");
    } catch (PatternSyntaxException e) {
      throw new IllegalArgumentException(
          e.getDescription() + " (the syntax is RE2's, without lookahead or references)", e);
    }
  }

  /** The expression as it was given. */
  public String text() {
    return text;
  }

  /** Any thread may call it. */
  public boolean matchesStartOf(String line) {
    return atStart.matcher(line).lookingAt();
  }
}
