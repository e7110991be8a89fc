package dev.shardsort.support.bytes;

import java.io.OutputStream;
import java.util.function.LongConsumer;

/** Takes bytes in order. The caller may reuse its array as soon as a call returns. */
@FunctionalInterface
public interface ByteSink extends AutoCloseable {
  /** Takes the next bytes. */
  void write(byte[] bytes, int offset, int length);

  /** Takes all of an array. */
  default void write(byte[] bytes) {
    write(bytes, 0, bytes.length);
  }

  /** Says that all bytes have been written. It is not called after a failure. */
  default void finish() {}

  /** Lets go of whatever the sink holds, finished or not. */
  @Override
  default void close() {}

  /** This sink, telling the counter the size of each write. */
  default ByteSink counted(LongConsumer counter) {
    return new ForwardingSink(this) {
      @Override
      public void write(byte[] bytes, int offset, int length) {
        super.write(bytes, offset, length);
        counter.accept(length);
      }
    };
  }

  /** This sink for code that wants a stream. Closing the stream does nothing. */
  default OutputStream asStream() {
    return new OutputStream() {
      @Override
      public void write(int value) {
        write(new byte[] {(byte) value}, 0, 1);
      }

      @Override
      public void write(byte[] bytes, int offset, int length) {
        ByteSink.this.write(bytes, offset, length);
      }
    };
  }
}
