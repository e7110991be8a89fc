package dev.shardsort.job;

import dev.shardsort.SortException;
import dev.shardsort.algorithm.TaskTotals;
import dev.shardsort.input.JobSource;
import dev.shardsort.input.detect.DetectedInput;
import dev.shardsort.job.report.JobStatistics;
import dev.shardsort.location.Outputs;
import dev.shardsort.output.Destination;
import dev.shardsort.record.format.BadRecordException;
import dev.shardsort.reduce.Reducer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** What must hold before a job writes and before it commits, and what its user is warned of. */
final class JobChecks {
  private final Job job;
  private final DetectedInput detected;
  private final List<JobSource> sources;
  private final List<JobSource> replaced;
  private final Destination destination;
  private boolean writing;
  private boolean misread;

  /** {@code replaced} are the sources that the output takes the place of. */
  JobChecks(
      Job job,
      DetectedInput detected,
      List<JobSource> sources,
      List<JobSource> replaced,
      Destination destination) {
    this.job = job;
    this.detected = detected;
    this.sources = sources;
    this.replaced = replaced;
    this.destination = destination;
    checkContent();
  }

  /**
   * Whether a guess proves wrong, or a last line half written, and nothing keeps the job from
   * starting again.
   */
  boolean mustStartAgain() {
    return misread || (canStartAgain() && job.input().tornInput().isPresent());
  }

  /** Once all has been read: checks detection's guesses against it. */
  void reviewGuesses() {
    JobStatistics statistics = job.statistics();
    misread =
        detected.mustBeReadAgain(
            statistics.totals().read(), statistics.evidence(), canStartAgain());
  }

  private boolean canStartAgain() {
    return sources.stream().allMatch(JobSource::isRepeatable)
        && (!writing || job.output().canDiscard());
  }

  /** A stream cannot take bytes back, so all that step 1 can tell is checked now. */
  void beforeWriting() {

    checkContent();
    checkColumns();
    if (!job.output().canDiscard()) {
      detected.checkSettled();
    }
    writing = true;
  }

  /** Returns the warnings. */
  List<String> beforeCommit() {
    JobStatistics statistics = job.statistics();
    TaskTotals totals = statistics.totals();
    List<String> warnings = new ArrayList<>(detected.warnings());
    job.input()
        .tornInput()
        .ifPresent(
            name ->
                warnings.add(
                    "the last line of "
                        + name
                        + " was only half written, and is in the output as it stood"));
    for (JobSource source : sources) {
      if (source.hasGrown()) {
        warnings.add(
            source.name()
                + " grew while it was being sorted; the output has the lines that it had at the start");
      }
    }
    checkContent();
    statistics.checkComplete();
    job.input().checkAccountedFor(totals.read());
    checkColumns().ifPresent(warnings::add);
    warnings.addAll(totals.read().warnings(job.input()::describe));
    job.description()
        .reducer()
        .joining()
        .flatMap(totals.doubtful()::warning)
        .ifPresent(warnings::add);
    warnings.addAll(statistics.warnings());
    replaced.forEach(JobSource::checkUnchanged);
    job.cancellation().check();
    return warnings;
  }

  /** Makes a bad record's place a file and a line. A file that changed may be the real error. */
  SortException explain(BadRecordException bad) {
    sources.forEach(JobSource::hasGrown);
    return new SortException(
        SortException.Kind.INPUT, job.input().describe(bad.place()) + ": " + bad.problem(), bad);
  }

  /** Later files are looked at only when they are read, so this is checked more than once. */
  private void checkContent() {
    Outputs.checkContent(
        destination, job.description().options(), !replaced.isEmpty(), detected.warnings());
  }

  /**
   * The warning for a column of the key that no row has. It throws where that would make duplicates
   * of rows that differ.
   */
  private Optional<String> checkColumns() {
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
