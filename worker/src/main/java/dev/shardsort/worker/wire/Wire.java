package dev.shardsort.worker.wire;

import dev.shardsort.SortException;
import dev.shardsort.worker.WorkerInfo;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** Every message that Akka carries between our nodes. A node is named by its {@link NodeName}. */
public sealed interface Wire {
  /** Small messages about who is in the cluster. They never wait behind blocks. */
  sealed interface Presence extends Wire {}

  /** Messages to a node's {@link Link}, on the large-message lane. */
  sealed interface Traffic extends Wire {}

  /**
   * A worker asks to come in. This and {@link Refused} never change, so any two versions can part.
   */
  record Knock(String worker, String version) implements Presence {}

  /** The coordinator will never take this worker. */
  record Refused(String reason) implements Presence {}

  /** The coordinator's answer to a knock and to every heartbeat of a worker that it counts on. */
  record Admitted() implements Presence {}

  /** The coordinator has given this worker up, or was restarted. It must knock under a new name. */
  record Dismissed(String worker) implements Presence {}

  /** A worker is alive, holds the job with this id, if any, and takes this much memory. */
  record Heartbeat(WorkerInfo worker, @Nullable String jobId, long residentBytes)
      implements Presence {}

  /** A worker is stopping. */
  record Goodbye(String worker) implements Presence {}

  /** Part of a task or a result, which may be larger than a frame. */
  record Fragment(String sender, long message, int index, int count, byte[] bytes)
      implements Traffic {}

  /** A numbered call. It is sent again, under the same number, until it is answered. */
  record Request(String sender, long number, String jobId, Call call) implements Traffic {}

  /** The answer to a request. */
  record Chunk(long number, byte[] bytes, int checksum) implements Traffic {}

  /** A request that cannot be answered. */
  record Denied(long number, SortException.Kind kind, String message) implements Traffic {}

  /** The checksum of a chunk. */
  static int checksum(byte[] bytes) {
    CRC32C crc = new CRC32C();
    crc.update(bytes);
    return (int) crc.getValue();
  }
}
