package dev.shardsort.bench.library;

import com.fasterxml.sort.DataReader;
import com.fasterxml.sort.DataReaderFactory;
import com.fasterxml.sort.DataWriter;
import com.fasterxml.sort.DataWriterFactory;
import com.fasterxml.sort.IteratingSorter;
import com.fasterxml.sort.SortConfig;
import dev.shardsort.ShardSort;
import dev.shardsort.SortBuilder;
import dev.shardsort.support.bytes.FileIo;
import dev.shardsort.support.concurrent.DaemonThreads;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.apache.lucene.codecs.CodecUtil;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FSDirectory;
import org.apache.lucene.store.IOContext;
import org.apache.lucene.store.IndexOutput;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.BytesRefComparator;
import org.apache.lucene.util.OfflineSorter;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * Objects beyond the budget, from an iterator to a consumer that checks them. Lucene gets records
 * that compare as bytes, so that it can use its radix sort, and the same threads.
 */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 1)
@Measurement(iterations = 5)
@Fork(
    value = 1,
    jvmArgs = {"-Xms1g", "-Xmx1g", "-XX:+AlwaysPreTouch"})
public class ObjectStreams {
  private static final int BUDGET_MIB = 200;
  private static final int THREADS = 2;

  @Param("10000000")
  public int count;

  private final ExecutorService executor =
      Executors.newFixedThreadPool(THREADS, DaemonThreads.daemons("bench"));

  @Benchmark
  public void byKey() {
    Trip.check(
        builder()
            .sortedByKey(
                Trip.generate(count),
                Trip.CODEC,
                (trip, key) -> key.add(trip.city()).add(trip.time()))
            .iterator(),
        count);
  }

  @Benchmark
  public void byComparator() {
    Trip.check(builder().sorted(Trip.generate(count), Trip.CODEC, Trip.ORDER).iterator(), count);
  }

  @Benchmark
  public void lucene() throws IOException {
    Path folder = Files.createTempDirectory("lucene");
    try (Directory files = FSDirectory.open(folder)) {
      IndexOutput input = files.createTempOutput("trips", "input", IOContext.DEFAULT);
      try (OfflineSorter.ByteSequencesWriter writer =
          new OfflineSorter.ByteSequencesWriter(input)) {
        ByteBuffer bytes = ByteBuffer.allocate(Byte.MAX_VALUE);
        for (Iterator<Trip> trips = Trip.generate(count); trips.hasNext(); ) {
          trips.next().putInOrder(bytes.clear());
          writer.write(bytes.array(), 0, bytes.position());
        }
        CodecUtil.writeFooter(input);
      }
      // Each thread may hold a buffer.
      String sorted =
          new OfflineSorter(
                  files,
                  "sort",
                  BytesRefComparator.NATURAL,
                  OfflineSorter.BufferSize.megabytes(BUDGET_MIB / THREADS),
                  Byte.MAX_VALUE,
                  -1,
                  executor,
                  THREADS)
              .sort(input.getName());
      try (OfflineSorter.ByteSequencesReader reader =
          new OfflineSorter.ByteSequencesReader(
              files.openChecksumInput(sorted, IOContext.READONCE), sorted)) {
        Trip.Check check = new Trip.Check();
        for (BytesRef next = reader.next(); next != null; next = reader.next()) {
          check.add(Trip.ofOrdered(next.bytes, next.offset, next.length));
        }
        check.finish(count);
      }
    } finally {
      FileIo.removeTree(folder);
    }
  }

  @Benchmark
  public void javaMergeSort() throws IOException {
    Iterator<Trip> trips = Trip.generate(count);
    try (IteratingSorter<Trip> sorter =
        new IteratingSorter<>(
            new SortConfig().withMaxMemoryUsage((long) BUDGET_MIB << 20),
            new Readers(),
            new Writers(),
            Trip.ORDER)) {
      Trip.check(
          sorter.sort(
              new TripReader() {
                @Override
                public @Nullable Trip readNext() {
                  return trips.hasNext() ? trips.next() : null;
                }

                @Override
                public void close() {}
              }),
          count);
    }
  }

  private SortBuilder builder() {
    return ShardSort.builder()
        .memory((long) BUDGET_MIB << 20)
        .executor(executor)
        .option("parallel", "" + THREADS);
  }

  private abstract static class TripReader extends DataReader<Trip> {
    /** A trip, its string, and that string's bytes. */
    @Override
    public int estimateSizeInBytes(Trip trip) {
      return 40 + 24 + 32;
    }
  }

  private static final class Readers extends DataReaderFactory<Trip> {
    @Override
    public DataReader<Trip> constructReader(InputStream file) {
      DataInputStream in = new DataInputStream(new BufferedInputStream(file, 1 << 16));
      return new TripReader() {
        @Override
        public @Nullable Trip readNext() throws IOException {
          try {
            return Trip.CODEC.read(in);
          } catch (EOFException ended) {
            return null;
          }
        }

        @Override
        public void close() throws IOException {
          in.close();
        }
      };
    }
  }

  private static final class Writers extends DataWriterFactory<Trip> {
    @Override
    public DataWriter<Trip> constructWriter(OutputStream file) {
      DataOutputStream out = new DataOutputStream(new BufferedOutputStream(file, 1 << 16));
      return new DataWriter<>() {
        @Override
        public void writeEntry(Trip trip) throws IOException {
          Trip.CODEC.write(trip, out);
        }

        @Override
        public void close() throws IOException {
          out.close();
        }
      };
    }
  }
}
