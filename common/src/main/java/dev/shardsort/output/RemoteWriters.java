package dev.shardsort.output;

import dev.shardsort.resources.JobResources;
import dev.shardsort.support.concurrent.Cancellation;

/**
 * What a worker in another process needs to write an output's buckets. It travels with each task.
 */
public interface RemoteWriters {
  RecordWriter open(
      Bucket bucket, OwnerLink owner, JobResources resources, Cancellation cancellation);
}
