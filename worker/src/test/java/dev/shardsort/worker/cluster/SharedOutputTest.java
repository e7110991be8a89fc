package dev.shardsort.worker.cluster;

import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.testing.Case;
import dev.shardsort.testing.SortContract;
import dev.shardsort.worker.wire.Rpc;
import dev.shardsort.worker.wire.RpcClient;
import dev.shardsort.worker.wire.Transport;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SharedOutputTest {
  private static final int PAGE = SharedOutput.PAGE_BYTES;

  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource({
    "0, 0",
    "0, 65536",
    "10, 100",
    "65530, 12",
    "1000, 700000",
    "131072, 262145",
    "5, 327675"
  })
  void workerWritesOnlyPagesThatAreWhollyItsOwn(int start, int length) throws IOException {
    Path file = Files.createFile(directory.resolve("out"));
    byte[] bucket = Case.bytes(Case.text(new Random(start), "abc", length));
    byte[] sent = new byte[start + length];
    Transport[] self = new Transport[1];
    Transport.Responder coordinator =
        (job, call) -> {
          Rpc.WriteOutput write = (Rpc.WriteOutput) call;
          System.arraycopy(write.bytes(), 0, sent, (int) write.position(), write.bytes().length);
          return new byte[0];
        };
    self[0] =
        new Transport(
            "self",
            (node, message) -> self[0].receive(message, whole -> {}),
            coordinator,
            Runnable::run);
    Peers peers =
        new Peers(
            "self",
            "self",
            stop -> new RpcClient(self[0], "job", RpcClient.Limits.forTasks(1), stop));

    try (SharedOutput output =
        new SharedOutput(file, start, new RemoteOutput(peers, 1, start, new Cancellation()))) {
      for (int at = 0; at < length; at += 50_000) {
        output.write(bucket, at, Math.min(50_000, length - at));
      }
      output.finish();
    }

    byte[] written = Arrays.copyOf(Files.readAllBytes(file), sent.length);
    byte[] expectedWritten = new byte[sent.length];
    byte[] expectedSent = new byte[sent.length];
    for (int at = start; at < sent.length; at++) {
      boolean ownPage = at / PAGE * PAGE >= start && (at / PAGE + 1) * PAGE <= sent.length;
      (ownPage ? expectedWritten : expectedSent)[at] = bucket[at - start];
    }
    SortContract.assertSame(written, expectedWritten);
    SortContract.assertSame(sent, expectedSent);
  }
}
