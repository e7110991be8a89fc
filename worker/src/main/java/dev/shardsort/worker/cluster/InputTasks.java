package dev.shardsort.worker.cluster;

import dev.shardsort.input.Spooler;
import dev.shardsort.job.RangeReader;
import dev.shardsort.manifest.Part;
import dev.shardsort.prefetch.Prefetcher;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.worker.ArchivePiece;
import dev.shardsort.worker.BucketWriter;
import dev.shardsort.worker.InputTask;
import dev.shardsort.worker.TaskResult;

/** Carries out the {@link InputTask input tasks} of one job. */
record InputTasks(
    Spooler spooler,
    Prefetcher prefetcher,
    SharedFiles files,
    UnpackedPieces pieces,
    RemoteInput input,
    BucketWriters outputs) {
  /** The coordinator looks at how each input ends, which this saves it a task for. */
  private static final int TAIL_BYTES = 1 << 13;

  TaskResult perform(InputTask task, long attempt, Cancellation cancellation) {
    if (task instanceof InputTask.Unpack unpack) {
      return unpack(unpack.piece());
    }
    if (task instanceof InputTask.Checksum checksum) {
      return new TaskResult.Numbers(
          new long[] {Part.checksumOf(files.open(checksum.file()), prefetcher, cancellation)});
    }
    if (task instanceof InputTask.ScanInput scan) {
      return new TaskResult.Numbers(
          scan.scan()
              .run(
                  spooler.spec().format(),
                  input.upTo(scan.inputBytes(), cancellation),
                  prefetcher));
    }
    if (task instanceof InputTask.MergeRanges merge) {
      return merge(merge, attempt, cancellation);
    }
    try (ByteSink out = outputs.toCoordinator(attempt, cancellation)) {
      TaskResult result =
          task instanceof InputTask.SelectFirst select
              ? select(select, out, cancellation)
              : send((InputTask.SendUnpacked) task, out);
      out.finish();
      return result;
    }
  }

  private TaskResult unpack(ArchivePiece piece) {
    ByteSource content = pieces.of(piece);
    byte[] tail = new byte[(int) Math.min(TAIL_BYTES, content.length())];
    content.read(content.length() - tail.length, tail, 0, tail.length);
    return new TaskResult.PieceUnpacked(content.length(), tail);
  }

  private TaskResult send(InputTask.SendUnpacked task, ByteSink out) {
    pieces.of(task.piece()).copyTo(task.from(), task.to(), out);
    return new TaskResult.Numbers(new long[0]);
  }

  private TaskResult select(InputTask.SelectFirst task, ByteSink out, Cancellation cancellation) {
    RangeReader.Read read =
        reader(cancellation)
            .select(input.upTo(task.to(), cancellation), task.from(), task.to(), out);
    return new TaskResult.RangesRead(read, TaskResult.Written.IN_PLACE);
  }

  private TaskResult merge(InputTask.MergeRanges task, long attempt, Cancellation cancellation) {
    long[] boundaries = task.boundaries();
    try (BucketWriter output = outputs.open(0, task.offset(), attempt, cancellation)) {
      RangeReader.Read read =
          reader(cancellation)
              .merge(
                  input.upTo(boundaries[boundaries.length - 1], cancellation),
                  boundaries,
                  output.sink());
      return new TaskResult.RangesRead(read, output.deliver());
    }
  }

  private RangeReader reader(Cancellation cancellation) {
    return new RangeReader(
        spooler.spec(), spooler.budget(), spooler.store(), prefetcher, cancellation);
  }
}
