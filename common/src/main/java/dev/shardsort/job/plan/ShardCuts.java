package dev.shardsort.job.plan;

import dev.shardsort.algorithm.run.RunPosition;
import dev.shardsort.algorithm.run.RunSearch;
import dev.shardsort.record.GroupEdges;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where step 4 cut one shard. Entry j of each array tells what lies before block j; arrays, because
 * there is one entry for every shard and bucket.
 *
 * @param offsets where the entry with the block's first record starts
 * @param edges for each cut, the records of the group in which it lies; none if that does not
 *     matter
 * @param inside the cuts that lie among the copies of an entry. Only a splitter's own shard can
 *     have one.
 */
public record ShardCuts(
    int shard,
    long[] records,
    long[] offsets,
    long[] recordBytes,
    List<Inside> inside,
    List<GroupEdges> edges) {
  /** Cut j, among the copies of an entry that ends at an offset. */
  public record Inside(int j, long entryEnd, int copiesBefore, int copiesAfter) {}

  /** Cuts a run after each of these numbers of records. */
  public static ShardCuts of(int shard, RunSearch run, long[] records, List<GroupEdges> edges) {
    ShardCuts cuts =
        new ShardCuts(
            shard,
            records,
            new long[records.length],
            new long[records.length],
            new ArrayList<>(),
            edges);
    for (int j = 1; j < records.length; j++) {
      RunPosition before = run.locate(records[j]);
      cuts.offsets[j] = before.offset();
      cuts.recordBytes[j] = before.recordBytes();
      if (before.records() < records[j]) {
        RunPosition after = run.after(before);
        long recordLength =
            (after.recordBytes() - before.recordBytes()) / (after.records() - before.records());
        int copies = (int) (records[j] - before.records());
        cuts.recordBytes[j] += copies * recordLength;
        cuts.inside.add(
            new Inside(j, after.offset(), copies, (int) (after.records() - records[j])));
      }
    }
    return cuts;
  }

  /** The block between two cuts. */
  public Block block(int from, int to) {
    Inside start = insideAt(from);
    Inside end = records[from] < records[to] ? insideAt(to) : null;
    return new Block(
        shard,
        offsets[from],
        end != null ? end.entryEnd : offsets[to],
        start != null ? start.copiesBefore : 0,
        end != null ? end.copiesAfter : 0);
  }

  private @Nullable Inside insideAt(int j) {
    for (Inside cut : inside) {
      if (cut.j == j) {
        return cut;
      }
    }
    return null;
  }
}
