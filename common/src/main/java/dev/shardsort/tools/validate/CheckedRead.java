package dev.shardsort.tools.validate;

import dev.shardsort.input.JobSource;
import dev.shardsort.input.detect.DetectedInput;
import dev.shardsort.input.detect.Guesses;
import dev.shardsort.options.SortOptions;
import dev.shardsort.record.ReadStatistics;
import dev.shardsort.resources.JobResources;
import java.util.List;
import java.util.function.Function;

/** The result of one pass over some files, made under guesses that all of them have confirmed. */
public record CheckedRead<T>(T result, List<String> warnings) {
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
