package dev.shardsort.worker.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.esotericsoftware.kryo.KryoException;
import dev.shardsort.Settings;
import dev.shardsort.SortException;
import dev.shardsort.SortOptions;
import dev.shardsort.job.Block;
import dev.shardsort.job.Cuts;
import dev.shardsort.job.Usage;
import dev.shardsort.kernel.Notes;
import dev.shardsort.step.Merge;
import dev.shardsort.step.Tagged;
import dev.shardsort.worker.JobSpec;
import dev.shardsort.worker.Result;
import dev.shardsort.worker.Task;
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
  private static final Block BLOCK = new Block(1, 1L << 40, 1L << 41);
  private static final List<Tagged<byte[]>> KEYS =
      new ArrayList<>(List.of(new Tagged<>(BYTES, 2, 1L << 33)));
  private static final JobSpec JOB =
      new JobSpec("job", SortOptions.DEFAULTS.with(Settings.SHARDS, 3), "/out");

  static List<Object> messages() {
    List<Object> all =
        new ArrayList<>(
            List.of(
                new Wire.Knock("host:1/a", "1.0"),
                new Wire.Refused("nö"),
                new Wire.Admitted(),
                new Wire.Dismissed("host:1/a"),
                new Wire.Heartbeat(new WorkerInfo("host:1/a", 7, 2, 1L << 35), null, 5),
                new Wire.Goodbye("host:1/a"),
                new Wire.Fragment("host:1", -5, 0, 2, BYTES),
                new Wire.Chunk(9, BYTES, -1),
                new Wire.Denied(9, SortException.Kind.STORAGE, "full"),
                new Call.InputPart(0, 5, null, 2, 7),
                new Worker.Abandon("job", 4),
                new Worker.Forget("job")));
    Stream.of(
            new Call.ReadBlocks(List.of(BLOCK, BLOCK, BLOCK)),
            new Call.ReadInput(1L << 40, 9),
            new Call.LocateInput(3),
            new Call.WriteOutput(1, 2, BYTES, 3))
        .forEach(call -> all.add(new Wire.Request("host:1", 8, "job", call)));
    Stream.of(
            new Task.SortShard(1, 2, 3),
            new Task.SampleShards(List.of(new Task.Picks(1, new long[] {4, 5})), 99),
            new Task.SplitShards(List.of(1, 2), KEYS, 2),
            new Task.MergeBucket(1, 2, List.of(new Task.HeldBlock(BLOCK, "host:1/a"))))
        .forEach(task -> all.add(new Worker.Perform(JOB, 6, task)));
    Stream.of(
            new Result.ShardSorted(1L << 33, Notes.NONE),
            new Result.ShardsSampled(KEYS),
            new Result.ShardsSplit(
                List.of(new Cuts(1, new long[] {0, 1}, new long[] {0, 2}, new long[] {0, 3}))),
            new Result.BucketMerged(new Merge.Totals(1, 2)),
            new Result.RecordRefused(5, "too long"),
            new Result.HolderFailed("host:1/a", "silent"),
            new Result.Failed(SortException.Kind.INPUT, "bad"))
        .forEach(result -> all.add(new Worker.Finished("job", 6, result, new Usage(1, 2, 3))));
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
                Wire.Presence.class,
                Wire.Traffic.class,
                Call.class,
                Task.class,
                Result.class,
                Worker.Command.class))
        .flatExtracting(type -> List.of(type.getPermittedSubclasses()))
        .filteredOn(type -> Modifier.isPublic(((Class<?>) type).getModifiers()))
        .allMatch(type -> tried.contains(((Class<?>) type).getSimpleName() + "["));
  }

  @Test
  void refusesClassesThatAreNotRegistered() {
    assertThatThrownBy(() -> WireCodec.encode(new HashMap<String, String>()))
        .hasMessageContaining("not registered");
  }

  @Test
  void forgedLengthIsAnErrorAndNoAllocation() {
    byte[] chunk = WireCodec.encode(new Wire.Chunk(0, BYTES, 0));
    int lengthAt = new String(chunk, ISO_8859_1).indexOf(new String(BYTES, ISO_8859_1)) - 1;
    byte[] forged = Arrays.copyOf(chunk, 16);
    System.arraycopy(new byte[] {-1, -1, -1, -1, 7}, 0, forged, lengthAt, 5);

    assertThatThrownBy(() -> WireCodec.decode(forged)).isInstanceOf(KryoException.class);
  }

  /** Nodes of any two versions must be able to read these. */
  @Test
  void knockAndRefusalNeverChange() {
    assertThat(HexFormat.of().formatHex(WireCodec.encode(new Wire.Knock("w1", "v1"))))
        .isEqualTo("1676b177b1");
    assertThat(HexFormat.of().formatHex(WireCodec.encode(new Wire.Refused("no"))))
        .isEqualTo("176eef");
  }
}
