package dev.shardsort.bench.library;

import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/**
 * The input and the checks that the benchmarks share. The common pool is given two threads, since
 * on two cores it would by default have one.
 *
 * @param <T> the array that is sorted
 */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 3)
@Measurement(iterations = 5)
@Fork(
    value = 1,
    jvmArgs = {
      "-Xms5g",
      "-Xmx5g",
      "-XX:+AlwaysPreTouch",
      "-Djava.util.concurrent.ForkJoinPool.common.parallelism=2"
    })
public abstract class SortBenchmark<T> {
  @Param public Shape shape = Shape.RANDOM;

  private final UnaryOperator<T> copier;
  private T input;
  private T data;

  SortBenchmark(T empty, UnaryOperator<T> copier) {
    this.copier = copier;
    this.input = empty;
    this.data = empty;
  }

  @Setup(Level.Trial)
  public void generate() {
    input = make();
  }

  @Setup(Level.Iteration)
  public void copy() {
    data = copier.apply(input);
  }

  @TearDown(Level.Iteration)
  public void verify() {
    if (!ascends(data) || checksum(data) != checksum(input)) {
      throw new IllegalStateException("the result is not the sorted input");
    }
  }

  /** A fresh copy of the input, to be sorted. */
  final T data() {
    return data;
  }

  abstract T make();

  abstract boolean ascends(T array);

  /** A sum that does not depend on the order of the elements. */
  abstract long checksum(T array);
}
