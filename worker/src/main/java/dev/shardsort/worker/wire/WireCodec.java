package dev.shardsort.worker.wire;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.io.ByteBufferInput;
import com.esotericsoftware.kryo.io.ByteBufferOutput;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import dev.shardsort.SortException;
import dev.shardsort.algorithm.TaggedKey;
import dev.shardsort.algorithm.TaskTotals;
import dev.shardsort.compress.Compression;
import dev.shardsort.encoding.PlainEncoding;
import dev.shardsort.folders.FolderCall;
import dev.shardsort.folders.Listing;
import dev.shardsort.folders.WorkerParts;
import dev.shardsort.folders.WorkerPath;
import dev.shardsort.input.RunIndex;
import dev.shardsort.input.Scan;
import dev.shardsort.input.SharedFile;
import dev.shardsort.input.flat.RangeSplit;
import dev.shardsort.job.plan.Block;
import dev.shardsort.job.plan.ShardCuts;
import dev.shardsort.job.report.ResourceUsage;
import dev.shardsort.manifest.Manifest;
import dev.shardsort.manifest.Part;
import dev.shardsort.options.CellSyntax;
import dev.shardsort.options.CellType;
import dev.shardsort.options.Dialect;
import dev.shardsort.options.Format;
import dev.shardsort.options.SortColumn;
import dev.shardsort.options.SortOptions;
import dev.shardsort.options.ValueStyle;
import dev.shardsort.output.Bucket;
import dev.shardsort.output.disk.PartFolder;
import dev.shardsort.output.disk.WholePageSink;
import dev.shardsort.output.parts.PartOptions;
import dev.shardsort.output.parts.PartsOutput;
import dev.shardsort.output.s3.BucketUploads;
import dev.shardsort.output.s3.ObjectFile;
import dev.shardsort.output.single.BucketPlaces;
import dev.shardsort.output.single.RemoteFileWriters;
import dev.shardsort.output.single.SingleOutput;
import dev.shardsort.parquet.ParquetRows;
import dev.shardsort.parquet.format.PageCodec;
import dev.shardsort.parquet.read.PageCursor;
import dev.shardsort.parquet.read.ParquetSplit;
import dev.shardsort.parquet.read.RowRange;
import dev.shardsort.parquet.schema.Column;
import dev.shardsort.parquet.schema.ValueType;
import dev.shardsort.parquet.write.ParquetEncoding;
import dev.shardsort.record.Amount;
import dev.shardsort.record.BucketBounds;
import dev.shardsort.record.EvenParts;
import dev.shardsort.record.GroupEdges;
import dev.shardsort.record.ReadStatistics;
import dev.shardsort.record.key.Anomaly;
import dev.shardsort.record.key.ColumnEvidence;
import dev.shardsort.record.key.Findings;
import dev.shardsort.reduce.DoubtfulDuplicates;
import dev.shardsort.s3.PartLayout;
import dev.shardsort.split.RepetitiveSplit;
import dev.shardsort.worker.ArchivePiece;
import dev.shardsort.worker.AttemptReport;
import dev.shardsort.worker.InputTask;
import dev.shardsort.worker.JobSpec;
import dev.shardsort.worker.Task;
import dev.shardsort.worker.TaskResult;
import dev.shardsort.worker.Worker;
import dev.shardsort.worker.WorkerInfo;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/** The Kryo form of messages. Only the classes listed here can be written or read. */
public final class WireCodec {
  /** A class's id is its place in this list, above Kryo's own. The first two never move. */
  static final List<Class<?>> CLASSES =
      List.of(
          Message.JoinRequest.class,
          Message.Refused.class,
          Message.Admitted.class,
          Message.Evicted.class,
          Message.Heartbeat.class,
          Message.Leave.class,
          Message.Fragment.class,
          Message.Request.class,
          Message.Chunk.class,
          Message.Denied.class,
          Rpc.DataPort.class,
          Rpc.Read.class,
          Rpc.WriteOutput.class,
          Rpc.LocateInput.class,
          Rpc.Blocks.class,
          Rpc.Unpacked.class,
          Rpc.Input.class,
          Rpc.Preamble.class,
          Rpc.AskOutput.class,
          Rpc.LocateFolder.class,
          Rpc.AskFolder.class,
          Rpc.FolderPlace.class,
          Rpc.FolderFile.class,
          FolderCall.ListFiles.class,
          FolderCall.FindGrown.class,
          FolderCall.Begin.class,
          FolderCall.Write.class,
          FolderCall.Generate.class,
          FolderCall.ListStaged.class,
          FolderCall.Prepare.class,
          FolderCall.Publish.class,
          FolderCall.Drop.class,
          FolderCall.ListUnfinished.class,
          FolderCall.Unfinished.class,
          FolderCall.Unfinished[].class,
          WorkerPath.class,
          Listing.class,
          Listing.Entry.class,
          Manifest.class,
          WorkerParts.Staging.class,
          Rpc.InputPart.class,
          Rpc.AtCoordinator.class,
          Rpc.InFile.class,
          Rpc.InArchive.class,
          Transfer.Ready.class,
          Transfer.Pull.class,
          Transfer.Push.class,
          Worker.Perform.class,
          Worker.CancelAttempt.class,
          Worker.EndJob.class,
          Worker.Finished.class,
          Task.SortShard.class,
          Task.SampleShards.class,
          Task.SplitShards.class,
          Task.MergeBucket.class,
          Task.SamplePositions.class,
          Task.HeldBlock.class,
          InputTask.Unpack.class,
          InputTask.SendUnpacked.class,
          InputTask.Checksum.class,
          InputTask.ScanInput.class,
          InputTask.IndexRun.class,
          InputTask.SearchRun.class,
          RunIndex.class,
          RunIndex.Mark.class,
          RunIndex.Search.class,
          TaskResult.RunIndexed.class,
          Scan.Boundaries.class,
          Scan.Closed.class,
          Scan.LineCount.class,
          TaskResult.PieceUnpacked.class,
          TaskResult.Numbers.class,
          TaskResult.ShardSorted.class,
          TaskResult.ShardsSampled.class,
          TaskResult.ShardsSplit.class,
          TaskResult.BucketMerged.class,
          TaskResult.BadRecord.class,
          TaskResult.HolderFailed.class,
          TaskResult.Failed.class,
          WorkerInfo.class,
          JobSpec.class,
          AttemptReport.class,
          SharedFile.class,
          ArchivePiece.class,
          PartLayout.class,
          Findings.class,
          Findings.RowWatch.class,
          Dialect.Framing.class,
          Dialect.class,
          Format.class,
          CellSyntax.class,
          CellSyntax.Spacing.class,
          SortColumn.class,
          SortColumn.Role.class,
          CellType.class,
          ValueStyle.class,
          RangeSplit.class,
          RepetitiveSplit.class,
          Amount.class,
          TaskTotals.class,
          Bucket.class,
          BucketBounds.class,
          GroupEdges.class,
          EvenParts.class,
          EvenParts.Range.class,
          RemoteFileWriters.class,
          WholePageSink.Target.class,
          ObjectFile.SharedUpload.class,
          BucketPlaces.Place.class,
          SingleOutput.Written.class,
          PartOptions.class,
          PartsOutput.Writers.class,
          PartsOutput.Written.class,
          PartFolder.SharedFolder.class,
          BucketUploads.SharedPrefix.class,
          BucketUploads.NumberParts.class,
          BucketUploads.BeginPart.class,
          Compression.class,
          Part.class,
          SortOptions.class,
          SortOptions.Choice.class,
          ResourceUsage.class,
          TaggedKey.class,
          Block.class,
          ShardCuts.class,
          ShardCuts.Inside.class,
          DoubtfulDuplicates.class,
          DoubtfulDuplicates.Rows.class,
          ReadStatistics.class,
          ReadStatistics.Count.class,
          Anomaly.class,
          ColumnEvidence.class,
          ColumnEvidence.Seen.class,
          PlainEncoding.class,
          ParquetEncoding.class,
          ParquetEncoding.OutputColumn.class,
          ParquetEncoding.Sorting.class,
          ParquetRows.class,
          ParquetSplit.class,
          RowRange.class,
          RowRange.Group.class,
          RowRange.Span.class,
          RowRange.ColumnMap.class,
          PageCursor.Place.class,
          PageCodec.class,
          Column.class,
          ValueType.class,
          ValueType.Kind.class,
          SortException.Kind.class,
          byte[].class,
          int[].class,
          long[].class,
          String[].class,
          ArrayList.class,
          List.of().getClass(),
          List.of(0).getClass());

  private static final int FIRST_ID = 20;
  private static final int MAX_DEPTH = 16;
  private static final int FIRST_BUFFER_BYTES = 1 << 10;
  private static final Queue<Kryo> IDLE = new ConcurrentLinkedQueue<>();

  private WireCodec() {}

  public static byte[] encode(Object message) {
    Output output = new Output(FIRST_BUFFER_BYTES, -1);
    write(message, output);
    return output.toBytes();
  }

  public static Object decode(byte[] bytes) {
    return read(new Input(bytes));
  }

  static void encode(Object message, ByteBuffer target) {
    write(message, new ByteBufferOutput(target));
  }

  static Object decode(ByteBuffer source) {
    return read(new ByteBufferInput(source));
  }

  /** An instance that threw may be damaged, and so is not put back. */
  private static void write(Object message, Output output) {
    Kryo kryo = borrow();
    kryo.writeClassAndObject(output, message);
    IDLE.add(kryo);
  }

  private static Object read(Input input) {
    Kryo kryo = borrow();
    Object message = kryo.readClassAndObject(input);
    IDLE.add(kryo);
    return message;
  }

  private static Kryo borrow() {
    Kryo kryo = IDLE.poll();
    if (kryo == null) {
      kryo = new Kryo();
      kryo.setRegistrationRequired(true);
      kryo.setMaxDepth(MAX_DEPTH);
      for (int i = 0; i < CLASSES.size(); i++) {
        kryo.register(CLASSES.get(i), FIRST_ID + i);
      }
    }
    return kryo;
  }
}
