package dev.shardsort.output.disk;

import dev.shardsort.output.OwnerLink;
import dev.shardsort.s3.S3Name;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.testing.Case;
import dev.shardsort.testing.SortContract;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WholePageSinkTest {
  private static final int PAGE = WholePageSink.PAGE_BYTES;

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
    OwnerLink coordinator =
        new OwnerLink() {
          @Override
          public ByteSink sendAt(long position) {
            return ByteBuffer.wrap(sent).position((int) position)::put;
          }

          @Override
          public byte[] preamble(int bytes) {
            throw new AssertionError();
          }

          @Override
          public Path sharedPath(String name) {
            return file;
          }

          @Override
          public ByteSink createOwnPart(String output, String name) {
            throw new UnsupportedOperationException();
          }

          @Override
          public S3Name sharedObject(String name) {
            throw new AssertionError();
          }
        };

    try (WholePageSink output = new WholePageSink(file, start, coordinator)) {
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
