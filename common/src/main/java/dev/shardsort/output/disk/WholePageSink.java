package dev.shardsort.output.disk;

import dev.shardsort.output.Destination;
import dev.shardsort.output.OwnerLink;
import dev.shardsort.output.PositionalFile;
import dev.shardsort.resources.JobResources;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.ByteWriter;
import dev.shardsort.support.concurrent.Cancellation;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Writes a bucket into the shared output file, in whole pages only.
 *
 * <p>An NFS client writes back whole pages, so two hosts that wrote parts of one page would undo
 * each other's bytes. The bucket's ragged ends therefore go to the owner, which alone writes the
 * pages on boundaries.
 */
public final class WholePageSink implements ByteSink {
  /** The largest page size of common machines. */
  static final int PAGE_BYTES = 1 << 16;

  private static final int BUFFER_BYTES = 4 * PAGE_BYTES;

  private final Path path;
  private final OwnerLink owner;
  private final ByteSink head;
  private final ByteWriter pages = new ByteWriter(this::writePages, BUFFER_BYTES);
  private int headBytes;
  private long position;
  private @Nullable FileSink file;

  /** The file, as workers are told of it. */
  public record Target(String path) implements PositionalFile.SharedTarget {
    @Override
    public ByteSink sinkAt(
        long start, OwnerLink owner, JobResources resources, Cancellation cancellation) {
      return new WholePageSink(owner.sharedPath(path), start, owner);
    }
  }

  WholePageSink(Path path, long start, OwnerLink owner) {
    this.path = path;
    this.owner = owner;
    this.headBytes = Math.floorMod(-start, PAGE_BYTES);
    this.head = owner.sendAt(start);
    this.position = start + headBytes;
  }

  @Override
  public void write(byte[] bytes, int offset, int length) {
    int forHead = Math.min(length, headBytes);
    head.write(bytes, offset, forHead);
    headBytes -= forHead;
    pages.write(bytes, offset + forHead, length - forHead);
  }

  @Override
  public void finish() {
    head.finish();
    pages.finish();
    if (file != null) {
      file.finish();
    }
  }

  @Override
  public void close() {
    if (file != null) {
      file.close();
    }
  }

  /** Every write but the last is whole pages; the rest of the last is the bucket's tail. */
  private void writePages(byte[] bytes, int offset, int length) {
    int whole = length - length % PAGE_BYTES;
    if (whole > 0) {
      if (file == null) {
        file =
            FileSink.open(path, LinkOption.NOFOLLOW_LINKS, position, new Destination.OfPath(path));
      }
      file.write(bytes, offset, whole);
      position += whole;
    }
    if (whole < length) {
      ByteSink tail = owner.sendAt(position);
      tail.write(bytes, offset + whole, length - whole);
      tail.finish();
    }
  }
}
