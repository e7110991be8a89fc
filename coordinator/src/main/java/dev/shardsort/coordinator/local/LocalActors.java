package dev.shardsort.coordinator.local;

import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import dev.shardsort.coordinator.scheduling.Coordinator;
import dev.shardsort.memory.MemoryBudget;
import dev.shardsort.worker.AkkaSettings;
import dev.shardsort.worker.JobContext;
import dev.shardsort.worker.Worker;
import dev.shardsort.worker.WorkerInfo;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;

/** An actor system with a coordinator and one worker for each thread of the pool. */
final class LocalActors implements AutoCloseable {
  private final ActorSystem<Void> system;
  private final CompletableFuture<ActorRef<Coordinator.Command>> ready = new CompletableFuture<>();

  LocalActors(MemoryBudget budget, JobContext jobContext, Executor pool) {

    Behavior<Void> guardian =
        Behaviors.setup(context -> spawnAll(context, budget, jobContext, pool));
    system = ActorSystem.create(guardian, AkkaSettings.SYSTEM_NAME, AkkaSettings.local());
    system
        .getWhenTerminated()
        .thenRun(() -> ready.completeExceptionally(new IllegalStateException("no actors started")));
    ready.join();
  }

  /** Cores count from 1. */
  static String workerName(int core) {
    return "worker-" + core;
  }

  ActorRef<Coordinator.Command> coordinator() {
    return ready.join();
  }

  /** Does not wait: the system holds nothing that the output needs, and its threads are daemons. */
  @Override
  public void close() {
    system.terminate();
  }

  private Behavior<Void> spawnAll(
      ActorContext<Void> context, MemoryBudget budget, JobContext jobContext, Executor pool) {
    ActorRef<Coordinator.Command> coordinator = context.spawn(Coordinator.create(), "coordinator");
    Consumer<Worker.Finished> answers =
        answer -> coordinator.tell(new Coordinator.AttemptFinished(answer));
    long pid = ProcessHandle.current().pid();
    for (int core = 1; core <= budget.threads(); core++) {
      String name = workerName(core);
      ActorRef<Worker.Command> worker =
          context.spawn(Worker.create(answers, job -> jobContext, pool), name);
      // With no handler for its end, a worker that stops takes the system, and so the job, along.
      context.watch(worker);
      // One slot each: a bucket that waits for its turn must not take the thread of an earlier one.
      WorkerInfo info = new WorkerInfo(name, pid, 1, budget.totalBytes(), /* tasksPerThread= */ 1);
      coordinator.tell(new Coordinator.WorkerJoined(info, worker::tell, reason -> {}));
    }
    ready.complete(coordinator);
    return Behaviors.receive(Void.class).build();
  }
}
