package dev.shardsort.tools.validate;

import dev.shardsort.input.RecordReader;
import dev.shardsort.input.Source;
import dev.shardsort.memory.MemoryBudget;
import dev.shardsort.record.Anomalies;
import dev.shardsort.record.SortSpec;
import java.util.List;
import java.util.Optional;

/** The first record of a file that is out of order, and its line. */
public record Disorder(String source, long number, byte[] record) {
  /**
   * Reads the sources as one file, only as far as it must. Where the spec wants one record per key,
   * an equal key is one too.
   */
  public static Optional<Disorder> find(
      List<Source> sources, SortSpec spec, MemoryBudget budget, Anomalies anomalies) {
    int allowed = spec.filter().onePerKey() ? -1 : 0;
    RecordReader before = null;
    for (Source source : sources) {
      try (RecordReader stream = new RecordReader(source, spec, budget, anomalies)) {
        stream.follow(before);
        while (stream.advance()) {
          if (stream.comparePrevious() > allowed) {
            return Optional.of(new Disorder(source.name(), stream.line(), stream.copyRecord()));
          }
        }
        before = stream;
      }
    }
    return Optional.empty();
  }
}
