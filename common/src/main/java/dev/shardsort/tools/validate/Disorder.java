package dev.shardsort.tools.validate;

import dev.shardsort.input.RecordReader;
import dev.shardsort.input.Source;
import dev.shardsort.record.Anomalies;
import dev.shardsort.record.SortSpec;
import dev.shardsort.storage.MemoryBudget;
import java.util.Optional;

/** The first record of a file that is out of order, and its line. */
public record Disorder(long number, byte[] record) {
  /**
   * Reads only as far as it must. Where the spec wants one record per key, an equal key is one too.
   */
  public static Optional<Disorder> find(Source source, SortSpec spec, MemoryBudget budget) {
    int allowed = spec.filter().onePerKey() ? -1 : 0;
    try (RecordReader stream = new RecordReader(source, spec, budget, new Anomalies())) {
      while (stream.advance()) {
        if (stream.comparePrevious() > allowed) {
          return Optional.of(new Disorder(stream.line(), stream.copyRecord()));
        }
      }
    }
    return Optional.empty();
  }
}
