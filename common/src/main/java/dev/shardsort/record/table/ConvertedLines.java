package dev.shardsort.record.table;

import dev.shardsort.options.Dialect;
import dev.shardsort.record.key.KeyBuffer;
import dev.shardsort.record.key.KeyEncoder;
import dev.shardsort.record.key.Ordering;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Plain lines in another encoding than UTF-8, ordered as they would be in UTF-8. */
public final class ConvertedLines implements KeyEncoder {
  private final Utf8Row row;
  private final @Nullable KeyEncoder keys;
  private final boolean lastResort;
  private final KeyBuffer line = new KeyBuffer();

  private ConvertedLines(Dialect dialect, Ordering utf8) {
    Supplier<KeyEncoder> encoders = utf8.encoders();
    this.row = new Utf8Row(dialect);
    this.keys = encoders == null ? null : encoders.get();
    this.lastResort = utf8.coversRecord();
  }

  public static Ordering ordering(Dialect dialect, Ordering utf8) {
    return Ordering.ofEncoded(() -> new ConvertedLines(dialect, utf8), utf8.descending());
  }

  @Override
  public void encode(byte[] record, int from, int to, KeyBuffer key) {
    row.load(record, from, to);
    if (keys != null) {
      line.truncate(0);
      line.put(row.bytes(), row.from(), row.to());
      line.put('\n');
      keys.encode(line.bytes(), 0, line.length(), key);
    }
    if (lastResort) {
      key.putText(row.bytes(), row.from(), row.to());
    }
  }
}
