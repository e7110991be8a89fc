package dev.shardsort.deploy;

import static dev.shardsort.testing.SortContract.assertSame;
import static org.assertj.core.api.Assertions.assertThat;

import dev.shardsort.input.Source;
import dev.shardsort.job.SortJob;
import dev.shardsort.job.ThreadDriver;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.output.Destination;
import dev.shardsort.resources.NodeResources;
import dev.shardsort.s3.S3Name;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.testing.Case;
import dev.shardsort.testing.LocalS3;
import dev.shardsort.testing.PartFiles;
import dev.shardsort.testing.S3FaultProxy.Fault;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** S3 through the launcher, whose processes find the server and the keys in their environment. */
@Tag("slow")
class S3IT {
  @TempDir static Path directory;
  private static Shell shell;

  private final LocalS3 s3 = LocalS3.get();
  private final S3Name prefix = s3.newPrefix();

  /**
   * {@code in} has 25 MB, so that each of two buckets fills two parts of an upload. {@code small}
   * has 6 MB.
   */
  @BeforeAll
  static void generate() throws Exception {
    shell = new Shell(directory);
    shell
        .run(
            "shardsort generate tera --records 250000 -o in && LC_ALL=C sort in > expected && head -60000 in | tee small | LC_ALL=C sort > small-expected")
        .assertPrinted("");
  }

  @Test
  void generatesSortsAndValidates() throws Exception {
    Shell.Ended ended =
        run(
            "shardsort generate tera --records 60000 -o ${p}in/data.gz && shardsort sort ${p}in/ --output-dir ${p}parts --mode cluster --workers 1 --shared-storage && shardsort validate ${p}parts/ --against small");

    assertThat(ended.err()).isEmpty();
    assertThat(ended.status()).isZero();
    assertThat(ended.out()).startsWith("Records: 60000\n");
  }

  @Test
  void workerThatIsKilledInItsUploadIsReplaced() throws Exception {
    upload("in");
    try (RealCluster cluster = new RealCluster(shell, s3.environment(), "--data-root " + prefix)) {
      Shell.Running worker = cluster.addWorker(s3.environment(), "--data-root " + prefix);
      for (String output : List.of("-o " + prefix + "object", "--output-dir " + prefix + "out")) {
        Shell.Running doomed = worker;
        s3.proxy()
            .inflict(
                request ->
                    request.is("PUT", "partNumber=2") && doomed.process().isAlive()
                        ? Fault.STALL
                        : Fault.NONE);
        // The client has no keys.
        Shell.Running sort =
            cluster.start(
                "sort "
                    + prefix
                    + "in "
                    + output
                    + " --shards 2 --shared-storage --cluster "
                    + cluster.url());
        awaitRequest("PUT", "partNumber=2");

        doomed.close();
        worker = cluster.addWorker(s3.environment(), "--data-root " + prefix);

        Shell.Ended ended = sort.await();
        assertThat(ended.err()).contains("was lost");
        assertThat(ended.status()).isZero();
        assertSame(
            output.startsWith("-o") ? s3.read(prefix.resolve("object")) : joinedParts(),
            read("expected"));
        assertThat(s3.openUploads(prefix)).isEmpty();
      }
      assertThat(cluster.client().jobs() + cluster.coordinator().err())
          .doesNotContain(LocalS3.SECRET);
      assertThat(
              shell
                  .run("shardsort sort s3://test/other --shared-storage --cluster " + cluster.url())
                  .err())
          .contains("s3://test/other is not under a --data-root");
    }
  }

  @Test
  void signalAbortsTheUpload() throws Exception {
    s3.put(prefix.resolve("out"), Case.bytes("precious"));
    s3.proxy().inflict(request -> request.is("PUT", "partNumber=3") ? Fault.STALL : Fault.NONE);
    try (Shell.Running sort =
        shell.start(s3.environment() + "exec shardsort sort in -o " + prefix + "out")) {
      awaitRequest("PUT", "partNumber=3");

      sort.signal("TERM");

      assertThat(sort.await().status()).isEqualTo(143);
    }
    assertThat(s3.openUploads(prefix)).isEmpty();
    assertSame(s3.read(prefix.resolve("out")), Case.bytes("precious"));
  }

  @ParameterizedTest
  @CsvSource({"PUT, part-00001, false", "POST, part-00001?uploadId, true"})
  void signalLeavesTheOldPartsOrFinishesTheCommit(String method, String target, boolean finished)
      throws Exception {
    SortOptions inParts = SortOptions.DEFAULTS.with(Settings.PART_SUFFIX, "");
    new SortJob(inParts, NodeResources.of(inParts))
        .run(
            List.of(new Source.OfBytes("old", ByteSource.of(Case.bytes("old\n")))),
            new Destination.InS3(prefix.resolve("out")),
            ThreadDriver.SEQUENTIAL);
    AtomicBoolean signalled = new AtomicBoolean();
    // The request is tried again until the signal has been sent, and an upload even after that.
    s3.proxy()
        .inflict(
            request ->
                request.is(method, target) && !(finished && signalled.get())
                    ? Fault.THROTTLE
                    : Fault.NONE);
    try (Shell.Running sort =
        shell.start(
            s3.environment()
                + "exec shardsort sort small --part-size 1M --output-dir "
                + prefix
                + "out")) {
      awaitRequest(method, target);

      sort.signal("TERM");
      signalled.set(true);

      assertThat(sort.await().status()).isIn(0, 143);
    }
    assertSame(joinedParts(), finished ? read("small-expected") : Case.bytes("old\n"));
    assertThat(s3.openUploads(prefix)).isEmpty();
  }

  @Test
  void stalledTransfersAreTriedAgain() throws Exception {
    upload("small");
    AtomicInteger reads = new AtomicInteger();
    AtomicInteger writes = new AtomicInteger();
    s3.proxy()
        .inflict(
            request ->
                (request.is("GET", "/in") && reads.incrementAndGet() == 1)
                        || (request.is("PUT", "partNumber") && writes.incrementAndGet() == 1)
                    ? Fault.STALL
                    : Fault.NONE);

    run("SHARDSORT_OPTS=-Dshardsort.s3.stallSeconds=2 shardsort sort ${p}in -o ${p}out")
        .assertPrinted("");

    assertSame(s3.read(prefix.resolve("out")), read("small-expected"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      NONE         |                            | s3://missing/in | there is no such bucket
      NONE         | AWS_SECRET_ACCESS_KEY=typo | s3://test/in    | the server refused the signature; check AWS_SECRET_ACCESS_KEY, or the profile's secret
      WRONG_REGION |                            | s3://test/in    | the bucket is in another region; set AWS_REGION=eu-north-1
      THROTTLE     | AWS_MAX_ATTEMPTS=3         | s3://test/in/   | the server answered 503 SlowDown (tried 3 times)
      """)
  void troubleGetsOneLine(Fault fault, String setting, String input, String reason)
      throws Exception {
    s3.proxy().inflict(request -> fault);

    assertThat(run(Objects.requireNonNullElse(setting, "") + " shardsort sort " + input))
        .isEqualTo(
            new Shell.Ended(2, "", "shardsort: cannot read " + input + ": " + reason + "\n"));
  }

  @Test
  void underTheNameSortSuchNameIsFileAndTheSdkIsNotLoaded() throws Exception {
    run("mkdir -p s3:/test && printf 'b\\na\\n' > s3:/test/file && ln -s \"$(command -v shardsort)\" sort && SHARDSORT_OPTS=-Xlog:class+load:file=classes ./sort s3://test/file")
        .assertPrinted("a\nb\n");

    assertThat(Files.readString(directory.resolve("classes")))
        .contains("dev.shardsort.cli.Main")
        .doesNotContain("software.amazon");
  }

  private byte[] joinedParts() throws IOException {
    return PartFiles.joined(s3.download(prefix.resolve("out/"), directory.resolve(prefix.key())));
  }

  private void upload(String file) throws IOException {
    s3.put(prefix.resolve("in"), read(file));
  }

  private static byte[] read(String file) throws IOException {
    return Files.readAllBytes(directory.resolve(file));
  }

  private void awaitRequest(String method, String inTarget) {
    RealCluster.eventually(
        () -> s3.proxy().requests().stream().anyMatch(request -> request.is(method, inTarget)));
  }

  /** {@code $p} is this test's prefix. */
  private Shell.Ended run(String command) throws Exception {
    return shell.run("export " + s3.environment() + "p=" + prefix + "; " + command);
  }
}
