package dev.shardsort.worker.wire;

import dev.shardsort.SortException;
import dev.shardsort.worker.WorkerInfo;
import java.util.List;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** Every message that Akka carries between our nodes. A node is named by its {@link NodeName}. */
public sealed interface Message {
  /** Small messages about who is in the cluster. They never wait behind blocks. */
  sealed interface Membership extends Message {}

  /** Messages to a node's {@link Transport}, on the large-message lane. */
  sealed interface Data extends Message {}

  /**
   * A worker asks to come in. This and {@link Refused} never change, so any two versions can part.
   */
  record JoinRequest(String worker, String version) implements Membership {}

  /** The coordinator will never take this worker. */
  record Refused(String reason) implements Membership {}

  /**
   * The coordinator's answer to a join request and to every heartbeat of a worker that it counts
   * on.
   */
  record Admitted() implements Membership {}

  /** The coordinator has given this worker up, or was restarted. It must join under a new name. */
  record Evicted(String worker) implements Membership {}

  /**
   * A worker is alive, holds the jobs with these ids, and takes this much memory.
   *
   * @param trouble why it should get no task, if it should not
   */
  record Heartbeat(
      WorkerInfo worker, List<String> jobIds, long residentBytes, @Nullable String trouble)
      implements Membership {}

  /** A worker is stopping. */
  record Leave(String worker) implements Membership {}

  /** Part of a task or a result, which may be larger than a frame. */
  record Fragment(String sender, long message, int index, int count, byte[] bytes)
      implements Data {}

  /** A numbered call. It is sent again, under the same number, until it is answered. */
  record Request(String sender, long number, String jobId, Rpc call) implements Data {}

  /** The answer to a request. */
  record Chunk(long number, byte[] bytes, int checksum) implements Data {}

  /** A request that cannot be answered. */
  record Denied(long number, SortException.Kind kind, String message) implements Data {}

  /** The checksum of a chunk. */
  static int checksum(byte[] bytes) {
    CRC32C crc = new CRC32C();
    crc.update(bytes);
    return (int) crc.getValue();
  }
}
