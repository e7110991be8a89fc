package dev.shardsort.parquet.write;

import dev.shardsort.parquet.format.PageBuffer;
import dev.shardsort.parquet.format.PageCodec;
import dev.shardsort.parquet.format.Thrift;
import dev.shardsort.storage.PageStore;
import dev.shardsort.storage.Tape;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.ByteWriter;
import dev.shardsort.support.concurrent.Cancellation;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32;
import org.apache.parquet.format.PageHeader;

/**
 * Holds finished pages on a tape, in the order in which the columns make them, until they can be
 * written in the file's order.
 */
final class PageSpool implements AutoCloseable {
  private static final int KEPT_BYTES = 2 << 20;

  private final PageStore store;
  private final Cancellation cancellation;
  private final PageBuffer packed = new PageBuffer();
  private final CRC32 checksum = new CRC32();
  private final List<Stored> inOrder = new ArrayList<>();
  private Tape tape;
  private ByteWriter writer;
  private long position;

  /** Some bytes on the tape, and their size before compression. */
  record Stored(long from, int length, int uncompressedLength) {}

  PageSpool(PageStore store, Cancellation cancellation) {
    this.store = store;
    this.cancellation = cancellation;
    this.tape = new Tape(store);
    this.writer = tape.writer(cancellation);
  }

  /** Compresses a page, and stores it after its header, which this completes. */
  Stored add(PageHeader header, PageBuffer page, PageCodec codec) {
    codec.compress(page.bytes(), page.length(), packed);
    checksum.reset();
    checksum.update(packed.bytes(), 0, packed.length());
    byte[] head =
        Thrift.toBytes(
            header
                .setUncompressed_page_size(page.length())
                .setCompressed_page_size(packed.length())
                .setCrc((int) checksum.getValue()));
    Stored stored =
        new Stored(writer.position(), head.length + packed.length(), head.length + page.length());
    writer.write(head);
    writer.write(packed.bytes(), 0, packed.length());
    packed.clear(KEPT_BYTES);
    return stored;
  }

  Stored add(byte[] bytes) {
    writer.write(bytes);
    return new Stored(writer.position() - bytes.length, bytes.length, bytes.length);
  }

  /**
   * Makes some bytes the next of the file, and returns where they start among all that have been
   * placed.
   */
  long place(Stored bytes) {
    inOrder.add(bytes);
    position += bytes.length;
    return position - bytes.length;
  }

  long placedBytes() {
    return position;
  }

  /** Writes all that has been placed, and starts anew. */
  void writeTo(ByteSink out) {
    writer.finish();
    byte[] buffer = new byte[(int) Math.min(position, PageStore.PAGE_BYTES)];
    for (Stored bytes : inOrder) {
      for (long at = bytes.from, end = at + bytes.length; at < end; ) {
        int length = (int) Math.min(end - at, PageStore.PAGE_BYTES - at % PageStore.PAGE_BYTES);
        tape.read(at, buffer, 0, length);
        out.write(buffer, 0, length);
        at += length;
      }
    }
    close();
    inOrder.clear();
    position = 0;
    tape = new Tape(store);
    writer = tape.writer(cancellation);
  }

  @Override
  public void close() {
    tape.close();
  }
}
