package dev.shardsort.cli.compare;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shardsort.Mode;
import dev.shardsort.job.report.ReportJson;
import dev.shardsort.options.Setting;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.support.text.Json;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.List;
import org.junit.jupiter.api.Test;

class ComparisonTest {
  private static final List<Variant> MODES =
      Variant.all(
          EnumSet.of(Mode.SEQUENTIAL, Mode.MULTICORE, Mode.CLUSTER), false, SortOptions.DEFAULTS);

  @Test
  void noVariantAlwaysGoesFirst() {
    List<Mode> order = orderOfRuns(MODES, 3);

    assertThat(List.of(order.get(0), order.get(3), order.get(6)))
        .containsExactly(Mode.SEQUENTIAL, Mode.MULTICORE, Mode.CLUSTER);
    assertThat(order.subList(3, 6)).doesNotHaveDuplicates();
  }

  @Test
  void sweepStartsEachRoundWithAnotherMode() {
    SortOptions sweep = SortOptions.DEFAULTS.with(Settings.SHARDS, 1).with(Settings.SHARDS, 2);

    List<Mode> order =
        orderOfRuns(Variant.all(EnumSet.of(Mode.SEQUENTIAL, Mode.MULTICORE), false, sweep), 2);

    assertThat(List.of(order.get(0), order.get(4)))
        .containsExactly(Mode.SEQUENTIAL, Mode.MULTICORE);
  }

  @Test
  void figuresAndVerdictComeFromTheMedians() {
    Iterator<Integer> noisySort = List.of(9000, 3000, 2900).iterator();

    Comparison comparison =
        Comparison.run(
            "in",
            MODES,
            3,
            variant ->
                switch (variant.mode()) {
                  case SEQUENTIAL -> run(variant, 200, noisySort.next(), 800, "same");
                  case MULTICORE -> run(variant, 500, 1500, 500, "same");
                  default -> run(variant, 4000, 1500, 2000, "same");
                });

    assertThat(comparison.toText("").replaceAll(" +", " "))
        .contains("sequential 4.00 s 3.90 to 10.00 s 25.0 MB/s 1.00 1 100%")
        .contains("multicore 2.50 s 2.50 to 2.50 s 40.0 MB/s 1.60 2 80%")
        .contains("cluster 4.00 s 1.50 s 2.00 s")
        .contains("cluster 1.50 3.00 kB 2.00 kB 5.00 MB")
        .endsWith(
            "Use --mode multicore: it took 2.50 s. --mode sequential took 1.60 times as long, held back most by the sort phase."
                + " Avoid --mode cluster: it took 3.00 times as long, held back most by start-up.\n");
  }

  @Test
  void winWithinTheSpreadIsCalledSo() {
    Iterator<Integer> times = List.of(1000, 1100, 1500, 1200).iterator();

    Comparison comparison =
        Comparison.run(
            "in", MODES.subList(0, 2), 2, variant -> run(variant, 0, times.next(), 0, "same"));

    assertThat(comparison.verdict())
        .startsWith("Use --mode sequential: it took 1.10 s. --mode multicore will do as well");
  }

  @Test
  void differentOutputHasNoWinner() {
    Comparison comparison =
        Comparison.run(
            "in",
            MODES,
            1,
            variant -> run(variant, 1, 1, 1, variant.mode() == Mode.CLUSTER ? "other" : "same"));

    assertThat(comparison.isIdentical()).isFalse();
    assertThat(comparison.verdict())
        .isEqualTo(
            "The outputs differ: cluster wrote different output from the first run of sequential.");
    assertThat(Json.read(comparison.toJson()).texts("identical")).containsExactly("false");
  }

  @Test
  void eachModeSweepsWhatMeansSomethingInIt() {
    SortOptions given =
        SortOptions.DEFAULTS
            .with(Settings.WORKERS, 1)
            .with(Settings.WORKERS, 3)
            .with(Settings.SHARDS, 4)
            .with(Settings.SHARDS, 8)
            .with(Settings.PARALLEL, 2);

    List<Variant> variants = Variant.all(EnumSet.of(Mode.SEQUENTIAL, Mode.CLUSTER), false, given);

    assertThat(variants.stream().map(Variant::label))
        .containsExactly(
            "sequential shards=4",
            "sequential shards=8",
            "cluster shards=4 workers=1",
            "cluster shards=4 workers=3",
            "cluster shards=8 workers=1",
            "cluster shards=8 workers=3");
    assertThat(variants.get(0).options(given))
        .isEqualTo(
            SortOptions.DEFAULTS.with(Settings.SHARDS, 4).with(Settings.MODE, Mode.SEQUENTIAL));
    assertThat(variants.get(2).options(given).all(Settings.WORKERS)).containsExactly(1);
    assertThat(variants.get(2).options(given).parallel()).isEqualTo(2);
  }

  private static List<Mode> orderOfRuns(List<Variant> variants, int rounds) {
    List<Mode> order = new ArrayList<>();
    Comparison.run(
        "in",
        variants,
        rounds,
        variant -> {
          order.add(variant.mode());
          return run(variant, 1, 1, 1, "same");
        });
    return order;
  }

  private static TimedRun run(
      Variant variant, long startMillis, long sortMillis, long mergeMillis, String digest) {
    String report =
        """
        {"mode": "%s", "sampling": "regular", "oversampling": 1, "baseline": "radix", "shards": 2,
         "records": 400, "bytes": 100000000, "bucketRecords": [100, 300], "spilledBytes": 2000,
         "exchangedBytes": 3000, "peakMemoryBytes": 5000000, "retriedTasks": 0,
         "phaseMillis": {"sort": %d, "merge": %d}, "totalMillis": %d, "detected": [], "warnings": [],
         "workers": [{"name": "w", "pid": 1, "threads": %d, "shards": 2, "buckets": 2}]}
        """
            .formatted(
                Setting.nameOf(variant.mode()),
                sortMillis,
                mergeMillis,
                sortMillis + mergeMillis,
                variant.mode() == Mode.SEQUENTIAL ? 1 : 2);
    return new TimedRun(
        variant,
        startMillis + sortMillis + mergeMillis,
        ReportJson.fromJson(Json.read(report)),
        digest);
  }
}
