package dev.shardsort.compress;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;

/** The frames of zstd that state their content's size, as those that shardsort writes do. */
final class ZstdFrames implements ParallelDecoder.Members {
  ZstdFrames() {
    Zstandard.locateLibrary();
  }

  @Override
  public Optional<ParallelDecoder.Member> measure(ByteBuffer packed) {
    if (!packed.hasRemaining()) {
      return Optional.empty();
    }
    int from = packed.arrayOffset() + packed.position();
    try {
      long bytes = Zstd.getFrameContentSize(packed.array(), from, packed.remaining());
      return bytes < 0 || bytes > ParallelDecoder.TASK_BYTES
          ? Optional.empty()
          : Optional.of(
              new ParallelDecoder.Member(
                  from,
                  (int) Zstd.findFrameCompressedSize(packed.array(), from, packed.remaining()),
                  (int) bytes));
    } catch (ZstdException notWhole) {
      return Optional.empty();
    }
  }

  @Override
  public boolean decompress(
      byte[] packed, List<ParallelDecoder.Member> frames, byte[] target, int at) {
    int packedBytes = frames.stream().mapToInt(ParallelDecoder.Member::packedBytes).sum();
    int bytes = frames.stream().mapToInt(ParallelDecoder.Member::bytes).sum();
    try {
      return Zstd.decompressByteArray(target, at, bytes, packed, frames.get(0).from(), packedBytes)
          == bytes;
    } catch (ZstdException damaged) {
      return false;
    }
  }
}
