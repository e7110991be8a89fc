package dev.shardsort.s3;

import dev.shardsort.support.concurrent.DaemonThreads;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import software.amazon.awssdk.http.ContentStreamProvider;
import software.amazon.awssdk.http.ExecutableHttpRequest;
import software.amazon.awssdk.http.HttpExecuteRequest;
import software.amazon.awssdk.http.HttpExecuteResponse;
import software.amazon.awssdk.http.SdkHttpClient;
import software.amazon.awssdk.http.SdkHttpMethod;

/** Gives up an upload that has stopped moving. A socket's own timeout ends only reads. */
record StallWatch(SdkHttpClient client, Duration limit) implements SdkHttpClient {
  private static final ScheduledThreadPoolExecutor TIMER =
      new ScheduledThreadPoolExecutor(1, DaemonThreads.daemons("s3-watch"));

  static {
    TIMER.setRemoveOnCancelPolicy(true);
  }

  @Override
  public ExecutableHttpRequest prepareRequest(HttpExecuteRequest request) {
    if (request.httpRequest().method() != SdkHttpMethod.PUT
        || request.contentStreamProvider().isEmpty()) {
      return client.prepareRequest(request);
    }
    return new Upload(request);
  }

  @Override
  public void close() {
    client.close();
  }

  private final class Upload implements ExecutableHttpRequest {
    private final ExecutableHttpRequest request;
    private final AtomicBoolean moved = new AtomicBoolean();
    private volatile boolean stalled;

    Upload(HttpExecuteRequest given) {
      ContentStreamProvider content = given.contentStreamProvider().orElseThrow();
      this.request =
          client.prepareRequest(
              HttpExecuteRequest.builder()
                  .request(given.httpRequest())
                  .contentStreamProvider(() -> watched(content.newStream(), moved))
                  .build());
    }

    @Override
    public HttpExecuteResponse call() throws IOException {
      Future<?> watch =
          TIMER.scheduleWithFixedDelay(
              this::check, limit.toMillis(), limit.toMillis(), TimeUnit.MILLISECONDS);
      try {
        return request.call();
      } catch (IOException e) {
        throw stalled ? new SocketTimeoutException("the upload stalled") : e;
      } finally {
        watch.cancel(false);
      }
    }

    @Override
    public void abort() {
      request.abort();
    }

    private void check() {
      if (!moved.getAndSet(false)) {
        stalled = true;
        abort();
      }
    }
  }

  private static InputStream watched(InputStream content, AtomicBoolean moved) {
    return new FilterInputStream(content) {
      @Override
      public int read(byte[] target, int offset, int length) throws IOException {
        moved.set(true);
        return in.read(target, offset, length);
      }
    };
  }
}
