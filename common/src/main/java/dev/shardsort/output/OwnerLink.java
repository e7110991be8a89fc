package dev.shardsort.output;

import dev.shardsort.s3.S3Name;
import dev.shardsort.support.bytes.ByteSink;
import java.nio.file.Path;

/** How one attempt at a bucket, on a worker, reaches the job's owner and the shared storage. */
public interface OwnerLink extends OutputOwner {
  /**
   * Sends bytes to the owner, who gets them with this position. Finishing waits until they are
   * there.
   */
  ByteSink sendAt(long position);

  /** The output's preamble, which has this size. */
  byte[] preamble(int length);

  /** A file or folder that the owner has made. It fails unless this worker may write there. */
  Path sharedPath(String name);

  /** Takes a part of an output that stays in this worker's own folder. */
  ByteSink createOwnPart(String output, String name);

  /** An object or prefix in S3. It fails unless this worker may write there. */
  S3Name sharedObject(String name);
}
