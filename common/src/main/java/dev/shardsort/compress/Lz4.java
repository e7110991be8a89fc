package dev.shardsort.compress;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import net.jpountz.lz4.LZ4Factory;
import net.jpountz.lz4.LZ4FrameOutputStream;
import net.jpountz.xxhash.StreamingXXHash32;
import net.jpountz.xxhash.XXHash32;
import net.jpountz.xxhash.XXHashFactory;

/**
 * Frames of LZ4, and its legacy format. lz4-java cannot read the legacy format, nor blocks that
 * refer to earlier blocks, which Python writes.
 */
final class Lz4 implements Decoder {
  private static final int LEGACY_MAGIC = 0x184c2102;
  private static final int LEGACY_BLOCK_BYTES = 8 << 20;

  /** How far back a match can reach. */
  private static final int HISTORY_BYTES = 1 << 16;

  /** The two bits of the version and a reserved one, and what they must be. */
  private static final int VERSION_MASK = 0xc2;

  private static final int VERSION = 0x40;
  private static final int INDEPENDENT_BLOCKS = 0x20;
  private static final int BLOCK_CHECKSUMS = 0x10;
  private static final int CONTENT_SIZE = 8;
  private static final int CONTENT_CHECKSUM = 4;
  private static final int DICTIONARY = 1;

  private final PackedInput in;
  private final DecoderMemory memory;
  private final XXHash32 hash = XXHashFactory.safeInstance().hash32();
  private final StreamingXXHash32 contentHash = XXHashFactory.safeInstance().newStreamingHash32(0);
  private byte[] block = new byte[0];

  /** The current block's content, after the end of earlier blocks if it may refer to them. */
  private byte[] content = new byte[0];

  private int position;
  private int end;
  private boolean legacy;
  private int flags;
  private int maxBlockBytes;
  private long missingBytes;

  Lz4(PackedInput in, DecoderMemory memory) {
    this.in = in;
    this.memory = memory;
  }

  @Override
  public void start() throws IOException {
    legacy = in.readInt() == LEGACY_MAGIC;
    if (legacy) {
      flags = INDEPENDENT_BLOCKS;
      maxBlockBytes = LEGACY_BLOCK_BYTES;
    } else {
      readDescriptor();
    }
    block = memory.atLeast(block, maxPackedBytes());
    content = memory.atLeast(content, HISTORY_BYTES + maxBlockBytes);
    contentHash.reset();
    position = 0;
    end = 0;
  }

  @Override
  public int read(byte[] target, int offset, int length) throws IOException {
    if (position == end && !readBlock()) {
      return -1;
    }
    int count = Math.min(length, end - position);
    System.arraycopy(content, position, target, offset, count);
    position += count;
    return count;
  }

  /** Writes a frame, with no native code. */
  static OutputStream encoder(OutputStream member) throws IOException {
    return new LZ4FrameOutputStream(
        member,
        LZ4FrameOutputStream.BLOCKSIZE.SIZE_1MB,
        /* knownSize= */ -1,
        LZ4Factory.safeInstance().fastCompressor(),
        XXHashFactory.safeInstance().hash32(),
        LZ4FrameOutputStream.FLG.Bits.BLOCK_INDEPENDENCE,
        LZ4FrameOutputStream.FLG.Bits.CONTENT_CHECKSUM);
  }

  private void readDescriptor() throws IOException {
    flags = in.require(1).duplicate().get();
    int length = 2 + (has(CONTENT_SIZE) ? Long.BYTES : 0) + (has(DICTIONARY) ? Integer.BYTES : 0);
    ByteBuffer header = in.require(length + 1);
    int from = header.position();
    int sizeCode = header.get(from + 1) >> 4;
    check(
        (flags & VERSION_MASK) == VERSION
            && sizeCode >= 4
            && header.get(from + length) == (byte) (hash.hash(header, from, length, 0) >> 8),
        "wrong frame header");
    maxBlockBytes = 1 << (8 + 2 * sizeCode);
    missingBytes = has(CONTENT_SIZE) ? header.getLong(from + 2) : 0;
    header.position(from + length + 1);
  }

  /** False at the end of the frame. */
  private boolean readBlock() throws IOException {
    if (legacy && endsLegacyFrame()) {
      return false;
    }
    int header = in.readInt();
    if (header == 0 && !legacy) {
      check(!has(CONTENT_SIZE) || missingBytes == 0, "wrong size");
      check(!has(CONTENT_CHECKSUM) || in.readInt() == contentHash.getValue(), "wrong checksum");
      return false;
    }
    boolean stored = header < 0;
    int size = header & Integer.MAX_VALUE;
    check(size <= (legacy ? maxPackedBytes() : maxBlockBytes), "a block is too large");
    in.readNBytes(block, 0, size);
    check(!has(BLOCK_CHECKSUMS) || in.readInt() == hash.hash(block, 0, size, 0), "wrong checksum");
    position = has(INDEPENDENT_BLOCKS) ? 0 : Math.min(end, HISTORY_BYTES);
    System.arraycopy(content, end - position, content, 0, position);
    if (stored) {
      System.arraycopy(block, 0, content, position, size);
      end = position + size;
    } else {
      end = Lz4Block.decompress(block, 0, size, content, position, position + maxBlockBytes);
    }
    if (has(CONTENT_CHECKSUM)) {
      contentHash.update(content, position, end - position);
    }
    missingBytes -= end - position;
    return true;
  }

  /** A legacy frame has no end mark, but a following magic number is too large for a size. */
  private boolean endsLegacyFrame() throws IOException {
    if (!in.peek(1).hasRemaining()) {
      return true;
    }
    ByteBuffer next = in.require(Integer.BYTES);
    return Integer.toUnsignedLong(next.getInt(next.position())) > maxPackedBytes();
  }

  /** What a block that does not compress can grow to. */
  private int maxPackedBytes() {
    return maxBlockBytes + maxBlockBytes / 255 + 16;
  }

  private boolean has(int flag) {
    return (flags & flag) != 0;
  }

  private static void check(boolean holds, String problem) throws IOException {
    if (!holds) {
      throw new IOException(problem);
    }
  }
}
