package dev.shardsort.compress;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.luben.zstd.ZstdOutputStream;
import dev.shardsort.memory.MemoryPool;
import dev.shardsort.support.concurrent.ParallelLoop;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ParallelDecoderTest {
  private static final byte[] TEXT =
      new Random(1)
          .ints(700_000, 0, 100_000)
          .mapToObj(n -> n + "\n")
          .collect(Collectors.joining())
          .getBytes(US_ASCII);

  @ParameterizedTest
  @EnumSource(names = {"GZIP", "ZSTD"})
  void readsSmallMembersAndThenLargeOne(Compression format) throws IOException {
    ByteArrayOutputStream archive = members(format);
    assertThat(read(format, archive.toByteArray())).isEqualTo(TEXT);

    try (OutputStream large =
        format == Compression.GZIP
            ? new GZIPOutputStream(archive)
            : new ZstdOutputStream(archive)) {
      large.write(TEXT);
    }
    byte[] twice = read(format, archive.toByteArray());

    assertThat(Arrays.copyOf(twice, TEXT.length)).isEqualTo(TEXT);
    assertThat(Arrays.copyOfRange(twice, TEXT.length, twice.length)).isEqualTo(TEXT);
  }

  @ParameterizedTest
  @EnumSource(names = {"GZIP", "ZSTD"})
  void cutOrDamageAnywhereIsAnError(Compression format) throws IOException {
    byte[] archive = members(format).toByteArray();

    for (int at = 100; at < archive.length; at += archive.length / 9) {
      byte[] cut = Arrays.copyOf(archive, at);
      byte[] damaged = archive.clone();
      damaged[at] ^= 0x55;
      assertThatThrownBy(() -> read(format, cut)).isInstanceOf(IOException.class);
      assertThatThrownBy(() -> read(format, damaged)).isInstanceOf(IOException.class);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"GZIP", "ZSTD"})
  void takesSeveralMembersAtOnce(Compression format) throws IOException {
    PackedInput in =
        new PackedInput(new ByteArrayInputStream(members(format).toByteArray()), 3 << 20);
    DecoderMemory memory = new DecoderMemory(MemoryPool.PROCESS);
    ParallelDecoder decoder = new ParallelDecoder(format, in, memory, ParallelLoop.onNewThreads(3));

    assertThat(decoder.decodeBatch()).isTrue();
    assertThat(decoder.read(new byte[TEXT.length], 0, TEXT.length)).isGreaterThanOrEqualTo(3 << 20);
  }

  private static ByteArrayOutputStream members(Compression format) throws IOException {
    ByteArrayOutputStream archive = new ByteArrayOutputStream();
    for (int at = 0; at < TEXT.length; at += format.memberBytes()) {
      archive.write(
          format.compress(
              Arrays.copyOfRange(TEXT, at, Math.min(TEXT.length, at + format.memberBytes()))));
    }
    archive.write(format.ending(true));
    return archive;
  }

  private static byte[] read(Compression format, byte[] archive) throws IOException {
    DecoderMemory limit = new DecoderMemory(MemoryPool.PROCESS);
    try (InputStream in =
        format.decompressing(
            new ByteArrayInputStream(archive), archive, limit, ParallelLoop.onNewThreads(3))) {
      return in.readAllBytes();
    }
  }
}
