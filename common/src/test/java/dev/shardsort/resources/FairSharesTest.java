package dev.shardsort.resources;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.shardsort.memory.MemoryBudget;
import dev.shardsort.memory.MemoryPool;
import dev.shardsort.options.SortOptions;
import dev.shardsort.storage.SpillFile;
import dev.shardsort.storage.Tape;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.concurrent.DaemonThreads;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class FairSharesTest {
  private static final long MIB = 1 << 20;
  private final NodeResources node =
      new NodeResources(
          new MemoryBudget(2, 32 * MIB, 16 * MIB, 16 * MIB),
          SortOptions.DEFAULTS.temporaryDirectories(),
          SpillFile::create);

  @Test
  void jobsShareWorkAndPagesAndGetThemBack() {
    try (JobResources first = open()) {
      try (JobResources second = open()) {
        assertThat(List.of(first, second))
            .allMatch(job -> job.budget().threads() == 2 && job.budget().workBytes() == 16 * MIB);
        fill(first);
        fill(second);
        assertThat(List.of(first, second)).allMatch(job -> job.store().memoryBytes() == 8 * MIB);
        assertThat(node.memory().heldBytes(MemoryPool.Region.GENERAL)).isEqualTo(80 * MIB);
      }
      fill(first);
      assertThat(first.budget()).isEqualTo(node.budget());
      assertThat(first.store().memoryBytes()).isGreaterThan(15 * MIB);
    }
    assertThat(node.memory().heldBytes(MemoryPool.Region.GENERAL)).isZero();
  }

  @Test
  void newJobWaitsForOneEarlierTaskAndThenRunsBesideTheOther() {
    try (JobResources first = open()) {
      CompletableFuture<Boolean> one = hold(first);
      CompletableFuture<Boolean> other = hold(first);
      try (JobResources second = open()) {
        AtomicInteger looks = new AtomicInteger();
        assertThatThrownBy(
                () ->
                    second.withWorkMemory(
                        new Cancellation(() -> looks.incrementAndGet() > 1), () -> true))
            .hasMessageContaining("cancelled");
        one.complete(true);
        assertThat(second.withWorkMemory(new Cancellation(), () -> true)).isTrue();
        other.complete(true);
      }
    }
  }

  private JobResources open() {
    return node.openJob(SortOptions.DEFAULTS, new Cancellation());
  }

  private static void fill(JobResources job) {
    new Tape(job.store()).writer(new Cancellation()).write(new byte[(int) (20 * MIB)]);
  }

  /** Starts a task that runs until the result is completed. */
  private static CompletableFuture<Boolean> hold(JobResources job) {
    CompletableFuture<Boolean> begun = new CompletableFuture<>();
    CompletableFuture<Boolean> end = new CompletableFuture<>();
    DaemonThreads.start(
        "task",
        () -> job.withWorkMemory(new Cancellation(), () -> begun.complete(true) && end.join()));
    begun.join();
    return end;
  }
}
