package dev.shardsort.memory;

import static dev.shardsort.memory.MemoryPool.Region.GENERAL;
import static dev.shardsort.memory.MemoryPool.Region.RESERVE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.shardsort.SortException;
import dev.shardsort.support.concurrent.Cancellation;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class MemoryPoolTest {
  private static final MemoryBudget BUDGET = new MemoryBudget(1, 600, 100, 400);

  private final MemoryPool node = MemoryPool.PROCESS.child(BUDGET);

  @Test
  void jobsShareTheirNodesMemory() {
    try (MemoryPool second = node.child(BUDGET)) {
      MemoryPool.Reservation later = second.reserve("later", GENERAL);
      try (MemoryPool first = node.child(BUDGET)) {
        assertThat(first.reserve("earlier", GENERAL).tryGrow(700)).isTrue();
        assertThat(later.tryGrow(301)).isFalse();
        assertThat(later.growUpTo(1, 900)).isEqualTo(300);
      }
      assertThat(later.tryGrow(700)).isTrue();
    }
    assertThat(node.heldBytes(GENERAL)).isZero();
  }

  @Test
  void whatCannotSpillLeavesLessForTheRest() {
    try (node) {
      node.reserve("decoder", GENERAL).grow(2000);

      assertThat(node.reserve("pages", GENERAL).tryGrow(1)).isFalse();
      assertThat(node.reserve("output", RESERVE).tryGrow(100)).isTrue();
      assertThat(node.describe()).contains("for decoder", "for output").doesNotContain("pages");
    }
  }

  @Test
  void closedPoolGrantsNothing() {
    MemoryPool.Reservation late = node.reserve("late", GENERAL);
    node.close();

    assertThat(late.tryGrow(1)).isFalse();
    assertThat(late.grow(5).bytes()).isZero();
  }

  @Test
  void waitForTheReserveEndsWithTheHolderOrWithCancelling() {
    Cancellation cancelled = new Cancellation();
    cancelled.cancel();
    try (node) {
      MemoryPool.Reservation held = node.await("first", 80, new Cancellation());
      assertThatThrownBy(() -> node.await("second", 80, cancelled))
          .isInstanceOf(SortException.class);

      CompletableFuture<MemoryPool.Reservation> next =
          CompletableFuture.supplyAsync(() -> node.await("third", 80, new Cancellation()));
      held.close();

      assertThat(next.join().bytes()).isEqualTo(80);
      assertThat(node.heldBytes(RESERVE)).isEqualTo(80);
    }
  }
}
