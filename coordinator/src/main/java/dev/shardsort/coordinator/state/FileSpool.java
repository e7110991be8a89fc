package dev.shardsort.coordinator.state;

import dev.shardsort.SortException;
import dev.shardsort.storage.Tape;
import dev.shardsort.support.bytes.ByteWriter;
import dev.shardsort.support.bytes.FileIo;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Objects;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * A spool in a file of the state directory. It is a stored format: blocks of 65,528 bytes, the last
 * perhaps shorter, each followed by its CRC-32C plus its number, as a big-endian int.
 */
final class FileSpool implements Spool {
  private static final int BLOCK_BYTES = 65_528;
  private static final int STORED_BYTES = BLOCK_BYTES + Integer.BYTES;

  private final StateDirectory state;
  private final Path path;
  private @Nullable ByteWriter blocks;
  private @Nullable FileChannel appending;
  private volatile long length;
  private boolean closed;

  /** With a length of 0 it is new, and writing replaces whatever the file held. */
  FileSpool(StateDirectory state, Path path, long length) {
    this.state = state;
    this.path = path;
    this.length = length;
  }

  @Override
  public synchronized void write(byte[] bytes, int offset, int count) {
    blocks = blocks != null ? blocks : new ByteWriter(this::append, BLOCK_BYTES);
    blocks.write(bytes, offset, count);
  }

  @Override
  public void adopt(Tape tape) {
    try (tape) {
      tape.copyTo(this::write);
    }
  }

  @Override
  public synchronized void finish() {
    if (blocks != null) {
      blocks.finish();
      blocks = null;
    }
    state.write(
        () -> {
          try (FileChannel file = file()) {
            file.force(/* metaData= */ true);
          }
        });
  }

  @Override
  public long length() {
    return length;
  }

  @Override
  public void read(long position, byte[] target, int offset, int count) {
    long end = length;
    Objects.checkFromIndexSize(position, count, end);
    byte[] stored = new byte[STORED_BYTES];
    try (FileChannel file = FileChannel.open(path)) {
      for (int done = 0; done < count; ) {
        long block = (position + done) / BLOCK_BYTES;
        int blockBytes = (int) Math.min(BLOCK_BYTES, end - block * BLOCK_BYTES);
        ByteBuffer buffer = ByteBuffer.wrap(stored, 0, blockBytes + Integer.BYTES);
        FileIo.read(file, buffer, block * STORED_BYTES);
        if (buffer.hasRemaining()
            || buffer.getInt(blockBytes) != checksum(block, stored, 0, blockBytes)) {
          throw new IOException("it is damaged");
        }
        int inside = (int) ((position + done) % BLOCK_BYTES);
        int size = Math.min(count - done, blockBytes - inside);
        System.arraycopy(stored, inside, target, offset + done, size);
        done += size;
      }
    } catch (IOException e) {
      throw SortException.io(SortException.Kind.INPUT, "the coordinator cannot read " + path, e);
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    FileIo.closeQuietly(appending);
    state.delete(path);
  }

  private void append(byte[] bytes, int offset, int count) {
    long block = length / BLOCK_BYTES;
    ByteBuffer stored =
        ByteBuffer.allocate(count + Integer.BYTES)
            .put(bytes, offset, count)
            .putInt(checksum(block, bytes, offset, count))
            .flip();
    state.write(() -> FileIo.write(file(), stored, block * STORED_BYTES));
    length = block * BLOCK_BYTES + count;
  }

  private FileChannel file() throws IOException {
    if (closed) {
      throw new SortException(SortException.Kind.CANCELLED, "the job has ended");
    }
    appending = appending != null ? appending : StateDirectory.create(path);
    return appending;
  }

  private static int checksum(long block, byte[] bytes, int offset, int count) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, offset, count);
    return (int) (crc.getValue() + block);
  }
}
