package dev.shardsort.coordinator.http.client;

import dev.shardsort.SortException;
import dev.shardsort.coordinator.http.JobRequest;
import dev.shardsort.resources.JobResources;
import dev.shardsort.storage.Tape;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.ByteWriter;
import java.util.zip.CRC32C;

/**
 * Takes a download for a stream, which cannot take bytes back. A small output is held until it is
 * whole. A larger one is passed on as it comes, so a slow reader slows the job down.
 */
final class StreamDownload implements ByteSink {
  private final ByteSink stream;
  private final JobResources resources;
  private final CRC32C passedSum = new CRC32C();
  private final CRC32C repeatedSum = new CRC32C();
  private Tape held;
  private ByteWriter holder;
  private long passed;
  private long position;

  StreamDownload(ByteSink stream, JobResources resources) {
    this.stream = stream;
    this.resources = resources;
    this.held = new Tape(resources.store());
    this.holder = held.writer(resources.cancellation());
  }

  /** The download begins again. What the stream has got is compared, and not passed on twice. */
  void restart() {
    held.close();
    held = new Tape(resources.store());
    holder = held.writer(resources.cancellation());
    repeatedSum.reset();
    position = 0;
  }

  @Override
  public void write(byte[] bytes, int offset, int length) {
    int repeated = (int) Math.min(length, Math.max(0, passed - position));
    repeatedSum.update(bytes, offset, repeated);
    position += length;
    if (repeated > 0 && position >= passed && repeatedSum.getValue() != passedSum.getValue()) {
      throw differs();
    }
    if (passed == 0 && position <= JobRequest.WINDOW_BYTES) {
      holder.write(bytes, offset, length);
    } else {
      passHeld();
      pass(bytes, offset + repeated, length - repeated);
    }
  }

  @Override
  public void finish() {
    if (position < passed) {
      throw differs();
    }
    passHeld();
  }

  private void passHeld() {
    if (passed == 0) {
      holder.finish();
      held.copyTo(this::pass);
      held.close();
    }
  }

  private void pass(byte[] bytes, int offset, int length) {
    stream.write(bytes, offset, length);
    passedSum.update(bytes, offset, length);
    passed += length;
  }

  private static SortException differs() {
    return new SortException(
        SortException.Kind.OUTPUT,
        "the job was started again, and its output is not what has been written so far; an input may have changed");
  }
}
