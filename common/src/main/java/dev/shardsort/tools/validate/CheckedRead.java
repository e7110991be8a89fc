package dev.shardsort.tools.validate;

import dev.shardsort.SortException;
import dev.shardsort.input.Detection;
import dev.shardsort.input.JobSource;
import dev.shardsort.input.OpenInput;
import dev.shardsort.input.Source;
import dev.shardsort.input.detect.Guesses;
import dev.shardsort.location.InputFormats;
import dev.shardsort.options.Pass;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.record.ReadStatistics;
import dev.shardsort.record.SortSpec;
import dev.shardsort.record.key.CurveSample;
import dev.shardsort.record.key.SystemLocale;
import dev.shardsort.resources.JobResources;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;

/** The result of one pass over some files, made under guesses that all of them have confirmed. */
public record CheckedRead<T>(T result, SortOptions options, List<String> warnings) {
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
    if (options.has(Settings.CURVE) && options.has(Settings.LIMIT)) {
      throw SortException.usage(
          "the order of --curve cannot be checked after --limit, since its ranks came from all rows");
    }
    if (options.has(Settings.PARTITION_BY)
        && options.has(Settings.PER)
        && options.has(Settings.LIMIT)) {
      throw SortException.usage(
          "the limit of a group cannot be checked across partitions; without --limit, their order is checked");
    }
  }

  /**
   * Makes the pass again if it shows that detection guessed wrongly.
   *
   * @param named the inputs as the user gave them
   * @param sources the files that those stand for
   */
  public static <T> CheckedRead<T> of(
      List<Source> named,
      List<JobSource> sources,
      SortOptions given,
      JobResources resources,
      Function<CheckedInput, T> pass,
      Function<T, ReadStatistics> statistics) {
    SortOptions options =
        SystemLocale.resolve(InputFormats.resolve(given, sources)).without(Settings.MERGE);
    Guesses guesses = new Guesses();
    Supplier<OpenInput> opener =
        () -> InputFormats.open(options, named, sources, guesses, resources);
    while (true) {
      List<List<byte[]>> quantiles =
          options.has(Settings.CURVE)
              ? quantiles(opener.get(), sources, options, resources)
              : List.of();
      OpenInput files = opener.get();
      Detection detected = files.detected();
      SortSpec spec =
          SortSpec.of(
              options, detected.findings().withQuantiles(quantiles), Pass.ofOutput(options));
      T result = pass.apply(new CheckedInput(files, sources, spec, options, resources));
      ReadStatistics read = statistics.apply(result);
      if (!detected.mustBeReadAgain(
          read, read.evidence(), sources.stream().allMatch(JobSource::isRepeatable))) {
        List<String> warnings = new ArrayList<>(detected.warnings());
        sources.forEach(source -> source.warning().ifPresent(warnings::add));
        // Any order is right for a column that no row has.
        detected.absentColumn(read).ifPresent(problem -> warnings.add(problem + "; check --by"));
        return new CheckedRead<>(result, options, warnings);
      }
    }
  }

  private static List<List<byte[]>> quantiles(
      OpenInput files, List<JobSource> sources, SortOptions options, JobResources resources) {
    CurveSample sample = new CurveSample();
    new CheckedInput(
            files,
            sources,
            SortSpec.of(options, files.detected().findings(), Pass.SAMPLE),
            options,
            resources)
        .read(
            0,
            sources.size(),
            (batch, source, reader) -> {
              batch.addKeysTo(sample);
              return true;
            });
    if (!sources.stream().allMatch(JobSource::isRepeatable)) {
      throw SortException.usage(
          "a check of --curve reads its input twice; save the pipe as a file first");
    }
    return sample.quantiles();
  }
}
