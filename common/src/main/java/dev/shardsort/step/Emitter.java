package dev.shardsort.step;

import dev.shardsort.key.KeyBuffer;
import dev.shardsort.run.CurrentRecord;
import dev.shardsort.run.Cursor;
import dev.shardsort.run.EntrySink;
import dev.shardsort.storage.ByteSource;
import dev.shardsort.storage.ByteWriter;
import dev.shardsort.storage.Cancellation;
import dev.shardsort.storage.PageStore;
import dev.shardsort.storage.Tape;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Writes records that come in order, as an {@link Emission} asks, and counts all that came. */
public final class Emitter implements EntrySink {
  private final Recipe recipe;
  private final Emission emission;
  private final ByteWriter out;
  private final PageStore store;
  private long records;
  private long recordBytes;
  private long emitted;

  // A count is written before its record, so the first record of a key waits here until the last.
  private final KeyBuffer held = new KeyBuffer();
  private @Nullable Tape heldOnTape;
  private long heldCount;

  public Emitter(Recipe recipe, Emission emission, ByteWriter out, PageStore store) {
    this.recipe = recipe;
    this.emission = emission;
    this.out = out;
    this.store = store;
  }

  @Override
  public void accept(Cursor entry, boolean repeatsKey) {
    add(entry, repeatsKey);
  }

  /** Takes the next record. */
  public void add(CurrentRecord record, boolean repeatsKey) {
    records++;
    recordBytes += record.recordLength();
    if (repeatsKey && emission.onePerKey()) {
      heldCount += heldCount > 0 ? 1 : 0;
    } else if (emission.counts()) {
      release();
      hold(record);
    } else if (emitted++ < emission.limit()) {
      record.writeRecord(out);
    }
  }

  /** Whether no further record can change the output. */
  public boolean isSatisfied() {
    return emitted >= emission.limit() && heldCount == 0;
  }

  /** Finishes the output, and returns what came in. */
  public Merge.Totals finish() {
    release();
    out.finish();
    return new Merge.Totals(records, recordBytes);
  }

  private void hold(CurrentRecord record) {
    if (emitted++ >= emission.limit()) {
      return;
    }
    heldCount = 1;
    if (record.recordLength() <= PageStore.PAGE_BYTES) {
      held.truncate(0);
      record.writeRecord((bytes, offset, length) -> held.put(bytes, offset, offset + length));
    } else {
      heldOnTape = new Tape(store);
      ByteWriter writer = heldOnTape.writer(new Cancellation());
      record.writeRecord(writer);
      writer.finish();
    }
  }

  private void release() {
    if (heldCount == 0) {
      return;
    }
    ByteSource record =
        heldOnTape != null ? heldOnTape : ByteSource.of(Arrays.copyOf(held.bytes(), held.length()));
    recipe.format().writeCounted(heldCount, record, out);
    heldCount = 0;
    if (heldOnTape != null) {
      heldOnTape.close();
      heldOnTape = null;
    }
  }
}
