package dev.shardsort.input;

import dev.shardsort.split.InputSplit;
import dev.shardsort.split.SplitReader;
import java.util.OptionalLong;
import java.util.function.Supplier;

/** Takes a {@link SplitSource}'s splits as they become known, and says how large it wants them. */
public interface SplitConsumer {
  /**
   * Before the first split of a large input: offers a look at its first records, which stay to be
   * read.
   */
  void preview(Supplier<SplitReader> start);

  /**
   * While the input is still arriving: how large the next split should be. Empty if none is wanted
   * before all is there.
   *
   * @param start the first records
   * @param splitBytes the size of the splits so far
   */
  OptionalLong nextSplitBytes(InputSize start, long splitBytes);

  /** Once all is there: into how many splits the rest should be cut. */
  int splitCount(InputSize rest);

  /**
   * Whether the user has chosen that number, so that the splits must be even and exactly so many.
   */
  boolean isExact();

  /** Takes the next split, and does not wait for it to be read. */
  void accept(InputSplit split);
}
