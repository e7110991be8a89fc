package dev.shardsort.objects;

import dev.shardsort.Codec;
import dev.shardsort.KeyWriter;
import dev.shardsort.algorithm.baseline.BatchSort;
import dev.shardsort.algorithm.run.LoserTree;
import dev.shardsort.algorithm.run.RunSearch;
import dev.shardsort.algorithm.run.RunSlice;
import dev.shardsort.algorithm.run.SortedKeys;
import dev.shardsort.record.SortedRecord;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** Orders objects by a comparator. Whatever that answers, each object comes out once. */
record ComparatorOrder<T>(Codec<T> codec, Comparator<? super T> keyOrder)
    implements ObjectOrder<T, T> {
  @Override
  public boolean comparesObjects() {
    return true;
  }

  @Override
  public void writeKey(T object, KeyWriter key) {}

  @Override
  public BatchSort baseline(List<T> objects) {
    return BatchSort.inOrderOf((a, b) -> keyOrder.compare(objects.get(a), objects.get(b)));
  }

  @Override
  public SortedKeys<T> keysOf(RunSearch run) {
    Decoder<T> decoder = new Decoder<>(codec);
    return new SortedKeys<>() {
      @Override
      public long size() {
        return run.size();
      }

      @Override
      public T keyAt(long position) {
        return decoder.decode(run.recordAt(position));
      }

      @Override
      public long countBefore(T key, boolean orEqual) {
        int bound = orEqual ? 1 : 0;
        return run.countLeading(record -> keyOrder.compare(decoder.decode(record), key) < bound);
      }
    };
  }

  @Override
  public Merged<T> merge(List<RunSlice> slices) {
    return new Tournament<>(slices, new Decoder<>(codec), keyOrder);
  }

  /** A tree of losers over each slice's next object. Of equal ones, the earlier slice's wins. */
  private static final class Tournament<T> implements Merged<T> {
    private final Decoder<T> decoder;
    private final Comparator<? super T> order;
    private final LoserTree[] slices;
    private final List<T> heads;
    private final boolean[] ended;
    private final int[] losers;
    private int winner = -1;

    Tournament(List<RunSlice> all, Decoder<T> decoder, Comparator<? super T> order) {
      this.decoder = decoder;
      this.order = order;
      this.slices =
          all.stream()
              .map(
                  slice ->
                      new LoserTree(List.of(slice), ORDERING, /* trustsOrder= */ true, bytes -> {}))
              .toArray(LoserTree[]::new);
      this.heads = new ArrayList<>(Collections.nCopies(slices.length, null));
      this.ended = new boolean[slices.length];
      this.losers = new int[slices.length];
    }

    @Override
    public boolean next() {
      if (slices.length == 0) {
        return false;
      }
      if (winner < 0) {
        winner = build(1);
      } else if (!ended[winner]) {
        int way = advance(winner);
        for (int node = (way + slices.length) >>> 1; node > 0; node >>>= 1) {
          way = play(node, way);
        }
        winner = way;
      }
      return !ended[winner];
    }

    @Override
    public SortedRecord record() {
      return slices[winner].record();
    }

    @Override
    public T object() {
      return heads.get(winner);
    }

    /** Plays the first matches below a node and returns their winner. Leaves follow the nodes. */
    private int build(int node) {
      if (node >= slices.length) {
        return advance(node - slices.length);
      }
      losers[node] = build(2 * node);
      return play(node, build(2 * node + 1));
    }

    private int advance(int way) {
      ended[way] = !slices[way].next();
      if (!ended[way]) {
        heads.set(way, decoder.decode(slices[way].record()));
      }
      return way;
    }

    /** Leaves the loser at the node, and returns the winner. */
    private int play(int node, int challenger) {
      int earlier = Math.min(losers[node], challenger);
      int later = Math.max(losers[node], challenger);
      boolean earlierWins =
          ended[later]
              || (!ended[earlier] && order.compare(heads.get(earlier), heads.get(later)) <= 0);
      losers[node] = earlierWins ? later : earlier;
      return earlierWins ? earlier : later;
    }
  }
}
