package dev.shardsort.compress;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import org.tukaani.xz.ArrayCache;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.MemoryLimitException;
import org.tukaani.xz.SingleXZInputStream;
import org.tukaani.xz.XZOutputStream;

/** The only class that needs the xz library. */
final class Xz implements Decoder {
  /**
   * This preset's dictionary is as large as a member that shardsort writes, and the next preset
   * takes four times as long.
   */
  private static final int PRESET = 3;

  /** Smaller arrays, such as the library's input buffer, are not worth reusing. */
  private static final int MIN_KEPT_BYTES = 1 << 16;

  private final PackedInput in;
  private final DecoderMemory memory;
  private final ArrayCache arrays = new KeptDictionary();
  private InputStream member = InputStream.nullInputStream();

  Xz(PackedInput in, DecoderMemory memory) {
    this.in = in;
    this.memory = memory;
  }

  @Override
  public void start() throws IOException {
    int limitKibibytes = (int) Math.min(Integer.MAX_VALUE, memory.maxWindowBytes() >> 10);
    member = new SingleXZInputStream(in, limitKibibytes, arrays);
  }

  @Override
  public int read(byte[] target, int offset, int length) throws IOException {
    try {
      return member.read(target, offset, length);
    } catch (MemoryLimitException e) {
      throw DecoderMemory.windowTooLarge((long) e.getMemoryNeeded() << 10);
    }
  }

  static OutputStream encoder(OutputStream member) throws IOException {
    return new XZOutputStream(member, new LZMA2Options(PRESET));
  }

  /** Reuses one dictionary for all blocks, since each block ends before the next begins. */
  private final class KeptDictionary extends ArrayCache {
    private byte[] dictionary = new byte[0];

    @Override
    public byte[] getByteArray(int size, boolean fillWithZeros) {
      if (size < MIN_KEPT_BYTES || fillWithZeros) {
        return new byte[size];
      }
      dictionary = memory.atLeast(dictionary, size);
      return dictionary;
    }
  }
}
