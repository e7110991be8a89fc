package dev.shardsort.worker;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import akka.actor.testkit.typed.javadsl.ActorTestKit;
import akka.actor.testkit.typed.javadsl.TestProbe;
import akka.actor.typed.ActorRef;
import dev.shardsort.SortException;
import dev.shardsort.input.flat.RangeSplit;
import dev.shardsort.job.ShardProcessor;
import dev.shardsort.job.plan.JobDescription;
import dev.shardsort.location.Outputs;
import dev.shardsort.options.SortOptions;
import dev.shardsort.output.Bucket;
import dev.shardsort.output.Destination;
import dev.shardsort.record.Amount;
import dev.shardsort.record.key.Findings;
import dev.shardsort.resources.JobResources;
import dev.shardsort.resources.NodeResources;
import dev.shardsort.storage.SpillFile;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.testing.Case;
import dev.shardsort.testing.SpillingContract;
import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class WorkerTest {
  private static final JobSpec JOB = new JobSpec("job", SortOptions.DEFAULTS, Findings.NONE, 0);
  private static final Task SORT = new Task.SortShard(0, new RangeSplit(0, 6, List.of(), null));

  private final ActorTestKit kit = ActorTestKit.create();
  private final TestProbe<Worker.Finished> answers = kit.createTestProbe();
  private final BlockingQueue<Runnable> pool = new LinkedBlockingQueue<>();
  private final ByteArrayOutputStream output = new ByteArrayOutputStream();
  private final ActorRef<Worker.Command> worker =
      kit.spawn(Worker.create(answers.ref()::tell, this::context, pool::add));

  @AfterEach
  void stop() {
    kit.shutdownTestKit();
  }

  @Test
  void takesShardThroughTheSteps() throws InterruptedException {
    assertThat(((TaskResult.ShardSorted) perform(1, SORT)).size()).isEqualTo(new Amount(3, 6));

    var positionsByShard = List.of(new Task.SamplePositions(0, new long[] {1}));
    var sampled =
        (TaskResult.ShardsSampled) perform(2, new Task.SampleShards(positionsByShard, 100));
    assertThat(sampled.keys().get(0).key()).isEqualTo(Case.bytes("b"));

    var split =
        (TaskResult.ShardsSplit) perform(3, new Task.SplitShards(List.of(0), sampled.keys(), 2));
    Task.HeldBlock first = new Task.HeldBlock(split.cuts().get(0).block(0, 1), "any");
    perform(4, new Task.MergeBucket(Bucket.ONLY, List.of(first), List.of(), null));
    assertThat(output.toString(UTF_8)).isEqualTo("a\nb\n");
  }

  @Test
  void repeatedAttemptIsAnsweredAgainButRunsOnce() throws InterruptedException {
    worker.tell(new Worker.Perform(JOB, 1, SORT));
    TaskResult first = perform(1, SORT);

    worker.tell(new Worker.Perform(JOB, 1, SORT));

    assertThat(answers.receiveMessage().result()).isEqualTo(first);
    assertThat(pool).isEmpty();
  }

  @Test
  void abandonedAttemptIsCancelled() throws InterruptedException {
    worker.tell(new Worker.Perform(JOB, 1, SORT));
    worker.tell(new Worker.CancelAttempt(JOB.id(), 1));
    worker.tell(new Worker.Perform(JOB, 2, SORT));
    Runnable abandoned = pool.take();
    pool.take();

    abandoned.run();

    TaskResult.Failed failed = (TaskResult.Failed) answers.receiveMessage().result();
    assertThat(failed.kind()).isEqualTo(SortException.Kind.CANCELLED);
  }

  @Test
  void attemptThatStandsStillFails() {
    worker.tell(new Worker.Perform(JOB, 1, SORT));
    worker.tell(new Worker.Watch(2));
    worker.tell(new Worker.Watch(2));

    assertThat(((TaskResult.Failed) answers.receiveMessage().result()).message())
        .contains("no progress for 2 s");
  }

  @Test
  void lateTaskDoesNotBringAnEndedJobBack() throws InterruptedException {
    worker.tell(new Worker.EndJob(JOB.id()));
    worker.tell(new Worker.Perform(JOB, 1, SORT));
    worker.tell(
        new Worker.Perform(new JobSpec("next", SortOptions.DEFAULTS, Findings.NONE, 0), 1, SORT));

    pool.take().run();

    assertThat(answers.receiveMessage().jobId()).isEqualTo("next");
  }

  @Test
  void endOfOneJobLeavesAnotherRunning() throws InterruptedException {
    JobSpec other = new JobSpec("other", SortOptions.DEFAULTS, Findings.NONE, 0);
    worker.tell(new Worker.Perform(JOB, 1, SORT));
    worker.tell(new Worker.Perform(other, 1, SORT));
    worker.tell(new Worker.EndJob(other.id()));
    pool.take().run();
    assertThat(answers.receiveMessage().result()).isInstanceOf(TaskResult.ShardSorted.class);
  }

  private TaskResult perform(long attempt, Task task) throws InterruptedException {
    worker.tell(new Worker.Perform(JOB, attempt, task));
    pool.take().run();
    Worker.Finished answer = answers.receiveMessage();
    assertThat(answer.attempt()).isEqualTo(attempt);
    return answer.result();
  }

  private JobContext context(JobSpec job) {
    JobResources resources =
        new NodeResources(
                SpillingContract.TINY, job.options().temporaryDirectories(), SpillFile::create)
            .openJob(job.options(), new Cancellation());
    return new LocalJobContext(
        new ShardProcessor(
            JobDescription.of(job.options(), job.findings(), job.passNumber()), resources),
        (from, to) -> ByteSource.of(Case.bytes("c\na\nb\n")),
        Outputs.open(new Destination.OfStream("out", output), job.options(), false, resources)
            ::writer);
  }
}
