package dev.shardsort.coordinator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import akka.actor.testkit.typed.javadsl.ActorTestKit;
import akka.actor.testkit.typed.javadsl.TestProbe;
import akka.actor.typed.ActorRef;
import dev.shardsort.SortException;
import dev.shardsort.SortOptions;
import dev.shardsort.job.Plan;
import dev.shardsort.job.Resources;
import dev.shardsort.job.SortJob;
import dev.shardsort.job.Usage;
import dev.shardsort.kernel.Notes;
import dev.shardsort.worker.JobSpec;
import dev.shardsort.worker.Result;
import dev.shardsort.worker.Task;
import dev.shardsort.worker.Worker;
import dev.shardsort.worker.WorkerInfo;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class CoordinatorTest {
  private final ActorTestKit kit = ActorTestKit.create();
  private final ActorRef<Coordinator.Command> coordinator = kit.spawn(Coordinator.create());
  private final SortJob job = new SortJob(SortOptions.DEFAULTS, Resources.of(SortOptions.DEFAULTS));
  private final TestProbe<Worker.Command> fast = join("fast");
  private final TestProbe<Worker.Command> slow = join("slow");
  private final Plan plan = new Plan(SortOptions.DEFAULTS, new long[] {0, 10, 20, 30}, 3);
  private final CompletableFuture<?> ended =
      CompletableFuture.runAsync(
          () -> {
            try (Assignment assignment =
                new Assignment(
                    new JobSpec("job", job.options()), job, plan, Recovery.NONE, coordinator)) {
              assignment.awaitEnd();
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
    answer(first, new Result.ShardSorted(5, Notes.NONE));
    Worker.Perform third = fast.expectMessageClass(Worker.Perform.class);
    assertThat(third.task()).isEqualTo(new Task.SortShard(2, 20, 30));

    answer(second, new Result.ShardSorted(5, Notes.NONE));
    answer(third, new Result.ShardSorted(5, Notes.NONE));

    assertThat(sampledShards(fast)).containsExactly(0, 2);
    assertThat(sampledShards(slow)).containsExactly(1);
  }

  @Test
  void badInputEndsTheJobEverywhere() {
    slow.expectMessageClass(Worker.Perform.class);

    answer(
        fast.expectMessageClass(Worker.Perform.class),
        new Result.Failed(SortException.Kind.INPUT, "no good"));

    assertThatThrownBy(ended::join).hasRootCauseMessage("no good");
    fast.expectMessage(new Worker.Forget("job"));
    slow.expectMessage(new Worker.Forget("job"));
  }

  @Test
  void cancellingEndsTheJobEverywhere() {
    slow.expectMessageClass(Worker.Perform.class);

    job.cancellation().cancel();

    assertThatThrownBy(ended::join).hasMessageContaining("cancelled");
    slow.expectMessage(new Worker.Forget("job"));
  }

  private TestProbe<Worker.Command> join(String name) {
    TestProbe<Worker.Command> probe = kit.createTestProbe();
    coordinator.tell(
        new Coordinator.WorkerJoined(new WorkerInfo(name, 1, 1, 0), probe.ref()::tell));
    return probe;
  }

  private void answer(Worker.Perform perform, Result result) {
    coordinator.tell(
        new Coordinator.AttemptFinished(
            new Worker.Finished("job", perform.attempt(), result, Usage.NONE)));
  }

  private static List<Integer> sampledShards(TestProbe<Worker.Command> worker) {
    Task.SampleShards task =
        (Task.SampleShards) worker.expectMessageClass(Worker.Perform.class).task();
    return task.picks().stream().map(Task.Picks::shard).toList();
  }
}
