package dev.shardsort.output;

import dev.shardsort.manifest.Manifest;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.concurrent.Cancellation;
import java.util.List;
import java.util.Optional;

/** Where the parts of an output are kept. None counts before the commit. */
public interface PartStore extends AutoCloseable {
  /** The full name of a folder, and where other processes may write its parts before the commit. */
  record Shared(String target, Staging staging) {}

  /** The folder, if other processes can write parts there. */
  default Optional<Shared> sharedFolder() {
    return Optional.empty();
  }

  /** What other processes must ask before they upload a part, if the folder is in S3. */
  default Optional<BucketUploads.Owner> uploads() {
    return Optional.empty();
  }

  /** Says how large the parts that are begun from now on can get. */
  default void expect(long mostBytes) {}

  /** Takes the parts of a bucket. Several buckets may be written at once. */
  default PartSinks bucket(int bucket, Cancellation cancellation) {
    return this::create;
  }

  /** Takes the bytes of a part that follows all others. Those must have been finished. */
  ByteSink create(String name);

  /** Makes the parts of these names the output, under those in the manifest. */
  void commit(List<String> names, Manifest manifest);

  @Override
  void close();
}
