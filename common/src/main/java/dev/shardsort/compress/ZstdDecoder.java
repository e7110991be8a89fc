package dev.shardsort.compress;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdDecompressCtx;
import com.github.luben.zstd.ZstdException;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** Frames of zstd, by RFC 8878. */
final class ZstdDecoder implements Decoder {
  private static final int MAX_WINDOW_LOG = 31;
  private static final int MAX_HEADER_BYTES = 18;
  private static final int SINGLE_SEGMENT = 0x20;

  /** The library's tables, and its buffers for three blocks. */
  private static final int CONTEXT_BYTES = 512 << 10;

  private final PackedInput in;
  private final DecoderMemory memory;
  private final ZstdDecompressCtx context;
  private long heldBytes;
  private boolean finished;

  ZstdDecoder(PackedInput in, DecoderMemory memory) {
    Zstandard.locateLibrary();
    this.in = in;
    this.memory = memory;
    this.context = new ZstdDecompressCtx().setLongMax(MAX_WINDOW_LOG);
  }

  @Override
  public void start() throws IOException {
    long windowBytes = windowBytes(Arrays.copyOf(in.peekBytes(MAX_HEADER_BYTES), MAX_HEADER_BYTES));
    if (windowBytes < 0 || windowBytes > 1L << MAX_WINDOW_LOG) {
      throw new IOException("impossible window size");
    }
    if (windowBytes > memory.maxWindowBytes()) {
      throw DecoderMemory.windowTooLarge(windowBytes);
    }
    if (windowBytes + CONTEXT_BYTES > heldBytes) {
      memory.collectBefore(windowBytes);
    }
    heldBytes = memory.grow(heldBytes, windowBytes + CONTEXT_BYTES);
    finished = false;
  }

  @Override
  public int read(byte[] target, int offset, int length) throws IOException {
    if (finished) {
      return -1;
    }
    ByteBuffer packed = in.peek(1);
    boolean ended = !packed.hasRemaining();
    ByteBuffer content = ByteBuffer.wrap(target, offset, length);
    try {
      finished = context.decompressByteBufferStream(content, packed);
    } catch (ZstdException e) {
      throw new IOException(
          e.getErrorCode() == Zstd.errDictionaryWrong()
              ? "or else it needs a dictionary, and 'zstd -dc -D' can read it"
              : e.getMessage(),
          e);
    }
    if (ended && !finished && content.position() == offset) {
      throw new EOFException();
    }
    return content.position() - offset;
  }

  @Override
  public void close() {
    context.close();
  }

  private static long windowBytes(byte[] header) {
    if ((header[4] & SINGLE_SEGMENT) != 0) {
      return Zstd.getFrameContentSize(header);
    }
    long base = 1L << (10 + ((header[5] & 0xff) >> 3));
    return base + base / 8 * (header[5] & 7);
  }
}
