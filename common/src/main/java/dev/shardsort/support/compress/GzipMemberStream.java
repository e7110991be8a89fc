package dev.shardsort.support.compress;

import dev.shardsort.support.bytes.BulkInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.util.zip.CRC32;
import java.util.zip.DataFormatException;
import java.util.zip.Deflater;
import java.util.zip.Inflater;
import java.util.zip.ZipException;

/**
 * Reads gzip members until the input ends. The JDK's own stream would stop without a word where a
 * later member's header is cut off, or is not yet in the pipe.
 */
final class GzipMemberStream extends BulkInputStream {
  private static final int BUFFER_BYTES = 1 << 16;
  private static final int HEADER_CRC = 2;
  private static final int EXTRA = 4;
  private static final int NAME = 8;
  private static final int COMMENT = 16;

  /** The time, the level and the system. */
  private static final int IGNORED_HEADER_BYTES = 6;

  private final PushbackInputStream in;
  private final DataInputStream fields;
  private final Inflater inflater = new Inflater(/* nowrap= */ true);
  private final CRC32 crc = new CRC32();
  private final byte[] buffer = new byte[BUFFER_BYTES];
  private int buffered;
  private boolean inMember;

  GzipMemberStream(InputStream source) {
    this.in = new PushbackInputStream(source, BUFFER_BYTES);
    this.fields = new DataInputStream(in);
  }

  @Override
  public int read(byte[] target, int offset, int length) throws IOException {
    try {
      int read = 0;
      while (read == 0 && length > 0) {
        if (!inMember && !startMember()) {
          return -1;
        }
        read = inflate(target, offset, length);
      }
      return read;
    } catch (EOFException e) {
      throw new EOFException("the gzip data is cut off");
    } catch (DataFormatException e) {
      throw new ZipException("the gzip data is damaged: " + e.getMessage());
    }
  }

  @Override
  public void close() throws IOException {
    inflater.end();
    in.close();
  }

  private int inflate(byte[] target, int offset, int length)
      throws IOException, DataFormatException {
    int read = inflater.inflate(target, offset, length);
    crc.update(target, offset, read);
    if (inflater.finished()) {
      in.unread(buffer, buffered - inflater.getRemaining(), inflater.getRemaining());
      inMember = false;
      if (Integer.reverseBytes(fields.readInt()) != (int) crc.getValue()
          || Integer.reverseBytes(fields.readInt()) != (int) inflater.getBytesWritten()) {
        throw new DataFormatException("wrong checksum");
      }
    } else if (read == 0 && inflater.needsInput()) {
      buffered = in.read(buffer);
      if (buffered < 0) {
        throw new EOFException();
      }
      inflater.setInput(buffer, 0, buffered);
    }
    return read;
  }

  /** False at the end of the input. Zeros may pad it, as tapes and some archivers leave them. */
  private boolean startMember() throws IOException, DataFormatException {
    int first = in.read();
    while (first == 0) {
      first = in.read();
    }
    if (first < 0) {
      return false;
    }
    if (first != 0x1f
        || fields.readUnsignedByte() != 0x8b
        || fields.readUnsignedByte() != Deflater.DEFLATED) {
      throw new DataFormatException("other data follows a member");
    }
    int flags = fields.readUnsignedByte();
    fields.readFully(buffer, 0, IGNORED_HEADER_BYTES);
    if ((flags & EXTRA) != 0) {
      fields.readFully(buffer, 0, Character.reverseBytes(fields.readChar()));
    }
    for (int texts = Integer.bitCount(flags & (NAME | COMMENT)); texts > 0; ) {
      texts -= fields.readByte() == 0 ? 1 : 0;
    }
    fields.readFully(buffer, 0, (flags & HEADER_CRC) != 0 ? Short.BYTES : 0);
    inflater.reset();
    crc.reset();
    inMember = true;
    return true;
  }
}
