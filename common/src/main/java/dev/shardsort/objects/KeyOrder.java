package dev.shardsort.objects;

import dev.shardsort.Baseline;
import dev.shardsort.Codec;
import dev.shardsort.KeyWriter;
import dev.shardsort.SortKey;
import dev.shardsort.algorithm.baseline.BatchSort;
import dev.shardsort.algorithm.run.LoserTree;
import dev.shardsort.algorithm.run.RunSearch;
import dev.shardsort.algorithm.run.RunSlice;
import dev.shardsort.algorithm.run.SortedKeys;
import dev.shardsort.record.SortedRecord;
import java.util.Comparator;
import java.util.List;

/** Orders objects by keys of bytes, with the sort and the merge that files have. */
record KeyOrder<T>(Codec<T> codec, SortKey<? super T> key, Baseline shardSort)
    implements ObjectOrder<T, byte[]> {
  @Override
  public boolean comparesObjects() {
    return false;
  }

  @Override
  public void writeKey(T object, KeyWriter writer) {
    key.write(object, writer);
  }

  @Override
  public BatchSort baseline(List<T> objects) {
    return BatchSort.of(shardSort);
  }

  @Override
  public SortedKeys<byte[]> keysOf(RunSearch run) {
    return run;
  }

  @Override
  public Comparator<byte[]> keyOrder() {
    return ORDERING::compare;
  }

  @Override
  public Merged<T> merge(List<RunSlice> slices) {
    LoserTree tree = new LoserTree(slices, ORDERING, /* trustsOrder= */ true, bytes -> {});
    Decoder<T> decoder = new Decoder<>(codec);
    return new Merged<>() {
      @Override
      public boolean next() {
        return tree.next();
      }

      @Override
      public SortedRecord record() {
        return tree.record();
      }

      @Override
      public T object() {
        return decoder.decode(tree.record());
      }
    };
  }
}
