package dev.shardsort.stream;

import dev.shardsort.io.Misfits;
import dev.shardsort.io.Source;
import dev.shardsort.step.Recipe;
import dev.shardsort.storage.Budget;
import java.util.Optional;

/** The first record of a file that is out of order, and its line. */
public record Disorder(long number, byte[] record) {
  /**
   * Reads only as far as it must. Where the recipe wants one record per key, an equal key is one
   * too.
   */
  public static Optional<Disorder> find(Source source, Recipe recipe, Budget budget) {
    int allowed = recipe.emission().onePerKey() ? -1 : 0;
    try (RecordStream stream = new RecordStream(source, recipe, budget, new Misfits())) {
      while (stream.advance()) {
        if (stream.comparePrevious() > allowed) {
          return Optional.of(new Disorder(stream.line(), stream.copyRecord()));
        }
      }
    }
    return Optional.empty();
  }
}
