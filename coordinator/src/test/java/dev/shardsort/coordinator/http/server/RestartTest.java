package dev.shardsort.coordinator.http.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.shardsort.coordinator.cluster.CoordinatorNode;
import dev.shardsort.coordinator.cluster.Timeouts;
import dev.shardsort.coordinator.http.JobRequest;
import dev.shardsort.coordinator.http.Keep;
import dev.shardsort.coordinator.state.StateDirectory;
import dev.shardsort.location.FileLocation;
import dev.shardsort.options.SortOptions;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.concurrent.DaemonThreads;
import dev.shardsort.support.progress.Progress;
import dev.shardsort.testing.Case;
import dev.shardsort.testing.Cases;
import dev.shardsort.testing.PartFiles;
import dev.shardsort.testing.SortContract;
import dev.shardsort.worker.cluster.Endpoint;
import dev.shardsort.worker.cluster.WorkerNode;
import dev.shardsort.worker.cluster.WorkerSettings;
import dev.shardsort.worker.security.DataRoots;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a new coordinator makes of the state directory that an earlier one has left. */
@Timeout(120)
class RestartTest {
  private static final Case GIVEN = Cases.randomLines(2500);

  private static final Cancellation STOP = new Cancellation();
  private static CoordinatorNode node;

  @TempDir Path directory;
  private ServerSettings.Keeping keeping = ServerSettings.Keeping.DEFAULT;

  /** The disk after one write, and what the client had been told by then. */
  private record Kill(Path state, boolean submitted, boolean uploaded) {}

  @BeforeAll
  static void start() {
    Endpoint plain = new Endpoint(Endpoint.LOOPBACK, 0, null);
    node = new CoordinatorNode(plain, Timeouts.DEFAULT);
    DaemonThreads.start(
        "worker",
        () ->
            WorkerNode.run(
                new WorkerSettings(
                    node.address(),
                    plain,
                    SortOptions.DEFAULTS,
                    DataRoots.of(List.of(new FileLocation(Path.of("/"))))),
                STOP));
  }

  @AfterAll
  static void stop() {
    STOP.cancel();
    node.close();
  }

  @Test
  void killAtAnyWriteLosesNothingThatWasAcknowledged() throws IOException {
    Path state = directory.resolve("state");
    List<Kill> kills = new CopyOnWriteArrayList<>();
    AtomicBoolean submitted = new AtomicBoolean();
    AtomicBoolean uploaded = new AtomicBoolean();
    Runnable snapshot =
        () ->
            kills.add(
                new Kill(copy(state, "kill-" + kills.size()), submitted.get(), uploaded.get()));
    withQueue(
        state,
        snapshot,
        queue -> {
          ServerJob job = submit(queue, request(SortOptions.DEFAULTS));
          submitted.set(true);
          snapshot.run();
          upload(job);
          uploaded.set(true);
          assertSorted(job);
        });

    assertThat(kills).hasSizeGreaterThan(15);
    Set<String> found = new HashSet<>();
    for (Kill kill : kills) {
      withQueue(
          kill.state,
          () -> {},
          queue -> {
            assertThat(queue.all().size()).isBetween(kill.submitted ? 1 : 0, 1);
            for (ServerJob job : queue.all()) {
              boolean missing = !job.record().missingInputs().isEmpty();
              found.add(missing ? "uploading" : job.record().restarts() > 0 ? "running" : "done");
              if (missing) {
                assertThat(kill.uploaded).isFalse();
                upload(job);
              }
              assertSorted(job);
            }
          });
    }
    assertThat(found).containsExactlyInAnyOrder("uploading", "running", "done");
  }

  @Test
  void fileThatWasAlreadyReplacedIsNotCountedTwice() throws IOException {
    Path state = directory.resolve("state");
    Path file = Files.writeString(directory.resolve("file"), "a\na\n");
    List<Path> kills = new CopyOnWriteArrayList<>();
    JobRequest ontoItself =
        new JobRequest(
            Case.options("count=true"),
            List.of(new JobRequest.NamedInput("file", file.toString())),
            file.toString(),
            60,
            true);
    withQueue(
        state,
        () -> kills.add(copy(state, "kill-" + kills.size())),
        queue -> submit(queue, ontoItself).ended().join());

    withQueue(
        kills.get(kills.size() - 2),
        () -> {},
        queue -> assertThat(errorOf(queue.all().get(0))).contains("is an input too"));

    assertThat(file).hasContent("      2 a\n");
  }

  /** The folder is as version 1 wrote it, and must never be edited. */
  @ParameterizedTest
  @CsvSource({
    "'', ''",
    "queued/record, record: it is damaged",
    "queued/input-0, input-0: it is damaged"
  })
  void storedJobsOpenAndDamageCostsOnlyItsOwnJob(String damaged, String error) throws Exception {
    Path state = copy(Path.of(RestartTest.class.getResource("/released/state-1").toURI()), "state");
    if (!damaged.isEmpty()) {
      PartFiles.flipBit(state.resolve("jobs/" + damaged));
    }

    withQueue(
        state,
        () -> {},
        queue -> {
          assertThat(outputOf(queue.find("done"))).asString().isEqualTo("a\nb\nc\n");
          assertThat(queue.find("done").record().report().orElseThrow().records()).isEqualTo(3);
          if (error.isEmpty()) {
            assertThat(outputOf(queue.find("queued"))).asString().isEqualTo("c\nb\na\n");
          } else {
            assertThat(errorOf(queue.find("queued"))).contains(error);
          }
        });
  }

  @Test
  void outputsAreKeptForTheirTimeAndWithinTheirSpace() throws IOException {
    keeping =
        new ServerSettings.Keeping(null, Duration.ofHours(1), GIVEN.expected().length * 5L / 2);
    Path state = directory.resolve("state");
    withQueue(
        state,
        () -> {},
        queue -> {
          for (int i = 0; i < 3; i++) {
            ServerJob job = submit(queue, request(SortOptions.DEFAULTS));
            upload(job);
            assertSorted(job);
          }

          IntStream.range(0, 100).forEach(second -> queue.sweep(Instant.now()));
          assertThat(queue.all())
              .map(job -> job.record().output().isPresent())
              .containsExactly(false, true, true);
          assertThatThrownBy(queue.all().get(0)::files).hasMessageContaining("--max-kept");

          queue.sweep(Instant.now().plus(Duration.ofMinutes(61)));
          assertThatThrownBy(queue.all().get(2)::files).hasMessageContaining("--keep-outputs");
        });

    try (Stream<Path> files = Files.walk(state.resolve("jobs"))) {
      assertThat(files.filter(Files::isRegularFile))
          .hasSize(3)
          .allMatch(file -> file.endsWith("record"));
    }
  }

  @Test
  void keyMakesOneJobWhereverTheCoordinatorIsKilled() {
    Path state = directory.resolve("state");
    JobRequest shuffle = request(Case.options("random-sort=true"));
    List<Path> kills = new CopyOnWriteArrayList<>();
    withQueue(
        state,
        () -> kills.add(copy(state, "kill-" + kills.size())),
        queue -> queue.submit(shuffle, "key"));

    assertThat(kills).hasSizeGreaterThan(2);
    for (Path kill : kills) {
      withQueue(
          kill,
          () -> {},
          queue -> {
            ServerJob job = queue.submit(shuffle, "key");
            assertThat(queue.submit(shuffle, "key")).isSameAs(job);
            assertThatThrownBy(() -> queue.submit(request(SortOptions.DEFAULTS), "key"))
                .hasMessageContaining("is different");
            assertThat(queue.all()).containsExactly(job);
          });
    }
  }

  @Test
  void otherPeoplesFilesOutlastEveryCleanUp() throws IOException {
    Path state = directory.resolve("state");
    withQueue(state, () -> {}, queue -> finish(queue.submit(request(SortOptions.DEFAULTS), "key")));
    Path own = state.resolve("jobs").resolve(JobRequest.jobId("key"));
    Path backup = copy(own, "state/jobs/backup");
    Path linked = copy(own, own.getFileName().toString());
    Files.createSymbolicLink(state.resolve("jobs/link"), linked);
    List<Path> others =
        Stream.of(
                "lock",
                "jobs/nightly/run.sh",
                "jobs/music/record",
                "jobs/01234567-89ab/output",
                "jobs/01234567-89ab/record.new",
                own + "/notes",
                own + "/input-7")
            .map(state::resolve)
            .toList();
    for (Path file : others) {
      Files.createDirectories(file.getParent());
      Files.writeString(file, "precious");
    }
    Path empty = Files.createDirectory(state.resolve("jobs/empty"));

    withQueue(
        state,
        () -> {},
        queue -> {
          queue.all().forEach(job -> job.delete(Keep.NEVER, Instant.now()));
          endOthers(queue);
          queue.sweep(Instant.now());
        });

    assertThat(own.resolve("record")).doesNotExist();
    assertThat(own.resolve("output")).doesNotExist();
    assertThat(others).allSatisfy(file -> assertThat(file).hasContent("precious"));
    assertThat(List.of(empty, backup.resolve("output"), linked.resolve("output")))
        .allMatch(Files::exists);
  }

  @Test
  void jobsAreForgottenByTheirEndAndNotWhileClientsMayAsk() {
    withQueue(
        directory.resolve("state"),
        () -> {},
        queue -> {
          ServerJob slow = submit(queue, request(SortOptions.DEFAULTS));
          ServerJob detached = submit(queue, request(SortOptions.DEFAULTS));
          ServerJob leased =
              submit(
                  queue,
                  new JobRequest(
                      SortOptions.DEFAULTS, slow.record().request().inputs(), null, 5, false));
          detached.fail("early");
          leased.fail("early");
          endOthers(queue);
          slow.delete(Keep.NEVER, Instant.now());

          queue.sweep(Instant.now());
          assertThat(queue.all()).hasSize(102).contains(slow, detached, leased);
          IntStream.range(0, 5).forEach(second -> queue.sweep(Instant.now()));
          assertThat(queue.all()).hasSize(101).contains(slow, detached);
          queue.sweep(Instant.now().plus(Duration.ofHours(25)));
          assertThat(queue.all()).hasSize(100).contains(slow);
        });
  }

  @Test
  void outputThatEndedLastIsTheNewestAndOutlastsLateCancel() {
    keeping = new ServerSettings.Keeping(null, Duration.ofHours(1), 1);
    withQueue(
        directory.resolve("state"),
        () -> {},
        queue -> {
          ServerJob slow = submit(queue, request(SortOptions.DEFAULTS));
          ServerJob quick = finish(submit(queue, request(SortOptions.DEFAULTS)));
          Instant end = finish(slow).record().ended().orElseThrow();

          IntStream.range(0, 100).forEach(second -> queue.sweep(end));
          slow.delete(Keep.RECENT, end.plusSeconds(59));
          slow.delete(Keep.ALWAYS, end.plusSeconds(61));

          assertThat(quick.record().output()).isEmpty();
          assertSorted(slow);
          slow.delete(Keep.RECENT, end.plusSeconds(61));
          assertThat(slow.record().output()).isEmpty();
        });
  }

  @ParameterizedTest
  @CsvSource({"true, DONE", "false, CANCELLED"})
  void cancelledJobIsDoneIfItStillCommitsItsSharedOutput(boolean commits, ServerJob.State state) {
    withQueue(
        directory.resolve("state"),
        () -> {},
        queue -> {
          ServerJob other = finish(submit(queue, request(SortOptions.DEFAULTS)));
          String output = directory.resolve("out").toString();
          ServerJob job =
              submit(
                  queue,
                  new JobRequest(
                      SortOptions.DEFAULTS, other.record().request().inputs(), output, 60, true));
          job.started(new ServerJob.Run(new Progress(), List::of, Optional::empty, 0));

          // The lock keeps the thread that waits for the upload from ending the job.
          synchronized (job) {
            job.cancel("stop");
            if (commits) {
              job.done(other.record().report().orElseThrow());
            }
          }

          assertThat(job.ended().join()).isEqualTo(state);
        });
  }

  private static ServerJob finish(ServerJob job) {
    upload(job);
    assertSorted(job);
    return job;
  }

  /** Fills the history with jobs that no client waits for. */
  private static void endOthers(JobQueue queue) {
    for (int i = 0; i < 100; i++) {
      submit(queue, request(SortOptions.DEFAULTS)).delete(Keep.NEVER, Instant.now());
    }
  }

  @Test
  void secondCoordinatorIsRefused() {
    try (StateDirectory first = new StateDirectory(directory, () -> {})) {
      assertThatThrownBy(() -> new StateDirectory(directory, () -> {}))
          .hasMessageContaining("another coordinator");
    }
  }

  private void withQueue(Path state, Runnable afterWrite, Consumer<JobQueue> use) {
    ServerSettings settings =
        new ServerSettings(
            null,
            0,
            null,
            DataRoots.of(List.of(new FileLocation(directory))),
            SortOptions.DEFAULTS,
            Timeouts.DEFAULT,
            ServerSettings.Admission.DEFAULT,
            keeping);
    try (StateDirectory opened = new StateDirectory(state, afterWrite);
        JobQueue queue = new JobQueue(node, settings, opened)) {
      use.accept(queue);
      opened.handOver();
    }
  }

  private static JobRequest request(SortOptions options) {
    return new JobRequest(options, List.of(new JobRequest.NamedInput("in", null)), null, 60, true);
  }

  private static void upload(ServerJob job) {
    try {
      job.receive(0, new ByteArrayInputStream(GIVEN.files().get(0)), read -> {});
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void assertSorted(ServerJob job) {
    SortContract.assertSame(outputOf(job), GIVEN.expected());
  }

  private static byte[] outputOf(ServerJob job) {
    assertThat(errorOf(job)).isNull();
    ByteArrayOutputStream output = new ByteArrayOutputStream();
    job.files().result().bytes().copyTo(output::write);
    return output.toByteArray();
  }

  private static String errorOf(ServerJob job) {
    job.ended().join();
    return job.record().ending().error();
  }

  /** What a kill would leave: all that has been written, synced or not. */
  private Path copy(Path state, String name) {
    Path copy = directory.resolve(name);
    try (Stream<Path> files = Files.walk(state)) {
      for (Path file : files.filter(each -> !each.endsWith("lock")).toList()) {
        Files.copy(file, copy.resolve(state.relativize(file).toString()));
      }
      return copy;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static ServerJob submit(JobQueue queue, JobRequest request) {
    return queue.submit(request, UUID.randomUUID().toString());
  }
}
