package dev.shardsort.coordinator.http.client;

import static dev.shardsort.testing.SortContract.assertSame;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.shardsort.coordinator.http.JobRequest;
import dev.shardsort.options.SortOptions;
import dev.shardsort.resources.JobResources;
import dev.shardsort.resources.NodeResources;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.concurrent.Cancellation;
import java.io.ByteArrayOutputStream;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StreamDownloadTest {
  private static final int WINDOW = (int) JobRequest.WINDOW_BYTES;
  private final JobResources resources =
      NodeResources.of(SortOptions.DEFAULTS).openStreams(new Cancellation());
  private final ByteArrayOutputStream stream = new ByteArrayOutputStream();
  private final StreamDownload download = new StreamDownload(stream::write, resources);
  private final byte[] output = new byte[WINDOW + 1000];

  StreamDownloadTest() {
    new Random(1).nextBytes(output);
  }

  @AfterEach
  void free() {
    resources.close();
  }

  @ParameterizedTest
  @ValueSource(ints = {-5, 300})
  void streamGetsEachByteOnceAcrossRestart(int beyondWindow) {
    ByteSource.of(output).copyTo(0, WINDOW + beyondWindow, download);
    assertThat(stream.size()).isEqualTo(beyondWindow < 0 ? 0 : WINDOW + beyondWindow);
    download.restart();
    ByteSource.of(output).copyTo(download);
    download.finish();
    assertSame(stream.toByteArray(), output);
  }

  @Test
  void otherOutputAfterRestartIsAnError() {
    ByteSource.of(output).copyTo(0, WINDOW + 300, download);
    download.restart();
    assertThatThrownBy(download::finish).hasMessageContaining("started again");
    output[7]++;
    assertThatThrownBy(() -> ByteSource.of(output).copyTo(download))
        .hasMessageContaining("started again");
    assertThat(stream.size()).isEqualTo(WINDOW + 300);
  }
}
