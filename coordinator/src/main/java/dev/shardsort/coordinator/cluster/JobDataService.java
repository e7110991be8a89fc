package dev.shardsort.coordinator.cluster;

import dev.shardsort.SortException;
import dev.shardsort.input.InputFile;
import dev.shardsort.input.JobInput;
import dev.shardsort.job.OpenedJob;
import dev.shardsort.storage.Tape;
import dev.shardsort.support.bytes.ByteWriter;
import dev.shardsort.support.posix.FileNames;
import dev.shardsort.worker.wire.Rpc;
import dev.shardsort.worker.wire.WireCodec;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;

/**
 * What workers read and write at the coordinator during one job. Each attempt's output is kept
 * apart, so nothing that an abandoned attempt sends can reach the result.
 */
final class JobDataService {
  private static final byte[] ACKNOWLEDGEMENT = new byte[0];

  private final OpenedJob job;
  private final Map<Long, NavigableMap<Long, Tape>> outputs = new HashMap<>();
  private final Set<Long> taken = new HashSet<>();

  JobDataService(OpenedJob job) {
    this.job = job;
  }

  byte[] answer(Rpc call) {
    try {
      if (call instanceof Rpc.ReadInput read) {
        byte[] bytes = new byte[Math.min(read.length(), Rpc.CHUNK_BYTES)];
        job.input().read(read.position(), bytes, 0, bytes.length);
        return bytes;
      }
      if (call instanceof Rpc.LocateInput locate) {
        return WireCodec.encode(locate(locate.position()));
      }
      keep((Rpc.WriteOutput) call);
      return ACKNOWLEDGEMENT;
    } catch (SortException e) {
      // Trouble with this node's disk must not be taken for the calling worker's.
      boolean ownDisk = e.kind() == SortException.Kind.STORAGE;
      throw ownDisk
          ? new SortException(SortException.Kind.OUTPUT, "coordinator: " + e.getMessage(), e)
          : e;
    }
  }

  /** Hands over an attempt's output, by its position. The caller frees the tapes. */
  synchronized NavigableMap<Long, Tape> take(long attempt) {
    taken.add(attempt);
    return Objects.requireNonNullElseGet(outputs.remove(attempt), TreeMap::new);
  }

  private Rpc.InputPart locate(long position) {
    JobInput.Part part = job.input().partAt(position);
    if (!(part.bytes() instanceof InputFile file)) {
      return new Rpc.InputPart(part.start(), part.length(), null);
    }
    try {
      // The real path, since /dev/stdin, for one, is another file in each process.
      Path path = file.path().toRealPath();
      Rpc.SharedFile shared =
          new Rpc.SharedFile(
              path.toString(),
              part.skip(),
              file.length(),
              file.modifiedMillis(),
              file.fingerprint());
      return new Rpc.InputPart(part.start(), part.length(), FileNames.isText(path) ? shared : null);
    } catch (IOException e) {
      throw SortException.io(SortException.Kind.INPUT, "cannot read " + file.name(), e);
    }
  }

  private void keep(Rpc.WriteOutput write) {
    Tape tape = new Tape(job.store());
    ByteWriter writer = tape.writer(job.cancellation());
    writer.write(write.bytes(), 0, write.bytes().length);
    writer.finish();
    if (!add(write, tape)) {
      tape.close();
    }
  }

  /** False for a chunk that has come before. */
  private synchronized boolean add(Rpc.WriteOutput write, Tape tape) {
    return !taken.contains(write.attempt())
        && outputs
                .computeIfAbsent(write.attempt(), attempt -> new TreeMap<>())
                .putIfAbsent(write.position(), tape)
            == null;
  }
}
