package dev.shardsort.tools.validate;

import dev.shardsort.SortException;
import dev.shardsort.input.JobSource;
import dev.shardsort.input.detect.DetectedInput;
import dev.shardsort.input.detect.Guesses;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.record.ReadStatistics;
import dev.shardsort.record.SortSpec;
import dev.shardsort.resources.JobResources;
import java.util.List;
import java.util.function.Function;

/** The result of one pass over some files, made under guesses that all of them have confirmed. */
public record CheckedRead<T>(T result, List<String> warnings) {
  /**
   * Refuses options whose result says nothing of itself. With {@code comparesRecords}, a shuffle
   * can be checked against its input.
   */
  public static void checkCheckable(SortOptions options, boolean comparesRecords) {
    SortSpec.check(options);
    if (options.is(Settings.KEEP_ORDER)) {
      throw SortException.usage(
          "the output of --keep-order cannot be checked, since its order is that of the input");
    }
    if (options.is(Settings.SHUFFLE) && !comparesRecords) {
      throw SortException.usage(
          "any order is right for --shuffle, so that cannot be checked; 'validate --against' checks its records");
    }
    if (options.has(Settings.PARTITION_BY)
        && options.has(Settings.PER)
        && options.has(Settings.LIMIT)) {
      throw SortException.usage(
          "the limit of a group cannot be checked across partitions; without --limit, their order is checked");
    }
  }

  /** Makes the pass again if it shows that detection guessed wrongly. */
  public static <T> CheckedRead<T> of(
      List<JobSource> sources,
      SortOptions options,
      JobResources resources,
      Function<DetectedInput, T> pass,
      Function<T, ReadStatistics> statistics) {
    Guesses guesses = new Guesses();
    while (true) {
      DetectedInput detected = new DetectedInput(options, sources, guesses, resources);
      T result = pass.apply(detected);
      ReadStatistics read = statistics.apply(result);
      if (!detected.mustBeReadAgain(
          read, read.evidence(), sources.stream().allMatch(JobSource::isRepeatable))) {
        return new CheckedRead<>(result, detected.warningsOfCheck(read));
      }
    }
  }
}
