package dev.shardsort.input.flat;

import dev.shardsort.input.InputWorkers;
import dev.shardsort.input.JobSource;
import dev.shardsort.input.OpenInput;
import dev.shardsort.input.SplitSource;
import dev.shardsort.input.detect.DetectedInput;
import dev.shardsort.input.detect.Guesses;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.record.SortSpec;
import dev.shardsort.resources.JobResources;
import java.util.HashMap;
import java.util.List;
import java.util.Optional;

/**
 * A job's flat files: it looks at their start, and then makes them splits in the way that the job
 * needs.
 */
public final class FlatInput implements OpenInput {
  private final List<JobSource> sources;
  private final JobResources resources;
  private final MergeGroups mergeGroups;
  private final DetectedInput detected;

  public FlatInput(
      SortOptions options, List<JobSource> sources, Guesses guesses, JobResources resources) {
    boolean merges = options.is(Settings.MERGE);
    this.sources = sources;
    this.resources = resources;
    this.mergeGroups = new MergeGroups(merges ? sources : List.of());
    this.detected =
        new DetectedInput(
            options, merges ? mergeGroups.readingAhead(resources) : sources, guesses, resources);
  }

  @Override
  public DetectedInput detected() {
    return detected;
  }

  @Override
  public SplitSource splits(SortSpec spec, Access access) {
    boolean ranges =
        access == Access.RANGES
            || (access == Access.WITHOUT_COPY
                && detected.sources().stream().allMatch(source -> source.inPlace().isPresent()));
    return ranges ? new RangeSplits(this, spec, resources) : new StreamSplits(this);
  }

  @Override
  public NumberedReader read(int source, SortSpec spec, long place) {
    StreamReader reader =
        new StreamReader(detected.sources().get(source), spec, place, new HashMap<>());
    return new NumberedReader(reader, reader::lineOf, any -> sources.get(source).name());
  }

  boolean isStored() {
    return JobSource.areStored(sources);
  }

  MergeGroups mergeGroups() {
    return mergeGroups;
  }

  /** Checks folders of parts against their manifests. */
  void verifyParts(Optional<InputWorkers> workers) {
    JobSource.verifyParts(sources, workers, resources);
  }
}
