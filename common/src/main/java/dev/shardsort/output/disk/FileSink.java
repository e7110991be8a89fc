package dev.shardsort.output.disk;

import dev.shardsort.output.Destination;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.FileIo;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/**
 * Writes into an open file from a position on. Finishing closes the file, which is when NFS sends
 * the last pages and reports a failed write.
 */
public final class FileSink implements ByteSink {
  private final FileChannel file;
  private final Destination named;
  private long position;

  /** {@code named} is what errors name. */
  FileSink(FileChannel file, long position, Destination named) {
    this.file = file;
    this.position = position;
    this.named = named;
  }

  /** Opens a file for writing, with one more option. */
  public static FileSink open(Path path, OpenOption option, long position, Destination named) {
    try {
      return new FileSink(
          FileChannel.open(path, StandardOpenOption.WRITE, option), position, named);
    } catch (IOException e) {
      throw named.unwritable(e);
    }
  }

  @Override
  public void write(byte[] bytes, int offset, int length) {
    try {
      FileIo.write(file, ByteBuffer.wrap(bytes, offset, length), position);
    } catch (IOException e) {
      throw named.unwritable(e);
    }
    position += length;
  }

  @Override
  public void finish() {
    try {
      file.close();
    } catch (IOException e) {
      throw named.unwritable(e);
    }
  }

  @Override
  public void close() {
    FileIo.closeQuietly(file);
  }
}
