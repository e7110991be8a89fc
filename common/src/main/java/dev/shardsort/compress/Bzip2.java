package dev.shardsort.compress;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;

/** bzip2, by Commons Compress. */
final class Bzip2 implements Decoder {
  /** A header's level counts 100,000 bytes of block, and the library needs five times that. */
  private static final int BYTES_PER_LEVEL = 5 * 100_000;

  private static final int LEVEL_AT = 3;

  private final PackedInput in;
  private final DecoderMemory memory;
  private InputStream member = InputStream.nullInputStream();
  private long heldBytes;

  Bzip2(PackedInput in, DecoderMemory memory) {
    this.in = in;
    this.memory = memory;
  }

  @Override
  public void start() throws IOException {
    long bytes = (long) BYTES_PER_LEVEL * Character.digit(in.peekBytes(LEVEL_AT + 1)[LEVEL_AT], 10);
    heldBytes = memory.grow(heldBytes, bytes);
    // The library cannot reuse its arrays.
    memory.collectBefore(bytes);
    try {
      member = new BZip2CompressorInputStream(in, /* decompressConcatenated= */ false);
    } catch (IndexOutOfBoundsException e) {
      throw new IOException("wrong table in a block", e);
    }
  }

  @Override
  public int read(byte[] target, int offset, int length) throws IOException {
    try {
      return member.read(target, offset, length);
    } catch (IndexOutOfBoundsException e) {
      throw new IOException("wrong table in a block", e);
    }
  }

  static OutputStream encoder(OutputStream member) throws IOException {
    return new BZip2CompressorOutputStream(member);
  }
}
