package dev.shardsort.coordinator.state;

import dev.shardsort.storage.Tape;
import dev.shardsort.support.bytes.ByteSource;

/** An upload or an output. One thread appends to it, while others may read what is there so far. */
public interface Spool extends ByteSource, AutoCloseable {
  void write(byte[] bytes, int offset, int length);

  /** Appends a finished tape, and takes it over. */
  void adopt(Tape tape);

  /** Makes all of it readable. One that is stored is then on the disk. */
  void finish();

  /** Frees its space. */
  @Override
  void close();
}
