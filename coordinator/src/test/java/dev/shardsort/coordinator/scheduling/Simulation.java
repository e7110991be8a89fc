package dev.shardsort.coordinator.scheduling;

import dev.shardsort.worker.WorkerInfo;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.TreeMap;

/**
 * Several jobs' state machines among simulated workers, on a network that loses, delays and repeats
 * messages. Everything follows from the seed.
 */
final class Simulation {
  static final int TICK = 100;
  static final long SMALL_MEMORY = 1 << 20;
  private static final int HEALED_AT = 30 * TICK;
  private static final int DEADLINE = 1500 * TICK;

  final Random random;
  final Map<String, Node> nodes = new HashMap<>();
  final List<String> folders = new ArrayList<>();
  private final List<SimulatedJob> jobs = new ArrayList<>();
  private final List<SimulatedJob> started = new ArrayList<>();
  private final double faultRate;
  private final PriorityQueue<Event> events =
      new PriorityQueue<>(Comparator.comparingLong(Event::time).thenComparingLong(Event::number));
  private long now;
  private long eventCount;

  /** The folder of a worker that never returns, if there is one. */
  String goneFolder;

  private record Event(long time, long number, Runnable action) {}

  /** One life of a worker. After a restart it is another node, with the same folder. */
  static final class Node {
    final WorkerInfo info;
    boolean dead;
    boolean diskFull;
    boolean givenUp;

    Node(WorkerInfo info) {
      this.info = info;
    }
  }

  Simulation(long seed, int workers, int jobCount) {
    random = new Random(seed * 7919);
    faultRate = random.nextDouble() * 0.4;
    for (int i = 0; i < workers; i++) {
      // The first is there from the start, is large and is never harmed, so jobs can always finish.
      String folder = i == 0 || random.nextBoolean() ? "folder-" + i : null;
      WorkerInfo info =
          new WorkerInfo(
              "worker-" + i,
              1,
              1 + random.nextInt(3),
              i > 0 && random.nextInt(8) == 0 ? SMALL_MEMORY : 1L << 26,
              2,
              folder);
      Optional.ofNullable(folder).ifPresent(folders::add);
      after(i == 0 ? 0 : random.nextInt(4 * TICK), () -> join(info));
      if (i > 0 && random.nextDouble() < faultRate * 2) {
        after(
            4 * TICK + random.nextInt(random.nextBoolean() ? 4 * TICK : HEALED_AT),
            () -> harm(nodes.get(info.name())));
      }
    }
    for (int i = 0; i < jobCount; i++) {
      SimulatedJob job = new SimulatedJob(this, workers, /* mayFail= */ i > 0);
      jobs.add(job);
      after(1 + random.nextInt(i == 0 ? 1 : 10 * TICK), () -> start(job));
    }
    after(TICK, this::tick);
  }

  /** Safety is checked at every action; progress, once the network has healed, here. */
  List<SimulatedJob> run() {
    while (!events.isEmpty() && now < DEADLINE) {
      Event event = events.poll();
      now = event.time;
      event.action.run();
    }
    jobs.forEach(SimulatedJob::checkOutcome);
    return jobs;
  }

  void send(Runnable delivery) {
    double faults = now < HEALED_AT ? faultRate : 0;
    if (random.nextDouble() >= faults) {
      after(random.nextDouble() < faults ? random.nextInt(20 * TICK) : 1, delivery);
    }
    if (random.nextDouble() < faults) {
      after(random.nextInt(20 * TICK), delivery);
    }
  }

  void after(long delay, Runnable action) {
    events.add(new Event(now + delay, eventCount++, action));
  }

  /** The jobs that run divide a worker's cores. */
  long taskTime() {
    return random.nextInt(TICK)
        * Math.max(1, started.stream().filter(job -> !job.hasEnded()).count());
  }

  private void start(SimulatedJob job) {
    started.add(job);
    new TreeMap<>(nodes)
        .values().stream()
            .filter(node -> !node.givenUp)
            .forEach(node -> job.apply(state -> state.workerJoined(node.info)));
    job.start();
  }

  private void join(WorkerInfo info) {
    nodes.put(info.name(), new Node(info));
    started.forEach(job -> job.apply(state -> state.workerJoined(info)));
  }

  /** A frozen worker is given up while it lives, and goes on answering. */
  private void harm(Node node) {
    int harm = random.nextInt(3);
    node.dead = harm == 0;
    node.diskFull = harm == 1;
    if (!node.diskFull) {
      after(random.nextInt(10 * TICK), () -> lose(node));
    }
  }

  private void lose(Node node) {
    WorkerInfo old = node.info;
    node.givenUp = true;
    started.forEach(job -> job.apply(state -> state.workerLost(old.name(), "it is silent")));
    if (old.folder() != null && goneFolder == null && random.nextInt(8) == 0) {
      goneFolder = old.folder();
    } else if (old.folder() != null) {
      after(
          random.nextInt(20 * TICK),
          () ->
              join(
                  new WorkerInfo(
                      old.name() + "-again", 2, old.cores(), old.memoryBytes(), 2, old.folder())));
    }
  }

  private void tick() {
    started.forEach(job -> job.apply(JobState::tick));
    if (!jobs.stream().allMatch(SimulatedJob::hasEnded)) {
      after(TICK, this::tick);
    }
  }
}
