package dev.shardsort.deploy;

import static dev.shardsort.deploy.RealCluster.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.shardsort.SortReport;
import dev.shardsort.support.text.Json;
import dev.shardsort.testing.TestLocales;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What happens to real JVMs. The tests share a coordinator and one worker that is never harmed. */
@Tag("slow")
class StandingClusterIT {
  @TempDir static Path directory;
  private static Shell shell;
  private static RealCluster cluster;
  private static Shell.Running survivor;

  /**
   * A victim that has woken and joined again. The next test takes it, which saves starting a JVM.
   */
  private static Optional<Shell.Running> woken = Optional.empty();

  @BeforeAll
  static void start() throws Exception {
    shell = new Shell(directory);
    cluster = new RealCluster(shell);
    cluster.generateInput();
    survivor = cluster.addWorkers(1).get(0);
  }

  @AfterAll
  static void stop() {
    cluster.close();
  }

  @ParameterizedTest
  // Steps 2 and 4 need many more shards than the others to be long enough to be caught in.
  @CsvSource({
    "sort, --shards 40",
    "sample, --shards 200 --shared-storage",
    "split, --shards 200 --shared-storage",
    "merge, --shards 40 --shared-storage"
  })
  void workerKilledInAnyPhaseChangesNothing(String phase, String options) throws Exception {
    Shell.Running victim = takeVictim();
    Shell.Running sort = startSort(options);

    freezeIn(phase, victim);
    victim.signal("KILL");

    assertSortedWithRetries(sort);
  }

  @ParameterizedTest
  @CsvSource({"sort, -u -o packed/all.gz", "merge, --output-dir packed --part-suffix .gz"})
  void workerLostAmongArchivesLeavesNothingOfItsOwn(String phase, String output) throws Exception {
    shell
        .run(
            "rm -rf packed && mkdir packed && split -n l/4 --filter='gzip -1 > $FILE.gz' in piece-")
        .assertPrinted("");
    Shell.Running victim = takeVictim();
    Shell.Running sort =
        cluster.start(
            "sort piece-* --shared-storage --report report --shards 40 --cluster "
                + cluster.url()
                + " "
                + output);

    freezeIn(phase, victim);
    assertThat(sort.await().status()).isZero();
    wake(victim);

    shell
        .run(
            "zcat packed/*.gz | cmp - expected && ls -A packed | grep -cv -e gz$ -e manifest || true")
        .assertPrinted("0\n");
    assertThat(shell.report().retriedTasks()).isPositive();
  }

  @Test
  void workerToldToStopSaysGoodbyeAndItsJobGoesOn() throws Exception {
    Shell.Running victim = takeVictim();
    Shell.Running sort = startSort("--shards 40 --shared-storage");
    freezeIn("sort", victim);

    victim.signal("TERM");
    victim.signal("CONT");

    assertThat(victim.await().status()).isEqualTo(128 + 15);
    assertSortedWithRetries(sort);
    assertThat(cluster.coordinator().err()).contains("is gone: it stopped");
  }

  @Test
  void frozenWorkerIsGivenUpAndRejoinsWhenItWakes() throws Exception {
    Shell.Running victim = takeVictim();
    Shell.Running sort = startSort("--shards 40 --shared-storage");

    freezeIn("merge", victim);
    assertSortedWithRetries(sort);
    Files.writeString(directory.resolve("out"), "the user's own");
    wake(victim);
    assertThat(directory.resolve("out")).hasContent("the user's own");
  }

  @Test
  void lostCoordinatorFailsTheClientAndItsWorkersRejoinTheNext() throws Exception {
    Files.writeString(directory.resolve("out"), "precious");
    Shell.Running sort = startSort("--shards 40");
    cluster.awaitPhase("merge"::equals);

    cluster.coordinator().signal("KILL");

    Shell.Ended ended = sort.await();
    assertThat(ended.status()).isEqualTo(2);
    assertThat(ended.err()).contains("cannot reach the coordinator");
    assertThat(directory.resolve("out")).hasContent("precious");
    cluster.restartCoordinator();
    eventually(() -> cluster.isReady(survivor));
    shell.run("printf 'b\\na' | shardsort sort --cluster " + cluster.url()).assertPrinted("a\nb\n");
  }

  @Test
  void workersWithoutTheClientsLocaleAreLeftOut() throws Exception {
    if (woken.isPresent()) {
      cluster.stop(takeVictim());
    }
    Path other = Files.createDirectory(directory.resolve("other locales"));
    Files.createSymbolicLink(
        other.resolve("en_US.UTF-8"), TestLocales.install().resolve("sv_SE.UTF-8"));
    List<Shell.Running> odd = new ArrayList<>();
    for (String locales : List.of("'other locales'", "absent")) {
      odd.add(cluster.start("LOCPATH=" + locales, "worker --parallel 1 --join " + cluster.join()));
    }
    eventually(() -> odd.stream().allMatch(cluster::isReady));

    shell
        .run(
            "export LC_ALL=en_US.UTF-8; head -9000 in | tee part | shardsort sort --locale system -k3 --shards 9 --report report --cluster "
                + cluster.url()
                + " -o out 2>warnings && sort -k3 part | cmp - out")
        .assertPrinted("");

    assertThat(shell.report().workers())
        .filteredOn(worker -> worker.shards() > 0)
        .map(SortReport.WorkerShare::pid)
        .containsExactly(survivor.process().pid());
    for (Shell.Running worker : odd) {
      cluster.stop(worker);
    }
  }

  /** strace holds one worker's reads of the input, as a hung mount would. */
  @Test
  void workersThatCannotReadTheInputAreLeftOutAndNamed() throws Exception {
    List<Shell.Running> sick =
        List.of(
            cluster.start("worker --parallel 1 --join " + cluster.join()),
            cluster.startUnder(
                "strace -D -f --seccomp-bpf -o /dev/null -P in -e trace=pread64 -e inject=pread64:delay_enter=60s",
                "worker --parallel 1 --data-root . --task-timeout 2 --join " + cluster.join()));
    eventually(() -> sick.stream().allMatch(cluster::isReady));

    String warnings = assertSortedWithRetries(startSort("--shards 40 --shared-storage"));

    for (String text :
        List.of(
            warnings,
            shell.run("shardsort status --cluster " + cluster.url()).out(),
            cluster.coordinator().err())) {
      assertThat(text).contains("not under a --data-root of that worker", "no progress for 2 s");
    }
    // A process whose read is held cannot end until strace lets go of it.
    String tracer =
        Files.readString(Path.of("/proc/" + sick.get(1).process().pid() + "/status"))
            .replaceFirst("(?s).*TracerPid:\\s*([1-9][0-9]*).*", "$1");
    for (Shell.Running worker : sick) {
      worker.signal("KILL");
    }
    ProcessHandle.of(Long.parseLong(tracer)).ifPresent(ProcessHandle::destroyForcibly);
    eventually(() -> sick.stream().noneMatch(cluster::isReady));
  }

  @Test
  void statusListsJobThatCancelEnds() throws Exception {
    Shell.Running sort = cluster.start("sort --cluster " + cluster.url());
    eventually(() -> cluster.lastJob("state").equals("queued"));
    String id = cluster.lastJob("id");
    assertThat(shell.run("shardsort status --cluster " + cluster.url()).out())
        .contains(id + "  queued");

    shell.run("shardsort cancel " + id + " --cluster " + cluster.url()).assertPrinted("");

    assertThat(sort.await())
        .isEqualTo(new Shell.Ended(2, "", "shardsort: the job was cancelled\n"));
    assertThat(
            Json.read(shell.run("shardsort status --json --cluster " + cluster.url()).out())
                .objects("jobs"))
        .anyMatch(job -> job.text("id").equals(id) && job.text("state").equals("cancelled"));
  }

  @Test
  void errorOnTheCoordinatorFailsTheJob() throws Exception {
    Shell.Running broken =
        shell.start(
            "SHARDSORT_OPTS=-DZstdNativePath=/absent exec shardsort coordinator --port 0 --http-port 0");
    try (broken) {
      eventually(() -> broken.err().contains("dashboard"));
      String url = broken.err().replaceFirst("(?s).*--cluster (\\S+).*", "$1");

      Shell.Ended ended =
          shell.run(
              "shardsort generate words --records 9 -o in.zst && shardsort sort in.zst --cluster "
                  + url);

      assertThat(ended.status()).isEqualTo(2);
      assertThat(ended.err()).contains("a library cannot be loaded");
    }
  }

  @Test
  void otherCredentialsAreRefusedWithTheReason() throws Exception {
    shell.run("shardsort credentials other").assertPrinted("");

    Shell.Ended worker = shell.run("shardsort worker --credentials other --join " + cluster.join());
    Shell.Ended client = shell.run("shardsort status --insecure --cluster " + cluster.url());

    assertThat(List.of(worker.status(), client.status())).containsOnly(2);
    assertThat(worker.err()).contains("has a different certificate");
    assertThat(client.err()).contains("token is missing or wrong");
  }

  private static Shell.Running takeVictim() throws IOException {
    Shell.Running victim = woken.isPresent() ? woken.get() : cluster.addWorkers(1).get(0);
    woken = Optional.empty();
    // The coordinator may have been restarted since it woke.
    eventually(() -> cluster.isReady(victim));
    return victim;
  }

  private static void wake(Shell.Running victim) throws Exception {
    victim.signal("CONT");
    eventually(() -> cluster.isReady(victim));
    woken = Optional.of(victim);
  }

  private static Shell.Running startSort(String options) throws IOException {
    return cluster.start(
        "sort in -o out --report report --sampling regular --oversampling 3 --cluster "
            + cluster.url()
            + " "
            + options);
  }

  /**
   * Lets the victim run only in short bursts once the phase draws near. Steps 2 and 4 cannot end
   * without it, so the job cannot slip past them between two looks.
   */
  private static void freezeIn(String phase, Shell.Running victim) throws Exception {
    cluster.awaitPhase(now -> !List.of("", "read", "start").contains(now));
    long deadline = System.nanoTime() + RealCluster.TIMEOUT.toNanos();
    victim.signal("STOP");
    while (!cluster.lastJob("phase").equals(phase)) {
      assertThat(cluster.lastJob("state")).isEqualTo("running");
      assertThat(System.nanoTime() - deadline).isNegative();
      new ProcessBuilder(
              "sh", "-c", "kill -CONT $0; sleep 0.03; kill -STOP $0", "" + victim.process().pid())
          .start()
          .waitFor();
    }
  }

  /** Returns what the client said. */
  private static String assertSortedWithRetries(Shell.Running sort) throws Exception {
    Shell.Ended ended = sort.await();
    assertThat(ended.status()).as(ended.err()).isZero();
    assertThat(ended.err()).matches("(shardsort: warning: worker .* was (lost|left out): .*\n)+");
    assertThat(Files.mismatch(directory.resolve("out"), directory.resolve("expected")))
        .isEqualTo(-1);
    SortReport report = shell.report();
    assertThat(report.retriedTasks()).isPositive();
    assertThat(report.workers()).anyMatch(worker -> worker.lostMillis() >= 0);
    assertThat(report.timeline()).anyMatch(SortReport.Span::redone);
    return ended.err();
  }
}
