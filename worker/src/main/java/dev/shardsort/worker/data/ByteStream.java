package dev.shardsort.worker.data;

import java.io.IOException;
import java.nio.ByteBuffer;

/** Bytes to and from another node. One thread uses it at a time. */
interface ByteStream {
  /** Sends all that remains in the buffers. */
  void write(ByteBuffer... sources) throws IOException;

  /** Waits for some bytes, and adds as many as have come and fit. */
  void read(ByteBuffer target) throws IOException;
}
