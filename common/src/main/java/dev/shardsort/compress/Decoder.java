package dev.shardsort.compress;

import java.io.IOException;

/**
 * Decompresses the members of one format for an {@link ArchiveStream}, one after another, and keeps
 * its buffers from each to the next. It throws {@link java.io.EOFException} for a member that is
 * cut off, and any other {@link IOException} for one that is damaged.
 */
interface Decoder {
  /** Begins the member whose magic number comes next in the input. */
  void start() throws IOException;

  /** May return 0. At -1 the member has been verified, and the input is just past its end. */
  int read(byte[] target, int offset, int length) throws IOException;

  /** Whether the member that was just read is a block of BGZF other than the empty last one. */
  default boolean isInsideBgzf() {
    return false;
  }

  /** Frees native memory. */
  default void close() {}
}
