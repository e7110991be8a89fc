package dev.shardsort;

import dev.shardsort.objects.KryoCodec;
import dev.shardsort.support.OptionalLibraries;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * Turns objects into bytes and back. With an executor, several threads may {@link #read} at once.
 * An {@link IOException} of its own reaches the caller inside an {@link
 * java.io.UncheckedIOException}.
 *
 * @param <T> the type of the objects
 */
public interface Codec<T> {
  /**
   * Writes one object.
   *
   * @param value the object
   * @param out takes its bytes
   * @throws IOException if it cannot be written
   */
  void write(T value, DataOutput out) throws IOException;

  /**
   * Reads one object.
   *
   * @param in has the bytes that {@link #write} wrote, all of which must be read
   * @return an object like the one that was written
   * @throws IOException if it cannot be read
   */
  T read(DataInput in) throws IOException;

  /**
   * A codec for records and ordinary classes. It needs {@code com.esotericsoftware:kryo}.
   *
   * @param type the class of the objects, which may also be of its subclasses
   * @param <T> the type of the objects
   * @return a codec that any number of threads may use
   * @throws SortException if Kryo is not on the class path
   */
  static <T> Codec<T> kryo(Class<T> type) {
    return OptionalLibraries.using(() -> new KryoCodec<>(type));
  }
}
