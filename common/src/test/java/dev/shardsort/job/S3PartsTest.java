package dev.shardsort.job;

import static dev.shardsort.job.S3Test.sort;
import static dev.shardsort.testing.SortContract.assertSame;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.shardsort.manifest.Manifest;
import dev.shardsort.options.SortOptions;
import dev.shardsort.s3.MultipartUpload;
import dev.shardsort.s3.S3Name;
import dev.shardsort.testing.Case;
import dev.shardsort.testing.LocalS3;
import dev.shardsort.testing.PartFiles;
import dev.shardsort.testing.S3FaultProxy.Fault;
import dev.shardsort.testing.S3FaultProxy.Request;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What an output in parts may replace or delete in S3, and what a failure leaves of it. */
@Timeout(120)
class S3PartsTest {
  private static final byte[] OLD = Case.lines(3000, i -> "" + (1000 + i));
  private static final byte[] NEW = Case.lines(2000, i -> "" + (5000 + i));
  private static final SortOptions SMALL_PARTS = Case.options("part-size=2K", "shards=3");
  private static final String LEFTOVER = "_shardsort-0123456789abcdef/";

  private final LocalS3 s3 = LocalS3.get();
  private final S3Name prefix = s3.newPrefix();
  private final S3Name parts = prefix.resolve("parts/");

  @TempDir Path directory;

  @ParameterizedTest
  @ValueSource(strings = {"parallel=1", "part-suffix=.txt", "unique", "merge", "limit=2000"})
  void partsGoToTheirNamesAndNothingIsTouchedBeforeAllAreStored(String option) throws IOException {
    write(OLD);
    s3.proxy().inflict(request -> Fault.NONE);

    write(NEW, Case.options("part-size=3K", "shards=5", option));

    List<Request> requests = s3.proxy().requests();
    assertThat(requests).noneMatch(request -> request.head().contains("x-amz-copy-source"));
    assertThat(requests.stream().dropWhile(request -> !request.is("DELETE", "_manifest")))
        .isNotEmpty()
        .noneMatch(request -> request.is("PUT", "partNumber") || request.is("GET", "uploadId"));
    assertThat(requests.stream().takeWhile(request -> !request.is("DELETE", "_manifest")))
        .noneMatch(request -> request.is("POST", "uploadId"));
    assertHolds(NEW);
  }

  @Test
  void emptyBucketsTakeNoNumber() throws IOException {
    write(
        Case.lines(3000, i -> "" + i % 2), Case.options("part-suffix=.txt", "shards=9", "unique"));

    assertHolds(Case.bytes("0\n1\n"));
  }

  @Test
  void largePartsAreUploadedInEqualChunks() throws IOException {
    byte[] large = Case.lines(240_000, i -> 100_000 + i + "x".repeat(93));

    write(large, Case.options("part-size=12M", "shards=2", "buffer-size=1"));

    assertThat(s3.proxy().requests())
        .filteredOn(request -> request.is("PUT", "part-00000?") || request.is("PUT", "part-00001?"))
        .filteredOn(request -> request.partNumber() < 3)
        .map(Request::length)
        .containsExactly(5 << 20, 5 << 20, 5 << 20, 5 << 20);
    assertHolds(large);
  }

  @ParameterizedTest
  @CsvSource({
    "POST, part-00002?uploads",
    "PUT, part-00002",
    "GET, uploadId",
    "PUT, /commit",
    "DELETE, _manifest",
    "POST, uploadId"
  })
  void failureBeforeAnyPartIsReplacedLeavesTheEarlierOutput(String method, String target)
      throws IOException {
    write(OLD);
    s3.proxy().inflict(request -> request.is(method, target) ? Fault.DENY : Fault.NONE);

    assertThatThrownBy(() -> write(NEW))
        .hasMessage("cannot write " + parts + ": these credentials are denied access");

    assertHolds(OLD);
  }

  @ParameterizedTest
  @CsvSource({"POST, part-00002?uploadId", "DELETE, part-00007", "PUT, _manifest"})
  void commitThatCannotBeFinishedIsRefusedByReadersAndReplacedByTheNextSort(
      String method, String target) throws IOException {
    write(OLD);
    s3.proxy().inflict(request -> request.is(method, target) ? Fault.DENY : Fault.NONE);

    assertThatThrownBy(() -> write(NEW)).hasMessageContaining("holds no finished output");

    // A sort that fails must leave the record, by which readers know.
    s3.proxy().inflict(request -> request.is("PUT", "partNumber") ? Fault.DENY : Fault.NONE);
    assertThatThrownBy(() -> write(NEW)).hasMessageEndingWith("denied access");
    s3.proxy().inflict(request -> Fault.NONE);
    assertThat(s3.names(parts)).contains("part-00000").doesNotContain("_manifest.json");
    assertThatThrownBy(() -> sort(SortOptions.DEFAULTS, parts, prefix.resolve("out")))
        .hasMessageContaining("has no _manifest.json");
    write(NEW, Case.options("part-suffix=.txt"));
    assertHolds(NEW);
  }

  @Test
  void commitIsFinishedDespiteAnInterruptAndOneRefusal() throws IOException {
    write(OLD);
    Thread caller = Thread.currentThread();
    AtomicBoolean refused = new AtomicBoolean();
    s3.proxy()
        .inflict(
            request -> {
              if (!request.is("POST", "part-00001?uploadId") || refused.getAndSet(true)) {
                return Fault.NONE;
              }
              caller.interrupt();
              return Fault.DENY;
            });

    write(NEW);

    assertThat(Thread.interrupted()).isTrue();
    assertHolds(NEW);
  }

  @Test
  void partWhoseCompletionWasNotAnsweredIsKnownByItsContent() throws IOException {
    s3.proxy()
        .inflict(
            request -> {
              if (!request.is("POST", "uploadId")) {
                return Fault.NONE;
              }
              // The object then has another tag than its parts would give, as when it is encrypted.
              s3.put(parts.resolve("part-00000.txt"), NEW);
              return Fault.NO_UPLOAD;
            });

    write(NEW, Case.options("part-suffix=.txt"));

    assertHolds(NEW);
  }

  @Test
  void uploadsOfOthersAreNotAborted() throws IOException {
    MultipartUpload.begin(parts.resolve("part-00000"));
    MultipartUpload.begin(parts.resolve("_shardsort-notes"));
    s3.put(parts.resolve(LEFTOVER + "begun"), new byte[0]);

    write(OLD);
    s3.proxy().inflict(request -> request.is("PUT", "part-00002") ? Fault.DENY : Fault.NONE);
    assertThatThrownBy(() -> write(NEW)).hasMessageContaining("denied access");

    assertThat(s3.openUploads(prefix))
        .containsExactlyInAnyOrder(parts.key() + "part-00000", parts.key() + "_shardsort-notes");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"part-00007", "_shardsort-notes", LEFTOVER + "notes", LEFTOVER + "commit"})
  void objectsOfOthersStopTheSortAndStay(String name) {
    s3.put(parts.resolve(LEFTOVER + "begun"), new byte[0]);
    s3.put(parts.resolve(name), OLD);

    assertThatThrownBy(() -> write(NEW))
        .hasMessageContaining("it holds other objects, such as " + name);

    assertSame(s3.read(parts.resolve(name)), OLD);
  }

  @ParameterizedTest
  @CsvSource({
    "part-00000, it holds other objects",
    LEFTOVER + "commit, another sort is writing there"
  })
  void whatAppearsDuringTheSortStopsItsCommit(String name, String reason) {
    s3.proxy()
        .inflict(
            request -> {
              if (request.is("PUT", "part-00001")) {
                s3.put(parts.resolve(name), Case.bytes("part-00000\n"));
              }
              return Fault.NONE;
            });

    assertThatThrownBy(() -> write(NEW)).hasMessageContaining(reason);

    assertThat(s3.names(parts)).containsExactly(name);
    assertThat(s3.openUploads(prefix)).isEmpty();
  }

  @Test
  void whatKilledSortsLeftIsRemovedByTheNextCommit() throws IOException {
    String id = MultipartUpload.begin(parts.resolve("part-00042")).id();
    s3.put(parts.resolve(LEFTOVER + "commit"), Case.bytes("part-00041\npart-00042 " + id + "\n"));
    s3.put(parts.resolve("part-00041"), OLD);
    s3.put(parts.resolve("_shardsort-fedcba9876543210/begun"), new byte[0]);
    s3.put(parts.resolve("_shardsort-fedcba9876543210/bucket-1-attempt-7-0"), OLD);

    write(NEW);

    assertHolds(NEW);
  }

  /** The prefix has these records in parts that match the manifest, and nothing else. */
  private void assertHolds(byte[] records) throws IOException {
    Path folder = s3.download(parts, directory.resolve("parts"));
    assertSame(PartFiles.joined(folder), records);
    assertThat(s3.names(parts)).hasSize(Manifest.in(folder).parts().size() + 1);
    assertThat(s3.openUploads(prefix)).isEmpty();
  }

  private void write(byte[] records) {
    write(records, SMALL_PARTS);
  }

  private void write(byte[] records, SortOptions options) {
    sort(options, s3.put(prefix.resolve("in"), records), parts);
  }
}
