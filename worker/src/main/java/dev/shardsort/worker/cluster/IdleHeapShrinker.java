package dev.shardsort.worker.cluster;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;

/** Gives a standing node's heap back to the system once it has had no job for a few seconds. */
public final class IdleHeapShrinker {
  /** How often {@link #observe} is to be called. */
  public static final Duration PERIOD = Duration.ofSeconds(1);

  /** Jobs that follow each other closely should find their pages still mapped. */
  private static final int IDLE_PERIODS = 5;

  private static final String SHRINK_FLAG = "MaxHeapFreeRatio";
  private static final String SHRINK_NOW = "50";
  private static final String GROW_FLAG = "MinHeapFreeRatio";

  private long jobsSeen;
  private int idlePeriods = IDLE_PERIODS;

  /** Notes whether a job is running, and how many have been so far. */
  public void observe(boolean busy, long jobs) {
    if (busy || jobs != jobsSeen) {
      jobsSeen = jobs;
      idlePeriods = 0;
    } else if (idlePeriods < IDLE_PERIODS && ++idlePeriods == IDLE_PERIODS) {
      shrinkHeap();
    }
  }

  /**
   * The launcher tells the collector never to shrink the heap; for one collection it may. A second
   * gives the heap its size back, as pages that take no memory until they are used. Otherwise the
   * next job would stop for a full collection at each step by which the heap grows.
   */
  private static void shrinkHeap() {
    Runtime runtime = Runtime.getRuntime();
    long size = runtime.totalMemory();
    collectWith(SHRINK_FLAG, SHRINK_NOW);
    long usedPercent = 100 * (runtime.totalMemory() - runtime.freeMemory()) / size + 1;
    collectWith(GROW_FLAG, Long.toString(Math.max(0, 100 - usedPercent)));
  }

  private static void collectWith(String flag, String value) {
    try {
      HotSpotDiagnosticMXBean vm =
          ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
      String usual = vm.getVMOption(flag).getValue();
      vm.setVMOption(flag, value);
      System.gc();
      vm.setVMOption(flag, usual);
    } catch (IllegalArgumentException otherJvmOrFlags) {
      System.gc();
    }
  }
}
