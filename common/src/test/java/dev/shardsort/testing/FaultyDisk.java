package dev.shardsort.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shardsort.SortException;
import dev.shardsort.SortReport;
import dev.shardsort.input.Source;
import dev.shardsort.job.SortJob;
import dev.shardsort.job.StepDriver;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.output.Destination;
import dev.shardsort.resources.NodeResources;
import dev.shardsort.storage.SpillFile;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/** Spill files that count their operations, and fail or damage the one with a chosen number. */
public final class FaultyDisk implements SpillFile.Opener {
  private final int faultyOperation;
  private final boolean damages;
  private final AtomicInteger operations = new AtomicInteger();
  private final AtomicInteger openFiles = new AtomicInteger();
  private final AtomicLong largestSize = new AtomicLong();

  /** With {@code damages} the operation succeeds with one bit flipped. Operations count from 1. */
  public FaultyDisk(int faultyOperation, boolean damages) {
    this.faultyOperation = faultyOperation;
    this.damages = damages;
  }

  /** Sorts again and again, each time failing a later operation, until one run needs fewer. */
  public static void failEachOperationInTurn(Path directory, StepDriver driver, int step)
      throws IOException {
    Case given = Cases.randomLines(4000);
    Path output = Files.writeString(directory.resolve("out"), "precious");
    for (int operation = 1; ; operation += step) {
      FaultyDisk disk = new FaultyDisk(operation, false);
      try {
        disk.sort(given.options().with(Settings.SHARDS, 3), given.streams(), output, driver);
        assertThat(disk.operations.get())
            .as("a fault was swallowed")
            .isLessThan(operation)
            .isGreaterThan(50);
        SortContract.assertSame(Files.readAllBytes(output), given.expected());
        return;
      } catch (SortException e) {
        assertThat(e)
            .hasMessageContainingAll(directory.toString(), "No space left on device", "-T");
        assertThat(output).hasContent("precious");
        assertThat(directory.toFile().list()).containsExactly("out");
        assertThat(disk.openFiles).hasValue(0);
      }
    }
  }

  /** Sorts with a tiny budget, spilling beside the output. */
  public SortReport sort(
      SortOptions options, List<Source> sources, Path output, StepDriver driver) {
    return new SortJob(
            options, new NodeResources(SpillingContract.TINY, List.of(output.getParent()), this))
        .run(sources, new Destination.OfPath(output), driver);
  }

  public int operations() {
    return operations.get();
  }

  public long largestSize() {
    return largestSize.get();
  }

  @Override
  public SpillFile open(Path directory) throws IOException {
    operate(ByteBuffer.allocate(1), 1);
    SpillFile real = SpillFile.create(directory);
    openFiles.incrementAndGet();
    return new SpillFile() {
      @Override
      public void write(ByteBuffer bytes, long position) throws IOException {
        operate(bytes, bytes.limit());
        largestSize.accumulateAndGet(position + bytes.remaining(), Math::max);
        real.write(bytes, position);
      }

      @Override
      public void read(ByteBuffer target, long position) throws IOException {
        real.read(target, position);
        operate(target, target.position());
      }

      @Override
      public void close() throws IOException {
        openFiles.decrementAndGet();
        real.close();
      }
    };
  }

  private void operate(ByteBuffer bytes, int length) throws IOException {
    if (operations.incrementAndGet() == faultyOperation) {
      if (!damages) {
        throw new IOException("No space left on device");
      }
      int at = faultyOperation % Math.min(length, 16);
      bytes.put(at, (byte) (bytes.get(at) ^ 4));
    }
  }
}
