package dev.shardsort.input.flat;

import static java.util.Objects.requireNonNull;

import dev.shardsort.input.InputWorkers;
import dev.shardsort.input.Source;
import dev.shardsort.input.SplitConsumer;
import dev.shardsort.input.SplitSource;
import dev.shardsort.record.ReadStatistics;
import dev.shardsort.record.RecordBatch;
import dev.shardsort.record.SortSpec;
import dev.shardsort.split.BatchBuffer;
import dev.shardsort.split.InputBytes;
import dev.shardsort.split.InputSplit;
import dev.shardsort.split.SplitReader;
import dev.shardsort.support.bytes.ByteSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/**
 * Inputs that this process reads as they come, so that pipes and archives are never stored. That
 * suits a merge, and a sort that keeps only a few records.
 */
final class StreamSplits implements SplitSource {

  private final FlatInput input;
  private final Map<Long, String> anomalyPlaces = new ConcurrentHashMap<>();

  StreamSplits(FlatInput input) {
    this.input = input;
  }

  /** All sources make one split. */
  @Override
  public void split(Optional<InputWorkers> workers, SplitConsumer splits) {
    input.verifyParts(Optional.empty());
    splits.accept(
        new Split(input.detected().sources(), 0, InputSplit.Opening.ANY_TIME, anomalyPlaces));
  }

  @Override
  public List<InputSplit> eachInput(Optional<InputWorkers> workers) {
    input.verifyParts(Optional.empty());
    List<InputSplit> splits = new ArrayList<>();
    for (Source source : input.detected().sources()) {
      splits.add(
          new Split(
              List.of(source),
              splits.size() * RecordBatch.PLACES_PER_INPUT,
              input.mergeGroups().opening(splits.size()),
              anomalyPlaces));
    }
    return splits;
  }

  @Override
  public OptionalLong recordBytes() {
    return OptionalLong.empty();
  }

  @Override
  public ByteSource forRange(long from, long to) {
    throw new IllegalStateException("a stream has no ranges");
  }

  @Override
  public Optional<ByteSource> sharedBytes() {
    return Optional.empty();
  }

  @Override
  public String describe(long place) {
    return requireNonNull(anomalyPlaces.get(place));
  }

  /** A reader sees that its file has grown, and leaves out the half line. */
  @Override
  public Optional<String> tornInput() {
    return Optional.empty();
  }

  @Override
  public void checkAccountedFor(ReadStatistics read) {
    input.detected().checkAccountedFor(read, /* withheldBytes= */ 0);
  }

  private record Split(
      List<Source> sources, long place, Opening opening, Map<Long, String> anomalyPlaces)
      implements InputSplit {

    @Override
    public SplitReader open(SortSpec spec, InputBytes unused) {
      return new SplitReader() {
        private StreamReader current = new StreamReader(sources.get(0), spec, place, anomalyPlaces);
        private ReadStatistics ofEarlier = ReadStatistics.NONE;
        private int next = 1;

        @Override
        public boolean read(BatchBuffer buffer, Consumer<RecordBatch> consumer) {
          while (!current.read(buffer, consumer)) {
            if (next == sources.size()) {
              return false;
            }
            current.close();
            ofEarlier = statistics();
            long line = current.line;
            current = new StreamReader(sources.get(next++), spec, current.end(), anomalyPlaces);
            current.line = line;
          }
          return true;
        }

        @Override
        public ReadStatistics statistics() {
          return ofEarlier.plus(current.statistics());
        }

        @Override
        public void close() {
          current.close();
        }
      };
    }
  }
}
