package dev.shardsort.tools.validate;

import dev.shardsort.record.ReadStatistics;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The first record of a file that is out of order, and its line. */
public record Disorder(String source, long number, byte[] record) {
  /** What a check has found, and what it has read. */
  public record Check(Optional<Disorder> first, ReadStatistics read) {}

  /**
   * Reads the sources as one file, to the end only if guesses need checking. A record that {@code
   * -u} or the limit of a group would have dropped is out of order too.
   */
  public static Check find(CheckedInput input) {
    boolean strict = input.options().joinsEqualKeys();
    List<Disorder> found = new ArrayList<>();
    boolean readsAll = input.files().detected().isGuessed();
    ReadStatistics read =
        OrderScan.run(
            input,
            0,
            input.sources().size(),
            (batch, record, order, source, reader) -> {
              if (found.isEmpty() && order < (strict ? 1 : 0)) {
                found.add(
                    new Disorder(
                        source.name(),
                        reader.numbers().applyAsLong(batch, record),
                        Arrays.copyOfRange(
                            batch.bytes(), batch.recordFrom(record), batch.to(record))));
              }
              return found.isEmpty() || readsAll;
            });
    return new Check(found.stream().findFirst(), read);
  }
}
