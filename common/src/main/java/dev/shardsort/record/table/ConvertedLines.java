package dev.shardsort.record.table;

import dev.shardsort.options.Dialect;
import dev.shardsort.record.key.Groups;
import dev.shardsort.record.key.KeyBuffer;
import dev.shardsort.record.key.KeyEncoder;
import dev.shardsort.record.key.Ordering;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Plain lines in another encoding, or the first lines of records, ordered as lines of UTF-8 would
 * be.
 */
public final class ConvertedLines implements KeyEncoder {
  private final Utf8Row row;
  private final @Nullable KeyEncoder keys;
  private final boolean lastResort;
  private final boolean descending;
  private final boolean hasGroup;
  private final KeyBuffer line = new KeyBuffer();

  private ConvertedLines(Dialect dialect, Ordering utf8, boolean hasGroup) {
    this.hasGroup = hasGroup;
    Supplier<KeyEncoder> encoders = utf8.encoders();
    this.row = new Utf8Row(dialect);
    this.keys = encoders == null ? null : encoders.get();
    this.lastResort = utf8.coversRecord();
    this.descending = utf8.descending();
  }

  public static Ordering ordering(Dialect dialect, Ordering utf8, boolean hasGroup) {
    return Ordering.ofEncoded(() -> new ConvertedLines(dialect, utf8, hasGroup));
  }

  @Override
  public void encode(byte[] record, int from, int to, KeyBuffer key) {
    row.load(record, from, to);
    key.put(KeyEncoder.SORTED);
    int start = key.length();
    if (keys != null) {
      line.truncate(0);
      line.put(row.bytes(), row.from(), row.to());
      line.put('\n');
      keys.encode(line.bytes(), 0, line.length(), key);
    }
    if (lastResort) {
      key.putText(row.bytes(), row.from(), row.to());
    }
    int groupEnd = hasGroup ? Groups.end(key.bytes(), start, key.length()) : start;
    if (descending) {
      key.invert(start);
    }
    if (hasGroup) {
      key.markGroup(start - 1, groupEnd);
    }
  }
}
