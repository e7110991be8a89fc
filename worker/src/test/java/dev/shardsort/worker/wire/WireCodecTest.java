package dev.shardsort.worker.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.esotericsoftware.kryo.KryoException;
import dev.shardsort.SortException;
import dev.shardsort.algorithm.TaggedKey;
import dev.shardsort.algorithm.TaskTotals;
import dev.shardsort.compress.Compression;
import dev.shardsort.encoding.PlainEncoding;
import dev.shardsort.folders.FolderCall;
import dev.shardsort.input.RunIndex;
import dev.shardsort.input.Scan;
import dev.shardsort.input.SharedFile;
import dev.shardsort.input.flat.RangeSplit;
import dev.shardsort.job.plan.Block;
import dev.shardsort.job.plan.ShardCuts;
import dev.shardsort.job.report.ResourceUsage;
import dev.shardsort.manifest.Part;
import dev.shardsort.options.CellType;
import dev.shardsort.options.Dialect;
import dev.shardsort.options.Format;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortColumn;
import dev.shardsort.options.SortOptions;
import dev.shardsort.options.ValueStyle;
import dev.shardsort.output.Bucket;
import dev.shardsort.output.RemoteWriters;
import dev.shardsort.output.disk.PartFolder;
import dev.shardsort.output.disk.WholePageSink;
import dev.shardsort.output.parts.PartOptions;
import dev.shardsort.output.parts.PartsOutput;
import dev.shardsort.output.s3.BucketUploads;
import dev.shardsort.output.s3.ObjectFile;
import dev.shardsort.output.single.BucketPlaces;
import dev.shardsort.output.single.RemoteFileWriters;
import dev.shardsort.output.single.SingleOutput;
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
import java.lang.reflect.Modifier;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class WireCodecTest {
  private static final byte[] BYTES = {1, -2, 3};
  private static final Block BLOCK = new Block(1, 1L << 40, 1L << 41, 2, 3);
  private static final List<TaggedKey<byte[]>> KEYS =
      new ArrayList<>(List.of(new TaggedKey<>(BYTES, 2, 1L << 33)));
  private static final JobSpec JOB =
      new JobSpec(
          "job",
          SortOptions.DEFAULTS.with(Settings.SHARDS, 3),
          new Findings(
              Dialect.ofLines(Format.CSV, ISO_8859_1, "\r\n"),
              List.of(SortColumn.reading(CellType.NUM, ValueStyle.DECIMAL_COMMA, "kg")),
              new Findings.RowWatch("a,b", 9, true)),
          1);
  private static final SharedFile FILE = new SharedFile("in", 7, "11 13");
  private static final ArchivePiece PIECE = new ArchivePiece("in.gz", Compression.GZIP, FILE, 1, 5);
  private static final PartOptions PARTS = new PartOptions(9, 2, true, ".xz", Compression.XZ);
  private static final ParquetEncoding PARQUET =
      new ParquetEncoding(
          List.of(
              new ParquetEncoding.OutputColumn(
                  new Column(
                      List.of("a", "b"),
                      6,
                      new ValueType(ValueType.Kind.STRING, 0, true, 0),
                      2,
                      1,
                      List.of(BYTES),
                      true),
                  0,
                  PageCodec.ZSTD,
                  true)),
          100,
          List.of(new ParquetEncoding.Sorting(0, true)),
          List.of(BYTES),
          List.of());
  private static final Amount AMOUNT = new Amount(1L << 33, 7);
  private static final TaskTotals TOTALS =
      new TaskTotals(
          new ReadStatistics(
              AMOUNT,
              5,
              false,
              List.of(0, 2),
              List.of(new ReadStatistics.Count(Anomaly.MISALIGNED, 3, 4)),
              List.of(
                  new ColumnEvidence(
                      List.of(new ColumnEvidence.Seen(5, "x", true)), List.of(), List.of()))),
          AMOUNT,
          AMOUNT,
          new DoubtfulDuplicates(
              new DoubtfulDuplicates.Rows(3, "a"), new DoubtfulDuplicates.Rows(4, "b")));

  private static final ParquetSplit ROWS =
      new ParquetSplit(
          List.of(
              new RowRange(
                  new RowRange.Group(
                      1,
                      2,
                      3,
                      4,
                      new RowRange.Span(5, 6),
                      new RowRange.Span(7, 8),
                      new RowRange.ColumnMap(2, new int[] {1, -1}, BYTES, List.of(BYTES))),
                  0,
                  2,
                  List.of(new PageCursor.Place(1, 2, 3)))),
          9,
          null);

  static List<Object> messages() {
    List<Object> all =
        new ArrayList<>(
            List.of(
                new Message.JoinRequest("host:1/a", "1.0"),
                new Message.Refused("nö"),
                new Message.Admitted(),
                new Message.Evicted("host:1/a"),
                new Message.Heartbeat(
                    new WorkerInfo("host:1/a", 7, 2, 1L << 35, 1, "disk-1"),
                    List.of("job"),
                    5,
                    "disk full"),
                new Message.Leave("host:1/a"),
                new Message.Fragment("host:1", -5, 0, 2, BYTES),
                new Message.Chunk(9, BYTES, -1),
                new Message.Denied(9, SortException.Kind.STORAGE, "full"),
                new Rpc.InputPart(0, 5, new Rpc.AtCoordinator(), 0),
                new Rpc.InputPart(0, 5, new Rpc.InFile(FILE), 2),
                new Rpc.InputPart(0, 5, new Rpc.InArchive(PIECE, null), 2),
                new Transfer.Ready(),
                new Transfer.Pull("job", new Rpc.Read(new Rpc.Preamble(), 0, 1), true),
                new Transfer.Push("job", 1, 2, 3),
                new Worker.CancelAttempt("job", 4),
                new Worker.EndJob("job")));
    Stream.of(
            new Rpc.DataPort(),
            new Rpc.AskOutput(new BucketUploads.NumberParts(1, 2)),
            new Rpc.AskOutput(new BucketUploads.BeginPart("bucket-1-0", 2)),
            new Rpc.Read(new Rpc.Blocks(List.of(BLOCK, BLOCK, BLOCK)), 0, 9),
            new Rpc.Read(new Rpc.Input(), 1L << 40, 1L << 41),
            new Rpc.Read(new Rpc.Unpacked(PIECE), 0, 9),
            new Rpc.AskOutput(new BucketPlaces.Place(1, 2, 3)),
            new Rpc.LocateInput(3),
            new Rpc.LocateFolder("disk-1"),
            new Rpc.AskFolder(new FolderCall.FindGrown(List.of(FILE))),
            new Rpc.Read(new Rpc.FolderFile(FILE), 0, 9),
            new Rpc.WriteOutput(1, 2, BYTES, 3))
        .forEach(call -> all.add(new Message.Request("host:1", 8, "job", call)));
    Stream.of(
            new InputTask.Unpack(PIECE),
            new InputTask.SendUnpacked(PIECE, 1, 2),
            new InputTask.Checksum(FILE),
            new InputTask.ScanInput(new Scan.Boundaries(new long[] {0, 3}, -1), 9),
            new InputTask.IndexRun(0, 9),
            new InputTask.SearchRun(List.of(new RunIndex.Search(0, 9, BYTES))),
            new InputTask.ScanInput(new Scan.Closed(0, 9), 9),
            new InputTask.ScanInput(new Scan.LineCount(0, 9), 9),
            new Task.SortShard(1, new RangeSplit(2, 3, List.of(), "host:1/a")),
            new Task.SortShard(1, ROWS),
            new Task.SampleShards(List.of(new Task.SamplePositions(1, new long[] {4, 5})), 99),
            new Task.SplitShards(List.of(1, 2), KEYS, 2),
            merge(
                new RemoteFileWriters(
                    new PlainEncoding(), new WholePageSink.Target("out"), Compression.XZ, 7, true)),
            merge(
                new RemoteFileWriters(
                    PARQUET,
                    new ObjectFile.SharedUpload("s3://b/out", "id", PartLayout.UNKNOWN_SIZE),
                    null,
                    0,
                    false)),
            merge(new PartsOutput.Writers(PARTS, 7, PARQUET, new PartFolder.SharedFolder("out"))),
            merge(
                new PartsOutput.Writers(
                    PARTS,
                    7,
                    new PlainEncoding(),
                    new BucketUploads.SharedPrefix("s3://b/", PARTS, PartLayout.UNKNOWN_SIZE))))
        .forEach(task -> all.add(new Worker.Perform(JOB, 6, task)));
    all.addAll(answers());
    return all;
  }

  private static List<Object> answers() {
    List<Object> all = new ArrayList<>();
    Stream.of(
            new TaskResult.PieceUnpacked(9, BYTES),
            new TaskResult.Numbers(new long[] {1}),
            new TaskResult.RunIndexed(
                new RunIndex(true, List.of(new RunIndex.Mark(1, BYTES)), BYTES, BYTES)),
            new TaskResult.ShardSorted(AMOUNT, TOTALS),
            new TaskResult.ShardsSampled(KEYS),
            new TaskResult.ShardsSplit(
                List.of(
                    new ShardCuts(
                        1,
                        new long[] {0, 1},
                        new long[] {0, 2},
                        new long[] {0, 3},
                        List.of(new ShardCuts.Inside(1, 4, 5, 6)),
                        List.of(new GroupEdges(7, 8))))),
            new TaskResult.BucketMerged(TOTALS, new SingleOutput.Written(9, BYTES)),
            new TaskResult.BucketMerged(
                TOTALS, new PartsOutput.Written(List.of(new Part("a", 1, 9, 2, -1)))),
            new TaskResult.BadRecord(5, "too long"),
            new TaskResult.HolderFailed("host:1/a", "silent"),
            new TaskResult.Failed(SortException.Kind.INPUT, "bad"))
        .forEach(
            result ->
                all.add(
                    new Worker.Finished(
                        "job",
                        6,
                        result,
                        new AttemptReport(new ResourceUsage(1, 2, 3), 4, List.of("slow")))));
    return all;
  }

  @ParameterizedTest
  @MethodSource("messages")
  void roundTripsThroughArraysAndArterysBuffers(Object message) {
    KryoSerializer serializer = new KryoSerializer();
    // As Artery's are: little-endian, and positioned after its header.
    ByteBuffer buffer = ByteBuffer.allocateDirect(1000).order(ByteOrder.LITTLE_ENDIAN).position(17);
    serializer.toBinary(message, buffer);
    buffer.flip().position(17);

    assertThat(buffer).isEqualTo(ByteBuffer.wrap(serializer.toBinary(message)));
    assertThat(serializer.fromBinary(buffer, ""))
        .usingRecursiveComparison()
        .withStrictTypeChecking()
        .isEqualTo(message);
    assertThat(serializer.fromBinary(serializer.toBinary(message), ""))
        .usingRecursiveComparison()
        .isEqualTo(message);
  }

  @Test
  void everyKindOfMessageIsAmongThoseTried() {
    String tried = messages().toString();

    assertThat(
            Stream.of(
                Message.Membership.class,
                Message.Data.class,
                Rpc.class,
                Rpc.Content.class,
                Rpc.Place.class,
                Transfer.class,
                Task.class,
                InputTask.class,
                Scan.class,
                TaskResult.class,
                Worker.Command.class))
        .flatExtracting(type -> List.of(type.getPermittedSubclasses()))
        .filteredOn(type -> Modifier.isPublic(((Class<?>) type).getModifiers()))
        .filteredOn(type -> ((Class<?>) type).isRecord() && type != Worker.Watch.class)
        .allMatch(type -> tried.contains(((Class<?>) type).getSimpleName() + "["));
  }

  @Test
  void refusesClassesThatAreNotRegistered() {
    assertThatThrownBy(() -> WireCodec.encode(new HashMap<String, String>()))
        .hasMessageContaining("not registered");
  }

  @Test
  void forgedLengthIsAnErrorAndNoAllocation() {
    byte[] chunk = WireCodec.encode(new Message.Chunk(0, BYTES, 0));
    int lengthAt = new String(chunk, ISO_8859_1).indexOf(new String(BYTES, ISO_8859_1)) - 1;
    byte[] forged = Arrays.copyOf(chunk, 16);
    System.arraycopy(new byte[] {-1, -1, -1, -1, 7}, 0, forged, lengthAt, 5);

    assertThatThrownBy(() -> WireCodec.decode(forged)).isInstanceOf(KryoException.class);
  }

  /** Nodes of any two versions must be able to read these. */
  @Test
  void knockAndRefusalNeverChange() {
    assertThat(HexFormat.of().formatHex(WireCodec.encode(new Message.JoinRequest("w1", "v1"))))
        .isEqualTo("1676b177b1");
    assertThat(HexFormat.of().formatHex(WireCodec.encode(new Message.Refused("no"))))
        .isEqualTo("176eef");
  }

  private static Task merge(RemoteWriters writers) {
    return new Task.MergeBucket(
        new Bucket(
            1,
            new BucketBounds(
                AMOUNT, new GroupEdges(1, 2), new EvenParts.Range(new EvenParts(true, 9, 4), 1, 3)),
            3),
        List.of(new Task.HeldBlock(BLOCK, "host:1/a")),
        List.of(new RepetitiveSplit(new RangeSplit(0, 9, List.of(), null))),
        writers);
  }
}
