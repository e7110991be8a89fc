package dev.shardsort.storage;

import dev.shardsort.support.bytes.FileIo;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;

/** A private temporary file, read and written at any position by any thread. */
public interface SpillFile extends Closeable {
  /** Makes spill files. Tests put a faulty one in place of {@link #create}. */
  @FunctionalInterface
  interface Opener {
    /** A new, empty file in the directory. */
    SpillFile open(Path directory) throws IOException;
  }

  /** Writes all remaining bytes of the buffer. */
  void write(ByteBuffer bytes, long position) throws IOException;

  /** Reads until the buffer is full or the file ends. */
  void read(ByteBuffer target, long position) throws IOException;

  /**
   * A real file that only its owner can open. On Unix its name is removed at once, so no way of
   * ending the process can leave it behind.
   */
  static SpillFile create(Path directory) throws IOException {
    String name = "shardsort-" + Long.toHexString(ThreadLocalRandom.current().nextLong());
    FileChannel channel =
        FileChannel.open(
            directory.resolve(name + ".spill"),
            Set.of(
                StandardOpenOption.CREATE_NEW,
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE),
            FileIo.ownerOnly(directory));
    return new SpillFile() {
      @Override
      public void write(ByteBuffer bytes, long position) throws IOException {
        FileIo.write(channel, bytes, position);
      }

      @Override
      public void read(ByteBuffer target, long position) throws IOException {
        FileIo.read(channel, target, position);
      }

      @Override
      public void close() throws IOException {
        channel.close();
      }
    };
  }
}
