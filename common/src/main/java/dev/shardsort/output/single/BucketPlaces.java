package dev.shardsort.output.single;

import dev.shardsort.SortException;
import dev.shardsort.output.OutputOwner;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Where buckets start in a shared output, when their sizes are known only once they are merged. */
public final class BucketPlaces {
  /** The answer until the sizes of all earlier buckets are known. */
  static final long NOT_YET = -1;

  /** Asks where a bucket of this size starts. */
  public record Place(int bucket, long length, int checksum) implements OutputOwner.Call {}

  private final Map<Integer, Place> sizes = new HashMap<>();
  private final List<Long> starts = new ArrayList<>();

  BucketPlaces(long firstStart) {
    starts.add(firstStart);
  }

  synchronized long place(Place bucket) {
    // Two attempts at a bucket may both write, which does no harm only while they write the same.
    if (!sizes.computeIfAbsent(bucket.bucket(), same -> bucket).equals(bucket)) {
      throw new SortException(
          SortException.Kind.OUTPUT,
          "a bucket was done again by a worker that compresses differently; use --output-dir, or give all workers the same installation");
    }
    for (Place next; (next = sizes.get(starts.size() - 1)) != null; ) {
      starts.add(starts.get(next.bucket()) + next.length());
    }
    return bucket.bucket() < starts.size() ? starts.get(bucket.bucket()) : NOT_YET;
  }
}
