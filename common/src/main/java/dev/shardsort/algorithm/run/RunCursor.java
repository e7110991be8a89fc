package dev.shardsort.algorithm.run;

import dev.shardsort.record.SortedRecord;
import dev.shardsort.record.format.RecordFormat;
import dev.shardsort.record.key.Ordering;
import dev.shardsort.storage.PageStore;
import dev.shardsort.storage.Tape;
import dev.shardsort.support.bytes.ByteSink;
import java.nio.ByteBuffer;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Walks the entries of a slice through a window of fixed size.
 *
 * <p>Of an entry too large for the window only the start of its key is loaded; the rest is read
 * from the tape when it is compared or copied. So a merge's memory does not depend on its records.
 */
public final class RunCursor implements SortedRecord {
  /** The window always holds this much of the current key and of the one before. */
  static final int LOADED_KEY_BYTES = 1280;

  private static final int SLACK_BYTES = 3 * LOADED_KEY_BYTES;

  /** The most memory that a cursor takes. */
  public static final int MAX_BYTES = PageStore.PAGE_BYTES + SLACK_BYTES;

  private static final int MAX_HEADER_BYTES = 21;

  private final RunSlice slice;
  private final Tape tape;
  private final Ordering ordering;
  private final @Nullable BooleanSupplier more;
  private final boolean readOnce;
  private final int readBytes;
  private final byte[] window;

  /** The window's unread bytes, {@code next} to {@code limit}, end at {@code limitOffset}. */
  private int next;

  private int limit;
  private long limitOffset;

  private long freedOffset;
  private long end;
  private boolean exhausted;
  private long bodyOffset;
  private int bodyFrom;
  private int bodyLength;
  private int encodedLength;
  private int copies;
  private int duplicates;
  private int duplicateBytes;
  private boolean oversize;
  private int keyFrom;
  private int keyLength;
  private int previousKeyFrom;
  private int previousKeyLength;
  private long previousKeyOffset;

  /** A cursor before the first entry that reads memory {@code memoryReadBytes} at a time. */
  RunCursor(RunSlice slice, Ordering ordering, int memoryReadBytes) {
    this.slice = slice;
    this.tape = slice.tape();
    this.ordering = ordering;
    this.end = slice.to();
    this.more = slice.more();
    this.readOnce = slice.readOnce();
    this.limitOffset = slice.from();
    int wanted = tape.isSpilled() ? PageStore.PAGE_BYTES : memoryReadBytes;
    this.readBytes =
        more != null ? PageStore.PAGE_BYTES : (int) Math.min(wanted, slice.to() - slice.from());
    this.window = new byte[readBytes + SLACK_BYTES + RecordFormat.PADDING];
  }

  @Override
  public int recordLength() {
    return bodyLength - encodedLength;
  }

  @Override
  public void writeRecord(ByteSink out) {
    writeBody(encodedLength, out);
  }

  @Override
  public int spelling() {
    if (!ordering.hasSpelling()) {
      return 0;
    }
    if (!oversize) {
      return ByteBuffer.wrap(window).getInt(keyFrom + keyLength);
    }
    long at = keyOffset() + keyLength;
    return ByteBuffer.wrap(tape.toArray(at, at + Integer.BYTES)).getInt();
  }

  @Override
  public int duplicates() {
    return duplicates;
  }

  @Override
  public int copies() {
    return copies;
  }

  @Override
  public int duplicateBytes() {
    return duplicateBytes;
  }

  @Override
  public int encodedLength() {
    return encodedLength;
  }

  @Override
  public void readEncoded(int from, byte[] target, int length) {
    if (oversize) {
      tape.read(bodyOffset + from, target, 0, length);
    } else {
      System.arraycopy(window, bodyFrom + from, target, 0, length);
    }
  }

  @Override
  public void writeBody(ByteSink out) {
    writeBody(0, out);
  }

  /** Copies the body from its byte {@code from} on. */
  private void writeBody(int from, ByteSink out) {
    if (oversize) {
      tape.copyTo(bodyOffset + from, bodyOffset + bodyLength, out);
    } else {
      out.write(window, bodyFrom + from, bodyLength - from);
    }
  }

  /** Moves to the next entry, if there is one. */
  boolean advance() {
    previousKeyFrom = keyFrom;
    previousKeyLength = keyLength;
    previousKeyOffset = keyOffset();
    if (limit - next < MAX_HEADER_BYTES && !fill(MAX_HEADER_BYTES)) {
      exhausted = true;
      return false;
    }
    bodyLength = readVarint();
    copies = 1;
    duplicates = 0;
    duplicateBytes = 0;
    if (bodyLength == 0) {
      readDuplicates();
    } else {
      encodedLength = ordering.isEncoded() ? readVarint() : 0;
    }
    bodyOffset = nextOffset();
    keyLength = ordering.keyLength(bodyLength, encodedLength);
    oversize = false;
    if (bodyLength > limit - next) {
      loadBody();
    } else {
      takeBody();
    }
    return true;
  }

  /** Moves to before the entry at an offset of the tape. */
  void seek(long offset) {
    if (offset >= nextOffset() && offset <= limitOffset) {
      next += (int) (offset - nextOffset());
    } else {
      next = limit;
      limitOffset = offset;
    }
  }

  /** Where the entry after the current one starts. */
  long nextOffset() {
    return limitOffset - (limit - next);
  }

  byte[] window() {
    return window;
  }

  int keyFrom() {
    return keyFrom;
  }

  int keyLength() {
    return keyLength;
  }

  int previousKeyFrom() {
    return previousKeyFrom;
  }

  int previousKeyLength() {
    return previousKeyLength;
  }

  @Override
  public byte[] copyKey(int maxBytes) {
    byte[] key = new byte[Math.min(keyLength, maxBytes)];
    if (oversize && key.length > LOADED_KEY_BYTES) {
      tape.read(keyOffset(), key, 0, key.length);
    } else {
      System.arraycopy(window, keyFrom, key, 0, key.length);
    }
    return key;
  }

  int compareKey(byte[] key) {
    if (oversize) {
      return ordering.compare(copyKey(key.length + 1), key);
    }
    return ordering.compare(window, keyFrom, keyFrom + keyLength, key, 0, key.length);
  }

  int compareKey(RunCursor other) {
    if (oversize || other.oversize) {
      return compareOnTape(other.tape, other.keyOffset(), other.keyLength);
    }
    int otherTo = other.keyFrom + other.keyLength;
    return ordering.compare(
        window, keyFrom, keyFrom + keyLength, other.window, other.keyFrom, otherTo);
  }

  boolean isExhausted() {
    return exhausted;
  }

  /** Compares the current key with the one before. */
  int comparePreviousKey() {
    if (Math.max(keyLength, previousKeyLength) > LOADED_KEY_BYTES) {
      return compareOnTape(tape, previousKeyOffset, previousKeyLength);
    }
    return ordering.compare(
        window,
        keyFrom,
        keyFrom + keyLength,
        window,
        previousKeyFrom,
        previousKeyFrom + previousKeyLength);
  }

  /** Reads the rest of an entry's header, after the 0 that starts it. */
  private void readDuplicates() {
    boolean isFirst = nextOffset() - 1 == slice.from();
    duplicates = readVarint();
    duplicateBytes = readVarint();
    bodyLength = readVarint();
    encodedLength = ordering.isEncoded() ? readVarint() : 0;
    if (duplicateBytes == 0) {
      boolean isLast = nextOffset() + bodyLength == slice.to();
      copies +=
          duplicates - (isFirst ? slice.skippedCopies() : 0) - (isLast ? slice.droppedCopies() : 0);
      duplicates = 0;
    }
  }

  private boolean extend() {
    long start = tape.nextPageStart();
    if (more == null || !more.getAsBoolean()) {
      return false;
    }
    limitOffset = start;
    end = tape.length();
    return true;
  }

  private long keyOffset() {
    return bodyOffset + ordering.skip();
  }

  private int compareOnTape(Tape otherTape, long otherOffset, int otherLength) {
    return ordering.compare(
        tape.slice(keyOffset(), keyOffset() + keyLength),
        otherTape.slice(otherOffset, otherOffset + otherLength));
  }

  private int readVarint() {
    int value = window[next++];
    if (value >= 0) {
      return value;
    }
    value &= 0x7f;
    for (int shift = 7; ; shift += 7) {
      int part = window[next++];
      value |= (part & 0x7f) << shift;
      if (part >= 0) {
        return value;
      }
    }
  }

  private void takeBody() {
    bodyFrom = next;
    keyFrom = next + ordering.skip();
    next += bodyLength;
  }

  private void loadBody() {
    oversize = bodyLength > capacity() - LOADED_KEY_BYTES;
    if (!oversize) {
      fill(bodyLength);
      takeBody();
      return;
    }
    keyFrom = keepPreviousKey();
    int loaded = Math.min(keyLength, LOADED_KEY_BYTES);
    tape.read(keyOffset(), window, keyFrom, loaded);
    limit = keyFrom + loaded;
    next = limit;
    limitOffset = bodyOffset + bodyLength;
  }

  /** Reads until {@code wanted} bytes are unread or the slice ends; false if none are. */
  private boolean fill(int wanted) {
    int unread = limit - next;
    if (limitOffset == end && (unread > 0 || !extend())) {
      return unread > 0;
    }
    int start = keepPreviousKey();
    System.arraycopy(window, next, window, start, unread);
    next = start;
    limit = start + unread;
    int missing = wanted - unread;
    // Stopping at the end of a page means that a spilled page is fetched once, not twice.
    int toPageEnd = PageStore.PAGE_BYTES - (int) (limitOffset % PageStore.PAGE_BYTES);
    int natural = Math.min(readBytes, toPageEnd < missing ? Integer.MAX_VALUE : toPageEnd);
    int room = (int) Math.min(capacity() - limit, end - limitOffset);
    int count = Math.min(room, Math.max(missing, natural));
    tape.read(limitOffset, window, limit, count);
    limit += count;
    limitOffset += count;
    return true;
  }

  /**
   * Lets go of all before the previous key, whose loaded part moves to the window's start; returns
   * its end.
   */
  private int keepPreviousKey() {
    if (readOnce && previousKeyLength > 0) {
      tape.discard(freedOffset, previousKeyOffset);
      freedOffset = previousKeyOffset - previousKeyOffset % PageStore.PAGE_BYTES;
    }
    int loaded = Math.min(previousKeyLength, LOADED_KEY_BYTES);
    System.arraycopy(window, previousKeyFrom, window, 0, loaded);
    previousKeyFrom = 0;
    return loaded;
  }

  private int capacity() {
    return window.length - RecordFormat.PADDING;
  }
}
