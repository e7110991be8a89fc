package dev.shardsort.support.bytes;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Bytes that any thread may read at any position. */
public interface ByteSource {
  /** A copy moves this much at a time: two pages of a tape, so that none is fetched twice. */
  int COPY_BYTES = 2 * ((1 << 16) - 2 * Integer.BYTES);

  /** The bytes of an array. */
  static ByteSource of(byte[] bytes) {
    return new ByteSource() {
      @Override
      public long length() {
        return bytes.length;
      }

      @Override
      public void read(long position, byte[] target, int offset, int length) {
        System.arraycopy(bytes, (int) position, target, offset, length);
      }
    };
  }

  /** The number of bytes. */
  long length();

  /** Reads exactly {@code length} bytes, which must exist. */
  void read(long position, byte[] target, int offset, int length);

  /** Reads {@code most} bytes, or all that are left, to an array's start, and returns how many. */
  default int readUpTo(long position, byte[] target, int most) {
    int length = (int) Math.min(most, length() - position);
    read(position, target, 0, length);
    return length;
  }

  /** A copy of a range. */
  default byte[] toArray(long from, long to) {
    byte[] bytes = new byte[Math.toIntExact(to - from)];
    read(from, bytes, 0, bytes.length);
    return bytes;
  }

  /** Writes all bytes to a sink. */
  default void copyTo(ByteSink sink) {
    copyTo(0, length(), sink);
  }

  /** Writes a range to a sink, without holding all of it. */
  default void copyTo(long from, long to, ByteSink sink) {
    byte[] buffer = new byte[(int) Math.min(to - from, COPY_BYTES)];
    for (long position = from; position < to; position += buffer.length) {
      int count = (int) Math.min(buffer.length, to - position);
      read(position, buffer, 0, count);
      sink.write(buffer, 0, count);
    }
  }

  /** A range of these bytes, for reading. */
  default ByteSource slice(long from, long to) {
    ByteSource whole = this;
    return new ByteSource() {
      @Override
      public long length() {
        return to - from;
      }

      @Override
      public void read(long position, byte[] target, int offset, int length) {
        whole.read(from + position, target, offset, length);
      }

      @Override
      public Extent extentAt(long position) {
        return whole.extentAt(from + position).within(from, to, 0);
      }
    };
  }

  /** Says that a range will never be read again, so its space may be reused. */
  default void discard(long from, long to) {}

  /** The stretch around a position that lies in one place. */
  default Extent extentAt(long position) {
    return new Extent(0, length(), this, 0);
  }

  /** Whether each read waits for a distant server. Ask the place of an {@link Extent}. */
  default boolean isDistant() {
    return false;
  }

  /**
   * The identity of the worker in whose own folder the bytes lie, if they do. Ask the place of an
   * {@link Extent}.
   */
  default @Nullable String owner() {
    return null;
  }

  /** The {@link #owner} of the byte at a position. */
  default @Nullable String ownerAt(long position) {
    return position < length() ? extentAt(position).place().owner() : null;
  }

  /** Whether the first byte lies on a distant server. */
  default boolean startsInDistantPlace() {
    return length() > 0 && extentAt(0).place().isDistant();
  }

  /**
   * For bytes that are still being made: waits until all are there, as {@link #length} would.
   * Meanwhile it may show what is there so far.
   */
  default void awaitComplete(Consumer<ByteSource> onGrowth) {}
}
