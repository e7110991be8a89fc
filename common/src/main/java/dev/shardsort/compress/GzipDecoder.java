package dev.shardsort.compress;

import java.io.IOException;
import java.util.zip.CRC32;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;

/**
 * Members of gzip, by RFC 1952. The JDK's own stream silently stops if a later member's header is
 * cut off, or has not yet arrived in a pipe.
 */
final class GzipDecoder implements Decoder {
  /** zlib's window and tables. */
  private static final int INFLATER_BYTES = 40 << 10;

  private static final int HEADER_CRC = 2;
  private static final int EXTRA = 4;
  private static final int NAME = 8;
  private static final int COMMENT = 16;
  private static final int RESERVED = 0xe0;

  /** The time, the level and the system. */
  private static final int IGNORED_HEADER_BYTES = 6;

  private final PackedInput in;
  private final Inflater inflater;
  private final CRC32 crc = new CRC32();
  private boolean bgzf;

  GzipDecoder(PackedInput in, DecoderMemory memory) {
    memory.grow(0, INFLATER_BYTES);
    this.in = in;
    this.inflater = new Inflater(/* nowrap= */ true);
  }

  @Override
  public void start() throws IOException {
    bgzf = BgzfMembers.startsAt(in);
    int flags = in.readInt() >>> 24;
    if ((flags & RESERVED) != 0) {
      throw new IOException("unknown flags");
    }
    in.skipNBytes(IGNORED_HEADER_BYTES);
    if ((flags & EXTRA) != 0) {
      in.skipNBytes(in.require(Character.BYTES).getChar());
    }
    for (int texts = Integer.bitCount(flags & (NAME | COMMENT)); texts > 0; ) {
      texts -= in.read() == 0 ? 1 : 0;
    }
    in.skipNBytes((flags & HEADER_CRC) != 0 ? Short.BYTES : 0);
    inflater.reset();
    crc.reset();
  }

  @Override
  public int read(byte[] target, int offset, int length) throws IOException {
    if (inflater.finished()) {
      if (in.readInt() != (int) crc.getValue()
          || in.readInt() != (int) inflater.getBytesWritten()) {
        throw new IOException("wrong checksum");
      }
      return -1;
    }
    try {
      inflater.setInput(in.require(1));
      int read = inflater.inflate(target, offset, length);
      crc.update(target, offset, read);
      return read;
    } catch (DataFormatException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  @Override
  public boolean isInsideBgzf() {
    return bgzf && inflater.getBytesWritten() > 0;
  }

  @Override
  public void close() {
    inflater.end();
  }
}
