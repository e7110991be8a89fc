package dev.shardsort.parquet;

import static dev.shardsort.parquet.HandMadeFile.leaf;
import static dev.shardsort.parquet.HandMadeFile.string;
import static dev.shardsort.parquet.HandMadePage.bytes;
import static dev.shardsort.parquet.HandMadePage.deltas;
import static dev.shardsort.parquet.HandMadePage.fixed;
import static dev.shardsort.parquet.HandMadePage.join;
import static dev.shardsort.parquet.HandMadePage.levels;
import static dev.shardsort.parquet.HandMadePage.text;
import static dev.shardsort.parquet.HandMadePage.v1;
import static dev.shardsort.parquet.HandMadePage.varint;
import static dev.shardsort.parquet.Samples.listInSecondVersion;
import static dev.shardsort.parquet.Samples.withAlp;
import static dev.shardsort.parquet.Samples.withDictionary;
import static org.apache.parquet.format.Encoding.BIT_PACKED;
import static org.apache.parquet.format.Encoding.DELTA_BYTE_ARRAY;
import static org.apache.parquet.format.Encoding.PLAIN;
import static org.apache.parquet.format.Encoding.RLE;
import static org.apache.parquet.format.FieldRepetitionType.OPTIONAL;
import static org.apache.parquet.format.FieldRepetitionType.REQUIRED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import com.sun.management.ThreadMXBean;
import dev.shardsort.ShardSort;
import dev.shardsort.SortBuilder;
import dev.shardsort.SortException;
import dev.shardsort.testing.DuckDb;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.apache.parquet.format.Type;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A file with changed bytes is sorted, or refused in one line. For a longer search, give {@code
 * -Dfuzz.seeds} and {@code -Dfuzz.first}.
 */
class DamagedFilesFuzzTest {
  private static final int FIRST = Integer.getInteger("fuzz.first", 0);
  private static final int SEEDS = Integer.getInteger("fuzz.seeds", 600);

  /** Far more than any of these sorts needs, and far less than they are allowed. */
  private static final long MAX_ALLOCATED_BYTES = 200 << 20;

  private static final String TABLE =
      "SELECT (i * 7 % 11)::INT k, CASE WHEN i % 3 > 0 THEN 'v' || i % 4 END s, 'text ' || i t,"
          + " i / 4 d, i % 2 = 0 b, (i / 8)::DECIMAL(20, 3) n, TIMESTAMP '2020-01-01' + to_days(i::INT) w"
          + " FROM range(24) r(i)";
  private static final String NESTED =
      "SELECT (20 - i)::INT k, [[i, NULL], [], range(i % 3)] l, MAP {'a' || i % 2: i} m,"
          + " CASE WHEN i % 4 > 0 THEN {'x': i, 'y': ['p', 'q']} END s FROM range(12) r(i)";

  @TempDir Path folder;

  @Test
  void changedBytesGiveAResultOrOneLine() throws IOException {
    List<byte[]> samples = samples();
    List<String> faults = new ArrayList<>();
    Path input = folder.resolve("in.parquet");
    Path output = folder.resolve("out.parquet");
    int refused = 0;
    for (int seed = FIRST; seed < FIRST + SEEDS; seed++) {
      Files.write(input, changed(samples.get(seed % samples.size()), new SplittableRandom(seed)));
      SortBuilder sort =
          ShardSort.builder().option("by", "1").option("buffer-size", "1G").option("parallel", "1");
      SortBuilder chosen = seed % 5 == 0 ? sort.shards(3) : sort;
      Throwable failure =
          assertTimeoutPreemptively(
              Duration.ofSeconds(60),
              () -> {
                long own = allocatedBytes();
                Throwable thrown = catchThrowable(() -> chosen.sortFiles(List.of(input), output));
                return allocatedBytes() - own > MAX_ALLOCATED_BYTES
                    ? new AssertionError("too much memory", thrown)
                    : thrown;
              },
              "seed " + seed);
      refused += failure == null ? 0 : 1;
      if (Files.deleteIfExists(output) != (failure == null)
          || (failure != null && !isRefusal(failure, input))) {
        faults.add("seed " + seed + ": " + failure);
      }
    }

    assertThat(faults).isEmpty();
    assertThat(refused).isBetween(SEEDS / 4, SEEDS - SEEDS / 20);
  }

  /** A change of the schema can leave a valid file whose first column is no key. */
  private static boolean isRefusal(Throwable failure, Path input) {
    return failure instanceof SortException refusal
        && refusal.getMessage().startsWith(input.toString())
        && refusal.getMessage().lines().count() == 1
        && (refusal.kind() == SortException.Kind.INPUT
            || (refusal.kind() == SortException.Kind.USAGE
                && refusal.getMessage().contains(": column '1' ")));
  }

  /** With one core, the thread that calls a sort does its work. */
  private static long allocatedBytes() {
    return ((ThreadMXBean) ManagementFactory.getThreadMXBean()).getCurrentThreadAllocatedBytes();
  }

  private static byte[] changed(byte[] sample, SplittableRandom random) {
    byte[] file = sample.clone();
    int end = file.length - 8;
    int footer = end - ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN).getInt(end);
    boolean inFooter = random.nextInt(3) == 0;
    for (int left = 1 + random.nextInt(2) * random.nextInt(4); left > 0; left--) {
      int at = inFooter ? random.nextInt(footer, end) : random.nextInt(4, footer);
      switch (random.nextInt(6)) {
        case 0 -> file[at] = (byte) random.nextInt(256);
        case 1 -> file[at] ^= (byte) (1 << random.nextInt(8));
        case 2 -> file[at] += (byte) random.nextInt(-2, 3);
        case 3 -> file[at] = (byte) (random.nextBoolean() ? 0 : 0xff);
        case 4 -> file[at] = file[random.nextInt(end)];
        default -> {
          // A large number in the place of a small one. What follows it moves, within its part.
          byte[] number = varint(random.nextLong() >>> random.nextInt(48) & ~1L);
          byte[] longer =
              join(Arrays.copyOf(file, at), number, Arrays.copyOfRange(file, at + 1, end));
          return inFooter
              ? join(longer, fixed(4, longer.length - footer), text("PAR1"))
              : join(Arrays.copyOf(longer, footer), Arrays.copyOfRange(file, footer, file.length));
        }
      }
    }
    return file;
  }

  private List<byte[]> samples() throws IOException {
    HandMadeFile old =
        new HandMadeFile(
                3,
                string("k", REQUIRED),
                leaf("t", OPTIONAL, Type.INT96),
                leaf("b", REQUIRED, Type.BOOLEAN))
            .rows(3)
            .chunk(v1(3, DELTA_BYTE_ARRAY, deltas(0, 2, 3), deltas(4, 2, 0), text("axlees")))
            .chunk(
                v1(3, PLAIN, bytes(0b101_00000), fixed(8, 1, 2, 3))
                    .with(
                        header ->
                            header.getData_page_header().setDefinition_level_encoding(BIT_PACKED)))
            .chunk(v1(3, RLE, levels(1, 1, 0, 1)));
    List<byte[]> samples = new ArrayList<>();
    Stream.of(old, withDictionary(), withAlp(), listInSecondVersion())
        .forEach(file -> samples.add(file.toBytes()));
    for (String query : List.of(TABLE, NESTED)) {
      samples.add(written(query, "COMPRESSION uncompressed"));
      samples.add(written(query, "COMPRESSION uncompressed", "PARQUET_VERSION v2"));
    }
    for (String codec : List.of("snappy", "gzip", "zstd", "lz4", "brotli")) {
      samples.add(
          written("SELECT 'some text ' || i * i k FROM range(60) r(i)", "COMPRESSION " + codec));
    }
    return samples;
  }

  private byte[] written(String query, String... options) throws IOException {
    return Files.readAllBytes(DuckDb.write(folder.resolve("sample.parquet"), query, options));
  }
}
