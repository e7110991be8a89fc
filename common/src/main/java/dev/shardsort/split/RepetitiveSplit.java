package dev.shardsort.split;

import dev.shardsort.record.SortSpec;
import org.jspecify.annotations.Nullable;

/** A split that was made large, since many of its records are expected to be repeats. */
public record RepetitiveSplit(InputSplit split) implements InputSplit {
  @Override
  public SplitReader open(SortSpec spec, InputBytes input) {
    return split.open(spec, input);
  }

  @Override
  public @Nullable String holder() {
    return split.holder();
  }

  @Override
  public boolean hasRepeats() {
    return true;
  }
}
