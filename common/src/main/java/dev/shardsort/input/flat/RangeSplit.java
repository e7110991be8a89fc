package dev.shardsort.input.flat;

import dev.shardsort.record.ReadStatistics;
import dev.shardsort.record.RecordBatch;
import dev.shardsort.record.SortSpec;
import dev.shardsort.record.format.BadRecordException;
import dev.shardsort.split.BatchBuffer;
import dev.shardsort.split.InputBytes;
import dev.shardsort.split.InputSplit;
import dev.shardsort.split.SplitReader;
import dev.shardsort.storage.PageStore;
import dev.shardsort.support.bytes.ByteSource;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The whole records in a range of the {@link JoinedInput}. A record's place is its position there.
 *
 * @param firstLine the lines before it, if positions are lines
 * @param breaks the starts of files whose first lines would else be taken for the end of the record
 *     before them
 */
public record RangeSplit(
    long from, long to, List<Long> breaks, @Nullable String holder, long firstLine)
    implements InputSplit {
  public RangeSplit(long from, long to, List<Long> breaks, @Nullable String holder) {
    this(from, to, breaks, holder, 0);
  }

  @Override
  public SplitReader open(SortSpec spec, InputBytes input) {
    return new Reader(spec, input.forRange(from, to));
  }

  private final class Reader extends FlatReader {
    private final ByteSource input;
    private int breaksPassed;

    Reader(SortSpec spec, ByteSource input) {
      super(spec, from);
      this.input = input;
      this.line = firstLine;
    }

    @Override
    public boolean read(BatchBuffer buffer, Consumer<RecordBatch> consumer) {
      while (!super.read(buffer, consumer)) {
        if (breaksPassed == breaks.size()) {
          return false;
        }
        breaksPassed++;
      }
      return true;
    }

    @Override
    long remainingBytes() {
      return (breaksPassed < breaks.size() ? breaks.get(breaksPassed) : to) - start - filled;
    }

    @Override
    boolean readBytes(int length) {
      if (length > 0) {
        input.read(start + filled, bytes, filled, length);
        filled += length;
      }
      return length > 0;
    }

    @Override
    boolean canReread() {
      return true;
    }

    /**
     * Frees what has been read, except the first record with each anomaly, whose line may have to
     * be counted.
     */
    @Override
    void passed(int batchFrom, ReadStatistics ofBatch) {
      if (spec.pass().samples() && spec.format().headerBytes() == 0) {
        // The next pass reads the input again.
        return;
      }
      long freed = Math.max(from, start + batchFrom - PageStore.PAGE_BYTES);
      for (ReadStatistics.Count found : statistics.plus(ofBatch).anomalies()) {
        if (found.first() >= freed) {
          input.discard(freed, found.first());
          freed = found.first() + 1;
        }
      }
      input.discard(freed, start + framed);
    }

    @Override
    RuntimeException problem(int at, String problem) {
      return new BadRecordException(start + at, problem);
    }

    @Override
    String whyCutOff() {
      return "the input changed while it was being sorted";
    }
  }
}
