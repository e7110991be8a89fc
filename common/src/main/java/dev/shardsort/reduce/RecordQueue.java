package dev.shardsort.reduce;

import dev.shardsort.record.SortedRecord;
import dev.shardsort.record.key.Ordering;
import dev.shardsort.storage.PageStore;
import dev.shardsort.storage.Tape;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.ByteWriter;
import dev.shardsort.support.concurrent.Cancellation;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Copies of records, first in, first out. It stands on the record that was last taken. Two pages
 * are in memory, and the rest is on a tape.
 */
final class RecordQueue implements SortedRecord {
  private static final int PAGE_BYTES = PageStore.PAGE_BYTES;

  // A record's header has these ints.
  private static final int STARTS_KEY = 0;
  private static final int ENCODED_LENGTH = 4;
  private static final int RECORD_LENGTH = 8;
  private static final int SPELLING = 12;
  private static final int DUPLICATES = 16;
  private static final int DUPLICATE_BYTES = 20;
  private static final int HEADER_BYTES = 24;

  private final Ordering ordering;
  private final Tape tape;
  private final ByteSink appender = this::append;
  private final ByteBuffer header = ByteBuffer.allocate(HEADER_BYTES);
  private final ByteBuffer otherHeader = ByteBuffer.allocate(HEADER_BYTES);

  /** The bytes that follow those on the tape. */
  private final byte[] newest = new byte[PAGE_BYTES];

  private int newestBytes;

  /** The page of the tape that was read last. */
  private byte[] oldest = new byte[0];

  private long oldestStart = -1;
  private @Nullable ByteWriter writer;
  private long stored;
  private long freed;
  private long body;
  private long next;

  RecordQueue(Ordering ordering, PageStore store) {
    this.ordering = ordering;
    this.tape = new Tape(store);
  }

  /** After this, the record that was last taken is gone. */
  void add(SortedRecord record, boolean startsKey) {
    otherHeader
        .putInt(STARTS_KEY, startsKey ? 1 : 0)
        .putInt(ENCODED_LENGTH, record.encodedLength())
        .putInt(RECORD_LENGTH, record.recordLength())
        .putInt(SPELLING, record.spelling())
        .putInt(DUPLICATES, record.duplicates())
        .putInt(DUPLICATE_BYTES, record.duplicateBytes());
    append(otherHeader.array(), 0, HEADER_BYTES);
    record.writeBody(appender);
  }

  /** Takes the oldest record, if there is one. */
  boolean advance() {
    if (Math.min(next, stored) - freed >= PAGE_BYTES) {
      tape.discard(freed, Math.min(next, stored));
      freed = Math.min(next, stored) / PAGE_BYTES * PAGE_BYTES;
    }
    if (next == stored + newestBytes) {
      return false;
    }
    read(next, header.array(), HEADER_BYTES);
    body = next + HEADER_BYTES;
    next = body + encodedLength() + recordLength();
    return true;
  }

  boolean startsKey() {
    return header.getInt(STARTS_KEY) != 0;
  }

  /** Changes which others the current record stands for. */
  void standFor(int duplicates, int duplicateBytes) {
    header.putInt(DUPLICATES, duplicates).putInt(DUPLICATE_BYTES, duplicateBytes);
  }

  boolean nextHasSameKey() {
    if (next == stored + newestBytes) {
      return false;
    }
    read(next, otherHeader.array(), HEADER_BYTES);
    return otherHeader.getInt(STARTS_KEY) == 0;
  }

  @Override
  public int recordLength() {
    return header.getInt(RECORD_LENGTH);
  }

  @Override
  public int encodedLength() {
    return header.getInt(ENCODED_LENGTH);
  }

  @Override
  public int spelling() {
    return header.getInt(SPELLING);
  }

  @Override
  public int duplicates() {
    return header.getInt(DUPLICATES);
  }

  @Override
  public int duplicateBytes() {
    return header.getInt(DUPLICATE_BYTES);
  }

  @Override
  public void writeRecord(ByteSink out) {
    copy(body + encodedLength(), next, out);
  }

  @Override
  public void writeBody(ByteSink out) {
    copy(body, next, out);
  }

  @Override
  public void readEncoded(int from, byte[] target, int length) {
    read(body + from, target, length);
  }

  @Override
  public byte[] copyKey(int maxBytes) {
    byte[] key =
        new byte[Math.min(maxBytes, ordering.keyLength((int) (next - body), encodedLength()))];
    read(body + ordering.skip(), key, key.length);
    return key;
  }

  private void read(long position, byte[] target, int length) {
    if (position >= stored) {
      System.arraycopy(newest, (int) (position - stored), target, 0, length);
    } else {
      copy(position, position + length, ByteBuffer.wrap(target)::put);
    }
  }

  private void copy(long from, long to, ByteSink out) {
    long at = from;
    while (at < Math.min(to, stored)) {
      int offset = (int) (at % PAGE_BYTES);
      if (oldestStart != at - offset) {
        oldestStart = at - offset;
        oldest = oldest.length > 0 ? oldest : new byte[PAGE_BYTES];
        tape.read(oldestStart, oldest, 0, PAGE_BYTES);
      }
      int length = (int) Math.min(PAGE_BYTES - offset, to - at);
      out.write(oldest, offset, length);
      at += length;
    }
    if (at < to) {
      out.write(newest, (int) (at - stored), (int) (to - at));
    }
  }

  private void append(byte[] bytes, int offset, int length) {
    for (int done = 0; done < length; ) {
      if (newestBytes == PAGE_BYTES) {
        emptyNewest();
      }
      int part = Math.min(length - done, PAGE_BYTES - newestBytes);
      System.arraycopy(bytes, offset + done, newest, newestBytes, part);
      newestBytes += part;
      done += part;
    }
  }

  /** A short queue never reaches the tape, since what has been taken makes room. */
  private void emptyNewest() {
    if (next - stored >= PAGE_BYTES / 2) {
      newestBytes -= (int) (next - stored);
      System.arraycopy(newest, (int) (next - stored), newest, 0, newestBytes);
      next = stored;
    } else {
      writer = writer != null ? writer : tape.writer(new Cancellation());
      writer.write(newest);
      stored += PAGE_BYTES;
      newestBytes = 0;
    }
  }
}
