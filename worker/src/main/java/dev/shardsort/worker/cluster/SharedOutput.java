package dev.shardsort.worker.cluster;

import dev.shardsort.output.Destination;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.ByteWriter;
import dev.shardsort.support.bytes.FileIo;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/**
 * Writes a bucket into the shared output file, in whole pages only.
 *
 * <p>An NFS client writes back whole pages, so two hosts that wrote parts of one page would undo
 * each other's bytes. The bucket's ragged ends therefore go to the coordinator, which alone writes
 * the pages on boundaries.
 */
final class SharedOutput implements ByteSink {
  /** The largest page size of common machines. */
  static final int PAGE_BYTES = 1 << 16;

  private static final int BUFFER_BYTES = 4 * PAGE_BYTES;

  private final Path path;
  private final RemoteOutput boundaries;
  private final ByteWriter head;
  private final ByteWriter pages = new ByteWriter(this::writePages, BUFFER_BYTES);
  private final int headBytes;
  private long position;
  private @Nullable FileChannel file;

  SharedOutput(Path path, long start, RemoteOutput boundaries) {
    this.path = path;
    this.boundaries = boundaries;
    this.headBytes = Math.floorMod(-start, PAGE_BYTES);
    this.head = new ByteWriter(this::sendHead, PAGE_BYTES);
    this.position = start + headBytes;
    boundaries.skip(start);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) {
    int forHead = (int) Math.min(length, headBytes - head.position());
    head.write(bytes, offset, forHead);
    if (head.position() == headBytes) {
      head.finish();
    }
    pages.write(bytes, offset + forHead, length - forHead);
  }

  @Override
  public void finish() {
    head.finish();
    pages.finish();
    try {
      // On NFS it is closing that sends the last pages, and reports a failure to store them.
      if (file != null) {
        file.close();
      }
    } catch (IOException e) {
      throw new Destination.OfPath(path).unwritable(e);
    }
    boundaries.finish();
  }

  @Override
  public void close() {
    try (boundaries) {
      if (file != null) {
        file.close();
      }
    } catch (IOException ignored) {
      // Only an attempt that has already failed still has the file open.
    }
  }

  /** Finishing the head must not finish the calls, which the tail still needs. */
  private void sendHead(byte[] bytes, int offset, int length) {
    boundaries.write(bytes, offset, length);
  }

  /** Every write but the last is whole pages; the rest of the last is the bucket's tail. */
  private void writePages(byte[] bytes, int offset, int length) {
    int whole = length - length % PAGE_BYTES;
    if (whole > 0) {
      try {
        if (file == null) {
          file = FileChannel.open(path, StandardOpenOption.WRITE, LinkOption.NOFOLLOW_LINKS);
        }
        FileIo.write(file, ByteBuffer.wrap(bytes, offset, whole), position);
      } catch (IOException e) {
        throw new Destination.OfPath(path).unwritable(e);
      }
      position += whole;
      boundaries.skip(whole);
    }
    if (whole < length) {
      boundaries.write(bytes, offset + whole, length - whole);
    }
  }
}
