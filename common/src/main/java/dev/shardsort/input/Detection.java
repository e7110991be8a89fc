package dev.shardsort.input;

import dev.shardsort.encoding.PlainEncoding;
import dev.shardsort.encoding.RecordEncoding;
import dev.shardsort.record.ReadStatistics;
import dev.shardsort.record.key.ColumnEvidence;
import dev.shardsort.record.key.Findings;
import java.util.List;
import java.util.Optional;

/**
 * What a look at a job's files has shown. The defaults are for a format that leaves nothing to
 * guess.
 */
public interface Detection {
  /** What the options left open. */
  Findings findings();

  /** What stays on top of the output. */
  byte[] preamble();

  /** Once the sources have been read: what ends the output. */
  default byte[] postamble() {
    return new byte[0];
  }

  /** How the output holds the records. */
  default RecordEncoding encoding() {
    return new PlainEncoding();
  }

  /** Once the sources have been read: what is doubtful, for people. */
  List<String> warnings();

  /** What was detected, for people. */
  List<String> descriptions();

  /** Whether reading all of it may still show that it must be read otherwise. */
  default boolean isGuessed() {
    return false;
  }

  /**
   * Fails now on a doubt that later rows might settle, for a job that could then not start again.
   */
  default void checkSettled() {}

  /**
   * Checks the guesses against what was read. Returns true if they were wrong, and the input must
   * be opened again.
   */
  default boolean mustBeReadAgain(
      ReadStatistics read, List<ColumnEvidence> evidence, boolean canStartAgain) {
    return false;
  }

  /**
   * What to say of a column of {@code --by} that no row has. Empty too if not all rows have been
   * read.
   */
  default Optional<String> absentColumn(ReadStatistics read) {
    return Optional.empty();
  }

  /**
   * Once the sources before it have been read: says that the last source is their sorted output,
   * and so ends in all their footers.
   */
  default void expectFootersInLast() {}
}
