package dev.shardsort.coordinator.cluster;

import dev.shardsort.SortException;
import dev.shardsort.worker.wire.Rpc;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Where buckets start in a shared output, when their sizes are known only once they are merged. */
final class BucketPlaces {
  private final Map<Integer, Rpc.PlaceBucket> sizes = new HashMap<>();
  private final List<Long> starts = new ArrayList<>();

  BucketPlaces(long firstStart) {
    starts.add(firstStart);
  }

  synchronized long place(Rpc.PlaceBucket bucket) {
    // Two attempts at a bucket may both write, which does no harm only while they write the same.
    if (!sizes.computeIfAbsent(bucket.bucket(), same -> bucket).equals(bucket)) {
      throw new SortException(
          SortException.Kind.OUTPUT,
          "a bucket was done again by a worker that compresses differently; use --output-dir, or give all workers the same installation");
    }
    for (Rpc.PlaceBucket next; (next = sizes.get(starts.size() - 1)) != null; ) {
      starts.add(starts.get(next.bucket()) + next.length());
    }
    return bucket.bucket() < starts.size() ? starts.get(bucket.bucket()) : Rpc.PlaceBucket.NOT_YET;
  }
}
