package dev.shardsort.coordinator.scheduling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import akka.actor.testkit.typed.javadsl.ActorTestKit;
import akka.actor.testkit.typed.javadsl.TestProbe;
import akka.actor.typed.ActorRef;
import dev.shardsort.SortException;
import dev.shardsort.input.flat.RangeSplit;
import dev.shardsort.job.plan.BucketPlan;
import dev.shardsort.job.report.JobStatistics;
import dev.shardsort.options.SortOptions;
import dev.shardsort.record.key.Findings;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.worker.AttemptReport;
import dev.shardsort.worker.JobSpec;
import dev.shardsort.worker.Task;
import dev.shardsort.worker.TaskResult;
import dev.shardsort.worker.Worker;
import dev.shardsort.worker.WorkerInfo;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class CoordinatorTest {
  private final ActorTestKit kit = ActorTestKit.create();
  private final ActorRef<Coordinator.Command> coordinator = kit.spawn(Coordinator.create());
  private final Cancellation cancellation = new Cancellation();
  private final TestProbe<Worker.Command> fast = join("fast");
  private final TestProbe<Worker.Command> slow = join("slow");

  private final CompletableFuture<?> ended =
      CompletableFuture.runAsync(
          () -> {
            try (JobHandle handle =
                new JobHandle(
                    new JobSpec("job", SortOptions.DEFAULTS, Findings.NONE, 0),
                    newState(),
                    cancellation,
                    coordinator)) {
              LongStream.of(0, 10, 20)
                  .forEach(
                      from -> handle.addShard(new RangeSplit(from, from + 10, List.of(), null)));
              handle.awaitShards();
              handle.write(BucketPlan.of(3), null, (fragment, attempt) -> {});
            }
          });

  @AfterEach
  void stop() {
    kit.shutdownTestKit();
  }

  @Test
  void freeWorkerGetsTheNextShardAndEachSamplesItsOwn() {
    Worker.Perform first = fast.expectMessageClass(Worker.Perform.class);
    Worker.Perform second = slow.expectMessageClass(Worker.Perform.class);
    answer(first, SimulatedJob.sorted(5));
    Worker.Perform third = fast.expectMessageClass(Worker.Perform.class);
    assertThat(third.task())
        .isEqualTo(new Task.SortShard(2, new RangeSplit(20, 30, List.of(), null)));

    answer(second, SimulatedJob.sorted(5));
    answer(third, SimulatedJob.sorted(5));

    assertThat(sampledShards(fast)).containsExactly(0, 2);
    assertThat(sampledShards(slow)).containsExactly(1);
  }

  @Test
  void badInputEndsTheJobEverywhere() {
    slow.expectMessageClass(Worker.Perform.class);

    answer(
        fast.expectMessageClass(Worker.Perform.class),
        new TaskResult.Failed(SortException.Kind.INPUT, "no good"));

    assertThatThrownBy(ended::join).hasRootCauseMessage("no good");
    fast.expectMessage(new Worker.EndJob("job"));
    slow.expectMessage(new Worker.EndJob("job"));
  }

  @Test
  void cancellingEndsTheJobEverywhere() {
    slow.expectMessageClass(Worker.Perform.class);

    cancellation.cancel();

    assertThatThrownBy(ended::join).hasMessageContaining("cancelled");
    slow.expectMessage(new Worker.EndJob("job"));
  }

  private JobState newState() {
    return SimulatedJob.newState(JobFolders.NONE, RecoveryPolicy.NONE, new JobStatistics());
  }

  private TestProbe<Worker.Command> join(String name) {
    TestProbe<Worker.Command> probe = kit.createTestProbe();
    coordinator.tell(
        new Coordinator.WorkerJoined(
            new WorkerInfo(name, 1, 1, 0, 1), probe.ref()::tell, reason -> {}));
    return probe;
  }

  private void answer(Worker.Perform perform, TaskResult result) {
    coordinator.tell(
        new Coordinator.AttemptFinished(
            new Worker.Finished("job", perform.attempt(), result, AttemptReport.NONE)));
  }

  private static List<Integer> sampledShards(TestProbe<Worker.Command> worker) {
    Task.SampleShards task =
        (Task.SampleShards) worker.expectMessageClass(Worker.Perform.class).task();
    return task.positionsByShard().stream().map(Task.SamplePositions::shard).toList();
  }
}
