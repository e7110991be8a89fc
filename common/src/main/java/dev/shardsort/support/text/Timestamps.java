package dev.shardsort.support.text;

import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.concurrent.TimeUnit;

/** Times as text, without the date formats of Java, whose loading would slow a small sort. */
public final class Timestamps {
  private Timestamps() {}

  /** In ISO 8601 and UTC, to the second. */
  public static String now() {
    LocalDateTime time =
        LocalDateTime.ofEpochSecond(
            TimeUnit.MILLISECONDS.toSeconds(System.currentTimeMillis()), 0, ZoneOffset.UTC);
    // The text of a whole minute has no seconds.
    return time + (time.getSecond() == 0 ? ":00Z" : "Z");
  }
}
