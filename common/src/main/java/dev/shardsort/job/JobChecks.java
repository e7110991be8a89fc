package dev.shardsort.job;

import dev.shardsort.SortException;
import dev.shardsort.algorithm.PartitionCount;
import dev.shardsort.algorithm.TaskTotals;
import dev.shardsort.input.Detection;
import dev.shardsort.input.JobSource;
import dev.shardsort.job.report.JobStatistics;
import dev.shardsort.location.Outputs;
import dev.shardsort.options.Pass;
import dev.shardsort.options.SortOptions;
import dev.shardsort.output.Destination;
import dev.shardsort.record.format.BadRecordException;
import dev.shardsort.reduce.Reducer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** What must hold before a job writes and before it commits, and what its user is warned of. */
final class JobChecks {
  private final Detection detected;
  private final List<JobSource> sources;
  private final List<JobSource> replaced;
  private final Destination destination;
  private final SortOptions options;
  private final List<String> warnings = new ArrayList<>();
  private boolean writing;
  private boolean misread;

  /** {@code replaced} are the sources that the output takes the place of. */
  JobChecks(
      Detection detected,
      List<JobSource> sources,
      List<JobSource> replaced,
      Destination destination,
      SortOptions options) {
    this.detected = detected;
    this.sources = sources;
    this.replaced = replaced;
    this.destination = destination;
    this.options = options;
    checkContent();
  }

  /**
   * Whether a guess proves wrong, or a last line half written, and nothing keeps the job from
   * starting again.
   */
  boolean mustStartAgain(Job job) {
    return misread || (canStartAgain(job) && job.input().tornInput().isPresent());
  }

  /** Once all has been read: checks detection's guesses against it. */
  void reviewGuesses(Job job) {
    JobStatistics statistics = job.statistics();
    misread =
        readsInput(job)
            && detected.mustBeReadAgain(
                statistics.totals().read(), statistics.evidence(), canStartAgain(job));
  }

  /** A stream cannot take bytes back, so all that step 1 can tell is checked now. */
  void beforeWriting(Job job) {
    if (readsInput(job)) {
      checkContent();
      checkColumns(job);
      if (!job.output().canDiscard()) {
        detected.checkSettled();
      }
    }
    if (job.statistics().hasTooManyPartitions()) {
      throw SortException.usage(
          "--partition-by would make more than "
              + PartitionCount.MAX
              + " folders; give it columns with fewer values");
    }
    writing |= !job.description().spec().pass().samples();
  }

  /** Fails unless a pass has read all of its input, and has written or dropped every record. */
  void afterPass(Job job) {
    TaskTotals totals = job.statistics().totals();
    job.statistics().checkComplete();
    job.input().checkAccountedFor(totals.read());
    if (!readsInput(job)) {
      return;
    }
    warnings.addAll(detected.warnings());
    job.input()
        .tornInput()
        .ifPresent(
            name ->
                warnings.add(
                    "the last line of "
                        + name
                        + " was only half written, and is in the output as it stood"));
    for (JobSource source : sources) {
      source.warning().ifPresent(warnings::add);
      if (source.hasGrown()) {
        warnings.add(
            source.name()
                + " grew while it was being sorted; the output has the lines that it had at the start");
      }
    }
    checkContent();
    checkColumns(job).ifPresent(warnings::add);
    warnings.addAll(totals.read().warnings(job.input()::describe));
    job.description()
        .reducer()
        .joining()
        .flatMap(totals.doubtful()::warning)
        .ifPresent(warnings::add);
  }

  /** Returns the warnings. */
  List<String> beforeCommit(Job job) {
    warnings.addAll(job.output().warnings());
    warnings.addAll(job.statistics().warnings());
    replaced.forEach(JobSource::checkUnchanged);
    job.cancellation().check();
    return warnings;
  }

  /** Makes a bad record's place a file and a line. A file that changed may be the real error. */
  SortException explain(Job job, BadRecordException bad) {
    sources.forEach(JobSource::hasGrown);
    return new SortException(
        SortException.Kind.INPUT, job.input().describe(bad.place()) + ": " + bad.problem(), bad);
  }

  private static boolean readsInput(Job job) {
    Pass pass = job.description().spec().pass();
    return pass.isFirst() && !pass.samples();
  }

  private boolean canStartAgain(Job job) {
    return sources.stream().allMatch(JobSource::isRepeatable)
        && (!writing || job.output().canDiscard());
  }

  /** Later files are looked at only when they are read, so this is checked more than once. */
  private void checkContent() {
    Outputs.checkContent(
        destination, options, !replaced.isEmpty(), detected.descriptions(), detected.warnings());
  }

  /**
   * The warning for a column of the key that no row has. It throws where that would make duplicates
   * of rows that differ.
   */
  private Optional<String> checkColumns(Job job) {
    Optional<String> absent = detected.absentColumn(job.statistics().totals().read());
    Optional<Reducer.Joining> joining = job.description().reducer().joining();
    if (absent.isPresent() && joining.isPresent()) {
      throw SortException.input(
          absent.get()
              + "\nCorrect --by: "
              + joining.get().option()
              + " would take different rows for duplicates.");
    }
    return absent.map(problem -> problem + "; it had no effect on the order, so check --by");
  }
}
