package dev.shardsort.tools.experiment;

import dev.shardsort.Baseline;
import dev.shardsort.Sampling;
import dev.shardsort.algorithm.Sample;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One cell of one of the paper's tables.
 *
 * @param a random sampling takes s = lg^(1+a) n; 0 with regular sampling
 * @param r regular sampling's oversampling; 0 with random sampling
 */
public record Trial(
    int table, int records, Baseline baseline, int shards, double a, int r, int threads) {
  /** The paper's tables are numbered from 1 to this. */
  public static final int TABLES = 8;

  private static final List<Integer> SIZES =
      List.of(1_024_000, 4_096_000, 8_192_000, 16_384_000, 32_768_000);
  private static final int MIDDLE_SIZE = 8_192_000;
  private static final List<Integer> SHARDS = List.of(4, 32, 64, 128, 256);
  private static final List<Double> EXPONENTS = List.of(0.2, 0.6, 1.0, 1.4, 1.8);

  /** These stand in for the paper's qs, hs and rq, in that order. */
  private static final List<Baseline> BASELINES =
      List.of(Baseline.MERGE, Baseline.HEAP, Baseline.QUICK);

  /** A table's cells, row by row, with every n divided by {@code divisor}. */
  public static List<List<Trial>> rows(int table, int divisor) {
    int threads = table == 3 || table == 5 ? 4 : table == 4 || table == 6 ? 8 : 1;
    boolean variesSize = table == 1 || table == 3 || table == 4 || table == 7;
    List<List<Trial>> rows = new ArrayList<>();
    for (int group : variesSize ? SIZES : table == 8 ? List.of(64, 128, 256) : List.of(64, 256)) {
      int records = (variesSize ? group : MIDDLE_SIZE) / divisor;
      for (Baseline baseline : BASELINES) {
        Stream<Trial> row;
        if (variesSize) {
          int r = table == 7 ? 1 : 0;
          double a = table == 7 ? 0 : 1;
          row =
              SHARDS.stream()
                  .filter(p -> p >= threads)
                  .map(p -> new Trial(table, records, baseline, p, a, r, threads));
        } else if (table == 8) {
          row =
              IntStream.rangeClosed(1, 5)
                  .mapToObj(r -> new Trial(table, records, baseline, group, 0, r, threads));
        } else {
          row =
              EXPONENTS.stream()
                  .map(a -> new Trial(table, records, baseline, group, a, 0, threads));
        }
        rows.add(row.toList());
      }
    }
    return rows;
  }

  public Sampling sampling() {
    return r > 0 ? Sampling.REGULAR : Sampling.RANDOM;
  }

  /** The paper's r or s. */
  public int oversampling() {
    return r > 0 ? r : (int) Math.ceil(Math.pow(Math.log(records) / Math.log(2), 1 + a));
  }

  /** Lemma 1's bound on a bucket, which holds for regular sampling. */
  public OptionalLong bound() {
    return r > 0
        ? OptionalLong.of(Sample.regularBound(records, shards, shards, r))
        : OptionalLong.empty();
  }
}
