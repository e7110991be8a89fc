package dev.shardsort.compress;

import static dev.shardsort.testing.Archives.join;
import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.luben.zstd.ZstdOutputStream;
import com.sun.management.ThreadMXBean;
import dev.shardsort.memory.MemoryBudget;
import dev.shardsort.memory.MemoryPool;
import dev.shardsort.support.bytes.BulkInputStream;
import dev.shardsort.support.concurrent.ParallelLoop;
import dev.shardsort.testing.Archives;
import dev.shardsort.testing.Case;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.zip.CRC32;
import java.util.zip.GZIPOutputStream;
import net.jpountz.lz4.LZ4Factory;
import org.apache.commons.compress.compressors.lz4.FramedLZ4CompressorOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.XZOutputStream;

class ArchiveStreamTest {
  private static final byte[] TEXT = Case.lines(60, i -> "line " + i * i);
  private static final byte[] SKIPPABLE = Case.bytes("S*M\30\3\0\0\0abc");
  private static final MemoryPool POOL = MemoryPool.PROCESS.child(MemoryBudget.of(0, 1));

  @ParameterizedTest
  @EnumSource
  void everyCutInsideAnArchiveIsNamed(Compression format) {
    byte[] one = Archives.of(format, TEXT);
    byte[] two = join(one, one);

    for (int length = 1; length < two.length; length++) {
      if (length != one.length) {
        assertFails(
            format, Arrays.copyOf(two, length), "the " + format.label() + " data is cut off");
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void everyDamagedByteIsNamedOrChangesNothing(Compression format) {
    byte[] archive = Archives.of(format, TEXT);

    for (int at = 0; at < 3 * archive.length; at++) {
      byte[] damaged = archive.clone();
      damaged[at / 3] ^= (byte) new int[] {1, 0x10, 0xff}[at % 3];
      try {
        assertThat(read(format, damaged, 1)).isEqualTo(TEXT);
      } catch (IOException e) {
        assertThat(e.getMessage())
            .matches("the \\w+ data is (cut off|damaged).*|it was compressed with a window.*")
            .doesNotContain("Exception");
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void trailingBytesAreAnError(Compression format) {
    for (String rest : List.of("\n", "a line of text\n", "\0\0\0\0x", "\0x\0\0")) {
      assertFails(format, join(Archives.of(format, TEXT), Case.bytes(rest)), "other data follows");
    }
  }

  @Test
  void paddingAndMembersOfEveryFormatMayFollowEachOther() throws IOException {
    byte[] archive = join(Archives.gzip(TEXT), new byte[5], xz(16), new byte[8], xz(20));
    for (Compression format : Compression.values()) {
      archive = join(archive, Archives.of(format, TEXT), SKIPPABLE);
    }

    for (int threads : new int[] {1, 3}) {
      assertThat(read(Compression.GZIP, join(archive, xz(17)), threads)).isEqualTo(times(9, TEXT));
    }
  }

  @Test
  void bgzfNeedsItsEndOnlyWhereItsFileEnds() throws IOException {
    byte[] blocks = Compression.GZIP.compress(TEXT);
    ByteArrayOutputStream plain = new ByteArrayOutputStream();
    new GZIPOutputStream(plain).close();

    assertFails(Compression.GZIP, blocks, "lacks the empty last block");
    assertFails(Compression.GZIP, join(blocks, new byte[9]), "lacks the empty last block");
    assertFails(Compression.GZIP, join(blocks, plain.toByteArray()), "lacks the empty last block");
    assertThat(
            Compression.GZIP.decompressing(
                new ByteArrayInputStream(blocks), new DecoderMemory(POOL), false))
        .hasBinaryContent(TEXT);
  }

  @ParameterizedTest
  @EnumSource(names = {"ZSTD", "LZ4"})
  void skippableFramesMayComeFirstButNotAlone(Compression format) throws IOException {
    byte[] archive = join(SKIPPABLE, SKIPPABLE, format.compress(TEXT));

    assertThat(read(Compression.ofContent(archive).orElseThrow(), archive, 3)).isEqualTo(TEXT);
    for (int length = 1; length < archive.length; length++) {
      assertFails(format, Arrays.copyOf(archive, length), "cut off");
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void lz4FramesOfAllKindsMayFollowEachOther(boolean blockChecksums) throws IOException {
    // Random bytes are stored as they are, and the next block finds their repeat in them.
    byte[] noise = new byte[50_000];
    new Random(1).nextBytes(noise);
    byte[] large = join(new byte[300], times(3, noise), TEXT);
    ByteArrayOutputStream dependent = new ByteArrayOutputStream();
    try (OutputStream out =
        new FramedLZ4CompressorOutputStream(
            dependent,
            new FramedLZ4CompressorOutputStream.Parameters(
                FramedLZ4CompressorOutputStream.BlockSize.K64, true, blockChecksums, true))) {
      out.write(large);
    }
    byte[] archive =
        join(
            legacy(TEXT),
            Compression.LZ4.compress(noise),
            dependent.toByteArray(),
            legacy(large),
            legacy(TEXT));

    assertThat(dependent.size()).isLessThan(2 * noise.length);
    assertThat(Compression.ofContent(archive)).contains(Compression.LZ4);
    assertThat(read(Compression.LZ4, archive, 1)).isEqualTo(join(TEXT, noise, large, large, TEXT));
  }

  @Test
  void cutLegacyLz4IsNamed() {
    byte[] archive = legacy(TEXT);

    for (int length = Integer.BYTES + 1; length < archive.length; length++) {
      assertFails(Compression.LZ4, Arrays.copyOf(archive, length), "the lz4 data is cut off");
    }
    assertFails(Compression.LZ4, join(archive, TEXT), "other data follows");
  }

  @ParameterizedTest
  @EnumSource
  void failureOfTheSourceIsNotCalledDamage(Compression format) {
    IOException failure = new IOException("Input/output error");
    InputStream failing =
        new BulkInputStream() {
          @Override
          public int read(byte[] target, int offset, int length) throws IOException {
            throw failure;
          }
        };
    InputStream start = new ByteArrayInputStream(format.compress(TEXT), 0, 60);

    assertThatThrownBy(
            format.decompressing(
                    new SequenceInputStream(start, failing), new DecoderMemory(POOL), true)
                ::readAllBytes)
        .isSameAs(failure);
  }

  @ParameterizedTest
  @CsvSource({"GZIP, 1", "ZSTD, 1", "XZ, 16", "LZ4, 4"})
  void smallMembersShareTheirBuffers(Compression format, long mostMebibytes) throws IOException {
    byte[] member = Archives.of(format, TEXT);
    read(format, member, 1);
    byte[] archive = times(100, member);
    ThreadMXBean thread = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = thread.getCurrentThreadAllocatedBytes();

    assertThat(read(format, archive, 1)).hasSize(100 * TEXT.length);

    assertThat(thread.getCurrentThreadAllocatedBytes() - before).isLessThan(mostMebibytes << 20);
  }

  @Test
  void laterWindowIsClaimedOnceOrRefused() throws IOException {
    for (byte[] large : List.of(xz(25), zstd(25))) {
      List<Long> claims = new ArrayList<>();
      byte[] archive = join(Compression.ZSTD.compress(TEXT), large, large);

      assertThat(
              Compression.ZSTD.decompressing(
                  new ByteArrayInputStream(archive), new DecoderMemory(POOL, claims::add), true))
          .hasBinaryContent(times(3, TEXT));
      assertThat(claims).filteredOn(bytes -> bytes >= 32 << 20).hasSize(1);
      assertThat(claims).allMatch(bytes -> bytes < 33 << 20);
    }
    byte[] tooLarge = zstd(25);
    // The window's exponent, less ten, stands in the five high bits.
    tooLarge[5] = (byte) (18 << 3);
    assertFails(
        Compression.ZSTD, join(zstd(20), tooLarge), "window of 256 MiB, which needs -S 512M");
  }

  /** Only the block's header is changed, since a compressor would take far more memory. */
  private static byte[] xz(int windowLog) throws IOException {
    ByteArrayOutputStream member = new ByteArrayOutputStream();
    try (OutputStream out = new XZOutputStream(member, new LZMA2Options(0))) {
      out.write(TEXT);
    }
    ByteBuffer bytes = ByteBuffer.wrap(member.toByteArray()).order(LITTLE_ENDIAN);
    CRC32 crc = new CRC32();
    crc.update(bytes.put(16, (byte) (2 * (windowLog - 12))).slice(12, 8));
    return bytes.putInt(20, (int) crc.getValue()).array();
  }

  private static byte[] zstd(int windowLog) throws IOException {
    ByteArrayOutputStream member = new ByteArrayOutputStream();
    try (OutputStream out = new ZstdOutputStream(member).setWindowLog(windowLog)) {
      out.write(TEXT);
    }
    return member.toByteArray();
  }

  private static byte[] legacy(byte[] content) {
    byte[] block = LZ4Factory.safeInstance().fastCompressor().compress(content);
    return join(
        ByteBuffer.allocate(8).order(LITTLE_ENDIAN).putInt(0x184c2102).putInt(block.length).array(),
        block);
  }

  private static byte[] times(int count, byte[] bytes) {
    return join(Collections.nCopies(count, bytes).toArray(byte[][]::new));
  }

  private static void assertFails(Compression format, byte[] archive, String message) {
    for (int threads : new int[] {1, 2}) {
      assertThatThrownBy(() -> read(format, archive, threads), "%d bytes", archive.length)
          .isInstanceOf(IOException.class)
          .hasMessageContaining(message);
    }
  }

  private static byte[] read(Compression format, byte[] archive, int threads) throws IOException {
    try (InputStream in =
        format.decompressing(
            new ByteArrayInputStream(archive),
            archive,
            new DecoderMemory(POOL),
            ParallelLoop.onNewThreads(threads))) {
      return in.readAllBytes();
    }
  }
}
