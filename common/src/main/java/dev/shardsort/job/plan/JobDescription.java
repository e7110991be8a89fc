package dev.shardsort.job.plan;

import dev.shardsort.Sampling;
import dev.shardsort.options.Pass;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.record.SortSpec;
import dev.shardsort.record.key.CurveSample;
import dev.shardsort.record.key.Findings;
import dev.shardsort.reduce.Reducer;
import java.util.Optional;

/**
 * What a pass of a job does, resolved once from the user's options and from detection. The engine
 * reads only this. A worker is sent {@code options}, {@code findings} and {@code passNumber}, and
 * resolves the same.
 *
 * @param merges whether the inputs are sorted runs already
 */
public record JobDescription(
    SortOptions options,
    Findings findings,
    int passNumber,
    SortSpec spec,
    Reducer reducer,
    Tuning tuning,
    boolean merges,
    boolean sharedStorage) {
  /** The paper's parameters, as far as the user has chosen them. */
  public record Tuning(
      Optional<Integer> shards,
      Optional<Sampling> sampling,
      Optional<Integer> oversampling,
      long seed) {}

  public static JobDescription of(SortOptions options, Findings findings, int passNumber) {
    Pass pass = Pass.all(options).get(passNumber);
    SortSpec spec = SortSpec.of(options, findings, pass);
    Tuning tuning =
        new Tuning(
            options.get(Settings.SHARDS),
            options.get(Settings.SAMPLING),
            options.get(Settings.OVERSAMPLING),
            options.seed());
    return new JobDescription(
        options,
        findings,
        passNumber,
        spec,
        Reducer.of(options, spec),
        tuning,
        pass.isFirst() && options.is(Settings.MERGE),
        options.is(Settings.SHARED_STORAGE));
  }

  public JobDescription nextPass() {
    return of(options, findings, passNumber + 1);
  }

  /** The pass after one that has sampled. */
  public JobDescription nextPass(CurveSample sample) {
    return of(options, findings.withQuantiles(sample.quantiles()), passNumber + 1);
  }
}
