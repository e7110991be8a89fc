package dev.shardsort.coordinator.http.server;

import dev.shardsort.input.Source;
import dev.shardsort.support.bytes.BulkInputStream;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.bytes.ByteSourceStream;
import dev.shardsort.support.concurrent.Cancellation;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/**
 * An upload as a job reads it. The job may start before all of it is there.
 *
 * @param whole completes when it is all there and the job may go on
 */
record UploadSource(
    String name,
    String folder,
    Optional<String> warning,
    ByteSource arrived,
    CompletableFuture<?> whole,
    long maxUnpackedBytes,
    Cancellation cancellation)
    implements Source {
  private static final Duration POLL = Duration.ofMillis(20);

  @Override
  public InputStream open() {
    return new BulkInputStream() {
      private final InputStream stream = new ByteSourceStream(arrived);

      @Override
      public int read(byte[] target, int offset, int length) throws IOException {
        int read;
        for (boolean ended = whole.isDone();
            (read = stream.read(target, offset, length)) < 0 && !ended; ) {
          ended = cancellation.await(whole, POLL);
        }
        return read;
      }
    };
  }

  @Override
  public Optional<ByteSource> inPlace() {
    return Optional.of(new Bytes());
  }

  @Override
  public boolean isRepeatable() {
    return true;
  }

  private final class Bytes implements ByteSource {
    @Override
    public void awaitComplete(Consumer<ByteSource> onGrowth) {
      while (!cancellation.await(whole, POLL)) {
        onGrowth.accept(arrived);
      }
    }

    @Override
    public long length() {
      cancellation.await(whole);
      return arrived.length();
    }

    @Override
    public void read(long position, byte[] target, int offset, int length) {
      if (position + length > arrived.length()) {
        cancellation.await(whole);
      }
      arrived.read(position, target, offset, length);
    }
  }
}
