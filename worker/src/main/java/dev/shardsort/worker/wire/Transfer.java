package dev.shardsort.worker.wire;

/** The messages of a data connection. The bytes that they speak of follow as frames. */
public sealed interface Transfer {
  /** The server has let the client in, or has kept all of a push. */
  record Ready() implements Transfer {}

  /** Send me these bytes. */
  record Pull(String jobId, Rpc.Read read, boolean compress) implements Transfer {}

  /** Keep the next {@code length} bytes as part of an attempt's output. */
  record Push(String jobId, long attempt, long position, int length) implements Transfer {}
}
