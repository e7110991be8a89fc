package dev.shardsort.input.flat;

import dev.shardsort.input.InputWorkers;
import dev.shardsort.input.JobSource;
import dev.shardsort.input.SplitSource;
import dev.shardsort.input.detect.DetectedInput;
import dev.shardsort.input.detect.Guesses;
import dev.shardsort.manifest.Part;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.record.SortSpec;
import dev.shardsort.resources.JobResources;
import java.util.List;
import java.util.Optional;

/**
 * A job's flat files: it looks at their start, and then makes them splits in the way that the job
 * needs.
 */
public final class FlatInput {
  private final List<JobSource> sources;
  private final JobResources resources;
  private final MergeGroups mergeGroups;
  private final DetectedInput detected;

  /** How a job wants its input. */
  public enum Access {
    /** In ranges, which any node can read at any time. */
    RANGES,
    /** In ranges if that needs no copy, and else as streams. */
    WITHOUT_COPY,
    /** As streams, in this process. */
    STREAMS
  }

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

  public DetectedInput detected() {
    return detected;
  }

  /** Whether it is all objects and regular files, which another process could open too. */
  public boolean isStored() {
    return sources.stream().allMatch(JobSource::isStored);
  }

  public SplitSource splits(SortSpec spec, Access access) {
    boolean ranges =
        access == Access.RANGES
            || (access == Access.WITHOUT_COPY
                && detected.sources().stream().allMatch(source -> source.inPlace().isPresent()));
    return ranges ? new RangeSplits(this, spec, resources) : new StreamSplits(this);
  }

  MergeGroups mergeGroups() {
    return mergeGroups;
  }

  /** Checks folders of parts against their manifests. */
  void verifyParts(Optional<InputWorkers> workers) {
    for (JobSource source : sources) {
      if (workers.isPresent()) {
        source.verifyParts(workers.get()::callers, workers.get()::checksum);
      } else {
        source.verifyParts(
            resources::cores,
            file -> Part.checksumOf(file, resources.prefetcher(), resources.cancellation()));
      }
    }
  }
}
