package dev.shardsort.output.parts;

import dev.shardsort.manifest.Manifest;
import dev.shardsort.output.OutputOwner;
import dev.shardsort.output.OwnerLink;
import dev.shardsort.resources.JobResources;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.concurrent.Cancellation;
import java.util.List;
import java.util.Optional;

/** Where the parts of an output are kept. None counts before the commit. */
public interface PartStore extends OutputOwner, AutoCloseable {
  /** The full name of a folder, and where other processes may write its parts before the commit. */
  record Shared(String name, SharedStore store) {}

  /** The store, as a worker finds it. */
  interface SharedStore {
    PartSinks bucket(
        int bucket, OwnerLink owner, JobResources resources, Cancellation cancellation);
  }

  /** The folder, if other processes can write parts there. */
  default Optional<Shared> share() {
    return Optional.empty();
  }

  /** Over how many machines the parts should be spread. */
  default int places() {
    return 1;
  }

  /** Says how large the parts that are begun from now on can get. */
  default void expect(long mostBytes) {}

  /** Takes the parts of a bucket. Several buckets may be written at once. */
  default PartSinks bucket(int bucket, Cancellation cancellation) {
    return this::create;
  }

  /** Takes the bytes of a part that follows all others. Those must have been finished. */
  ByteSink create(String name);

  /** Whether nothing shows before the commit. */
  default boolean isAtomic() {
    return true;
  }

  /** Makes the parts of these names the output, under those in the manifest. */
  void commit(List<String> names, Manifest manifest);

  @Override
  void close();
}
