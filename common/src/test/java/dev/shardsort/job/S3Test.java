package dev.shardsort.job;

import static dev.shardsort.testing.SortContract.assertSame;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.shardsort.ShardSort;
import dev.shardsort.SortReport;
import dev.shardsort.compress.Compression;
import dev.shardsort.input.Source;
import dev.shardsort.memory.MemoryBudget;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.output.Destination;
import dev.shardsort.output.OutputFile;
import dev.shardsort.output.s3.ObjectFile;
import dev.shardsort.resources.JobResources;
import dev.shardsort.resources.NodeResources;
import dev.shardsort.s3.MultipartUpload;
import dev.shardsort.s3.PartLayout;
import dev.shardsort.s3.S3Name;
import dev.shardsort.storage.SpillFile;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.progress.Progress;
import dev.shardsort.testing.Archives;
import dev.shardsort.testing.Case;
import dev.shardsort.testing.LocalS3;
import dev.shardsort.testing.S3FaultProxy.Fault;
import dev.shardsort.testing.S3FaultProxy.Request;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What is special to S3: its limits, its faults, and objects that change. */
@Timeout(120)
class S3Test {
  private static final Case LARGE =
      Case.ofLines("large", Case.lines(130_000, i -> i * 7919 % 130_000 + "x".repeat(90)));
  private static final byte[] OLD = Case.bytes("precious");

  private final LocalS3 s3 = LocalS3.get();
  private final S3Name prefix = s3.newPrefix();
  private final S3Name in = prefix.resolve("in");
  private final S3Name out = prefix.resolve("out");

  @ParameterizedTest
  @ValueSource(strings = {"parallel=3", "unique", "merge", "buffer-size=1"})
  void partsAreOfOneSizeAndHaveNoGaps(String option) {
    s3.put(in, option.equals("merge") ? LARGE.expected() : LARGE.files().get(0));

    sort(Case.options(option), in, out);

    assertSame(s3.read(out), LARGE.expected());
    List<Request> parts =
        s3.proxy().requests().stream()
            .filter(request -> request.is("PUT", "partNumber"))
            .sorted(Comparator.comparing(Request::partNumber))
            .toList();
    assertThat(parts)
        .map(Request::partNumber)
        .hasSizeGreaterThan(1)
        .isEqualTo(IntStream.rangeClosed(1, parts.size()).boxed().toList());
    assertThat(parts.subList(0, parts.size() - 1)).map(Request::length).containsOnly(5 << 20);
    assertThat(s3.proxy().requests())
        .filteredOn(request -> request.is("GET", "/in"))
        .hasSizeLessThan(60)
        .allMatch(request -> request.head().contains("If-Match"));
  }

  @ParameterizedTest
  @EnumSource(names = {"THROTTLE", "SERVER_ERROR", "CUT"})
  void everyKindOfRequestIsTriedAgain(Fault fault) {
    s3.put(in, LARGE.files().get(0));
    Set<String> spoiled = ConcurrentHashMap.newKeySet();
    s3.proxy()
        .inflict(
            request ->
                spoiled.add(request.head().lines().findFirst().orElseThrow()) ? fault : Fault.NONE);

    sort(SortOptions.DEFAULTS, prefix, out);

    assertSame(s3.read(out), LARGE.expected());
    assertThat(spoiled).hasSizeGreaterThan(7);
  }

  @Test
  void errorInsideAnAnswerOfSuccessIsTriedAgain() {
    s3.put(in, Case.bytes("b\na\n"));
    AtomicBoolean spoiled = new AtomicBoolean();
    s3.proxy()
        .inflict(
            request ->
                request.is("POST", "uploadId") && !spoiled.getAndSet(true)
                    ? Fault.ERROR_INSIDE_SUCCESS
                    : Fault.NONE);

    sort(SortOptions.DEFAULTS, in, out);

    assertThat(spoiled).isTrue();
    assertSame(s3.read(out), Case.bytes("a\nb\n"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"partNumber=2", "uploadId"})
  void failedUploadIsAbortedAndTheOldObjectStays(String refused) {
    s3.put(in, LARGE.files().get(0));
    s3.put(out, OLD);
    s3.proxy()
        .inflict(
            request ->
                request.is(refused.equals("uploadId") ? "POST" : "PUT", refused)
                    ? Fault.DENY
                    : Fault.NONE);

    assertThatThrownBy(() -> sort(SortOptions.DEFAULTS, in, out))
        .hasMessage("cannot write " + out + ": these credentials are denied access");

    assertSame(s3.read(out), OLD);
    assertThat(s3.openUploads(prefix)).isEmpty();
  }

  @Test
  void objectThatIsReplacedIsAnError() {
    s3.put(in, LARGE.files().get(0));
    AtomicInteger reads = new AtomicInteger();
    s3.proxy()
        .inflict(
            request -> {
              if (request.is("GET", "/in") && reads.incrementAndGet() == 2) {
                s3.put(in, LARGE.expected());
              }
              return Fault.NONE;
            });

    assertThatThrownBy(() -> sort(SortOptions.DEFAULTS, in, out))
        .hasMessage(in + " was replaced or deleted while it was being read");

    assertThat(s3.names(prefix)).containsExactly("in");
    assertThat(s3.openUploads(prefix)).isEmpty();
  }

  @Test
  void badRowIsNamedByObjectAndLine() {
    s3.put(prefix.resolve("in/a.jsonl"), Case.bytes("{\"a\": 1}\n"));
    S3Name bad =
        s3.put(
            prefix.resolve("in/b +ü.jsonl"),
            Case.lines(90_000, i -> i == 80_000 ? "{\"a\": " : "{\"a\": " + i + "}"));

    assertThatThrownBy(() -> sort(Case.options("by=a"), prefix, out))
        .hasMessageStartingWith(bad + ", line 80001: ");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", ".gz", ".zst"})
  void smallObjectsAreFetchedAtOnce(String suffix) {
    for (int i = 0; i < 40; i++) {
      byte[] line = Case.bytes(199 - i + "\n");
      s3.put(
          prefix.resolve("in/" + (100 + i) + suffix),
          Compression.ofName(suffix).map(format -> Archives.of(format, line)).orElse(line));
    }
    // The first read looks for the format. No other is answered until twenty are waiting.
    AtomicBoolean hasLooked = new AtomicBoolean();
    CountDownLatch waiting = new CountDownLatch(20);
    s3.proxy()
        .inflict(
            request -> {
              if (request.is("GET", "/in/") && hasLooked.getAndSet(true)) {
                waiting.countDown();
                await().until(() -> waiting.getCount() == 0);
              }
              return Fault.NONE;
            });

    sort(SortOptions.DEFAULTS, prefix, out);

    assertSame(s3.read(out), Case.lines(40, i -> "" + (160 + i)));
  }

  @Test
  void prefixTakesOnlyAnEarlierOutputInParts() {
    S3Name parts = prefix.resolve("parts/");
    s3.put(in, Case.lines(3000, i -> "" + (9999 - i)));
    sort(Case.options("part-size=2K"), in, parts);
    assertThat(s3.names(parts)).hasSizeGreaterThan(5);

    sort(Case.options("part-suffix=.txt"), in, parts);

    assertThat(s3.names(parts)).containsExactly("_manifest.json", "part-00000.txt");
    assertThatThrownBy(() -> sort(Case.options("part-suffix=.txt"), parts, parts))
        .hasMessageContaining("it holds an input");
    s3.put(parts.resolve("part-00000.txt"), OLD);
    assertThatThrownBy(() -> sort(Case.options("part-suffix=.txt"), in, parts))
        .hasMessageContaining("part-00000.txt has changed since it was written");
    assertSame(s3.read(parts.resolve("part-00000.txt")), OLD);
    s3.put(parts.resolve("part-00000.txt"), Case.lines(3000, i -> "1111"));
    assertThatThrownBy(() -> sort(SortOptions.DEFAULTS, parts, out))
        .hasMessageContaining("part-00000.txt has changed");
    s3.put(parts.resolve("notes"), OLD);
    assertThatThrownBy(() -> sort(SortOptions.DEFAULTS, parts, out))
        .hasMessageContaining("notes is not in _manifest.json");
    assertThatThrownBy(() -> sort(Case.options("part-suffix=.txt"), in, parts))
        .hasMessageContaining("it holds other objects, such as notes");
  }

  @Test
  void everyUploadCarriesTheChecksumThatObjectLockWants() {
    s3.put(in, LARGE.files().get(0));

    sort(SortOptions.DEFAULTS, in, out);
    sort(Case.options("part-suffix=.txt"), in, prefix.resolve("parts/"));

    assertThat(s3.proxy().requests())
        .filteredOn(request -> request.is("PUT", ""))
        .hasSizeGreaterThan(6)
        .allMatch(request -> request.head().contains("Content-MD5: "));
  }

  @Test
  void bucketInAnotherRegionIsFollowed() {
    s3.put(in, Case.bytes("b\na\n"));
    s3.proxy()
        .inflict(
            request -> request.head().contains("/eu-north-1/") ? Fault.NONE : Fault.WRONG_REGION);

    sort(SortOptions.DEFAULTS, in, out);

    assertSame(s3.read(out), Case.bytes("a\nb\n"));
  }

  @Test
  void refusalShowsTheServersReasonWithoutSecrets() {
    s3.proxy().inflict(request -> Fault.INVALID);

    assertThatThrownBy(() -> sort(SortOptions.DEFAULTS, in, out))
        .hasMessageEndingWith(
            ": the server answered 400 InvalidRequest: The key ... is not allowed");
  }

  @Test
  void headerMayBeLargerThanChunk() {
    try (JobResources resources =
            NodeResources.of(SortOptions.DEFAULTS).openStreams(new Cancellation());
        OutputFile output = ObjectFile.open(out, resources)) {
      output.begin(Arrays.copyOf(LARGE.expected(), 6 << 20), LARGE.expected().length);
      output.sink().write(LARGE.expected(), 6 << 20, LARGE.expected().length - (6 << 20));
      output.commit();
    }

    assertSame(s3.read(out), LARGE.expected());
  }

  @Test
  void uploadWithPartMissingIsNotCompleted() throws IOException {
    MultipartUpload upload = MultipartUpload.begin(out);
    upload.upload(1, ByteSource.of(OLD));

    assertThatThrownBy(() -> upload.storedParts(OLD.length))
        .hasMessageContaining("does not hold the parts");
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 1, 52_428_800_001L, 1L << 40, 5L << 40})
  void everySizeFitsTheLimitsOfParts(long bytes) {
    for (PartLayout layout : List.of(PartLayout.forAtMost(bytes), PartLayout.UNKNOWN_SIZE)) {
      assertThat(layout.capacityBytes()).isGreaterThanOrEqualTo(bytes);
      for (int part = 0; part < 10_000; part++) {
        assertThat(layout.partBytes())
            .isBetween(5L << 20, 5L << 30)
            .isEqualTo(layout.start(part + 1) - layout.start(part));
        assertThat(layout.partAt(layout.start(part)))
            .isEqualTo(part)
            .isEqualTo(layout.partAt(layout.start(part + 1) - 1));
      }
    }
  }

  @Test
  void objectOfMoreThanFiveTebibytesIsRefusedBeforeTheSort() {
    try (JobResources resources =
            NodeResources.of(SortOptions.DEFAULTS).openStreams(new Cancellation());
        OutputFile output = ObjectFile.open(out, resources)) {
      assertThatThrownBy(() -> output.checkRoom((5L << 40) + 1))
          .hasMessageContaining("use --output-dir");
    }
  }

  @Test
  void uploadWaitsInTheNodesOwnTemporaryDirectory(@TempDir Path temporary) {
    Set<Path> used = ConcurrentHashMap.newKeySet();
    NodeResources node =
        new NodeResources(
            new MemoryBudget(2, 8 << 20, 1 << 20, 64 << 20),
            List.of(temporary),
            folder -> {
              used.add(folder);
              return SpillFile.create(folder);
            });

    SortReport report =
        new SortJob(SortOptions.DEFAULTS, node)
            .run(
                List.of(new Source.OfBytes("in", ByteSource.of(LARGE.files().get(0)))),
                new Destination.InS3(out),
                ThreadDriver.THREADS);

    assertSame(s3.read(out), LARGE.expected());
    assertThat(report.spilledBytes()).isPositive();
    assertThat(used).containsExactly(temporary);
  }

  @Test
  void cancellingEndsTheWaitForAnUpload() {
    Cancellation cancellation = new Cancellation();
    CompletableFuture<Void> ended = new CompletableFuture<>();
    s3.put(in, LARGE.files().get(0));
    s3.put(out, OLD);
    s3.proxy()
        .inflict(
            request -> {
              if (request.is("PUT", "partNumber")) {
                cancellation.cancel();
                ended.join();
                return Fault.DENY;
              }
              return Fault.NONE;
            });
    SortJob job =
        new SortJob(
            SortOptions.DEFAULTS,
            NodeResources.of(SortOptions.DEFAULTS),
            cancellation,
            new Progress());

    try {
      assertThatThrownBy(
              () ->
                  job.run(
                      List.of(new Source.InS3(in)),
                      new Destination.InS3(out),
                      ThreadDriver.THREADS))
          .hasMessageContaining("cancelled");
    } finally {
      ended.complete(null);
    }

    assertSame(s3.read(out), OLD);
    assertThat(s3.openUploads(prefix)).isEmpty();
  }

  @Test
  void librarySortsByName() {
    s3.put(in, Case.bytes("b\na\n"));

    ShardSort.builder().sortFiles(List.of(prefix.toString()), out.toString());

    assertSame(s3.read(out), Case.bytes("a\nb\n"));
  }

  static void sort(SortOptions options, S3Name input, S3Name output) {
    new SortJob(options, NodeResources.of(options.with(Settings.PARALLEL, 3)))
        .run(List.of(new Source.InS3(input)), new Destination.InS3(output), ThreadDriver.THREADS);
  }
}
