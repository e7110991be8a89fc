package dev.shardsort.worker.cluster;

import dev.shardsort.manifest.Part;
import dev.shardsort.output.OwnerLink;
import dev.shardsort.prefetch.Prefetcher;
import dev.shardsort.record.format.RecordFormat;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.worker.ArchivePiece;
import dev.shardsort.worker.InputTask;
import dev.shardsort.worker.TaskResult;

/** Carries out the {@link InputTask input tasks} of one job. */
record InputTasks(
    RecordFormat format,
    Prefetcher prefetcher,
    SharedFiles files,
    UnpackedPieces pieces,
    RemoteInput input) {
  /** The coordinator looks at how each input ends, which this saves it a task for. */
  private static final int TAIL_BYTES = 1 << 13;

  TaskResult perform(InputTask task, OwnerLink coordinator, Cancellation cancellation) {
    if (task instanceof InputTask.Unpack unpack) {
      return unpack(unpack.piece());
    }
    if (task instanceof InputTask.Checksum checksum) {
      return new TaskResult.Numbers(
          new long[] {Part.checksumOf(files.open(checksum.file()), prefetcher, cancellation)});
    }
    if (task instanceof InputTask.ScanInput scan) {
      return new TaskResult.Numbers(
          scan.scan().run(format, input.upTo(scan.inputBytes(), cancellation), prefetcher));
    }
    return send((InputTask.SendUnpacked) task, coordinator.sendAt(0));
  }

  private TaskResult unpack(ArchivePiece piece) {
    ByteSource content = pieces.of(piece);
    byte[] tail = new byte[(int) Math.min(TAIL_BYTES, content.length())];
    content.read(content.length() - tail.length, tail, 0, tail.length);
    return new TaskResult.PieceUnpacked(content.length(), tail);
  }

  private TaskResult send(InputTask.SendUnpacked task, ByteSink out) {
    pieces.of(task.piece()).copyTo(task.from(), task.to(), out);
    out.finish();
    return new TaskResult.Numbers(new long[0]);
  }
}
