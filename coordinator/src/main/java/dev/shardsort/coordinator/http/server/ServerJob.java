package dev.shardsort.coordinator.http.server;

import static java.util.Objects.requireNonNull;

import dev.shardsort.SortException;
import dev.shardsort.SortReport;
import dev.shardsort.coordinator.http.JobRequest;
import dev.shardsort.coordinator.http.Keep;
import dev.shardsort.coordinator.state.JobStorage;
import dev.shardsort.input.Source;
import dev.shardsort.options.Setting;
import dev.shardsort.resources.NodeResources;
import dev.shardsort.storage.PageStore;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.progress.Progress;
import dev.shardsort.support.text.Printable;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A job of a standing coordinator, from its request to the fetching of its output. */
final class ServerJob {
  private static final Logger LOG = LoggerFactory.getLogger(ServerJob.class);

  /** How long a cancelled job may take to stop writing, or to finish a commit that has begun. */
  static final Duration STOP_TIME = Duration.ofSeconds(20);

  /** A cancel that comes this soon after a job's end may have been meant for the running job. */
  private static final Duration RECENT = Duration.ofMinutes(1);

  private static final String GIVEN_UP = "its client gave up: ";

  enum State {
    QUEUED,
    RUNNING,
    DONE,
    FAILED,
    CANCELLED
  }

  /** A run that is under way, and what tells how far it is. */
  record Run(
      Progress progress,
      Supplier<List<SortReport.Span>> timeline,
      Supplier<Optional<String>> awaited,
      long sinceNanos) {}

  private final JobStorage storage;
  private final Metrics metrics;
  private final Cancellation cancellation = new Cancellation();
  private final CompletableFuture<State> ended = new CompletableFuture<>();
  private final AtomicLong uploadedBytes = new AtomicLong();

  /** Counted by {@link #tick}, so that a pause of this process is not held against a client. */
  private final AtomicInteger silentSeconds = new AtomicInteger();

  private volatile JobRecord record;
  private volatile @Nullable Run run;
  private volatile int jobsAhead;
  private volatile boolean fetched;
  private volatile boolean released;
  private @Nullable String whyCancelled;

  /** Dropped when the job's files are, so that a past job costs little. */
  private @Nullable JobFiles files;

  private String whyGone = "the job's output is gone";

  /** The record must be stored already. */
  ServerJob(JobRecord record, JobStorage storage, NodeResources resources, Metrics metrics) {
    this.record = record;
    this.storage = storage;
    this.metrics = metrics;
    this.files = new JobFiles(record, storage, resources);
    record.uploads().values().forEach(uploadedBytes::addAndGet);
    if (record.ending() != null) {
      ended.complete(record.ending().state());
      if (record.output().isEmpty()) {
        dropFiles();
      }
    }
  }

  String id() {
    return record.id();
  }

  JobRecord record() {
    return record;
  }

  String title() {
    return Source.title(
        record.request().inputs().stream().map(JobRequest.NamedInput::name).toList());
  }

  State state() {
    JobRecord.Ending ending = record.ending();
    return ending != null ? ending.state() : run != null ? State.RUNNING : State.QUEUED;
  }

  Cancellation cancellation() {
    return cancellation;
  }

  CompletableFuture<State> ended() {
    return ended;
  }

  /** Renews the lease. */
  void touch() {
    silentSeconds.set(0);
  }

  /** To be called each second; returns for how many no request has named the job. */
  int tick() {
    return silentSeconds.incrementAndGet();
  }

  /** Counts uploaded bytes, and returns their total. */
  long uploaded(long bytes) {
    touch();
    return uploadedBytes.addAndGet(bytes);
  }

  /** Says that a client has been sent the end of the output. */
  void fetched() {
    fetched = true;
  }

  /** Whether a client has said that it needs the job no more. */
  boolean isReleased() {
    return released;
  }

  void queuedBehind(int jobs) {
    jobsAhead = jobs;
  }

  synchronized JobFiles files() {
    if (files == null) {
      JobRecord.Ending ending = requireNonNull(record.ending());
      throw new ApiException(
          ending.state() == State.DONE ? 410 : 409,
          Objects.requireNonNullElse(ending.error(), whyGone));
    }
    return files;
  }

  /** Changes the record of a job that has not ended, and returns when that is stored. */
  synchronized void update(UnaryOperator<JobRecord> change) {
    cancellation.check();
    save(change.apply(record));
  }

  /** Takes an upload, and returns when it is stored. See {@link Upload#receive}. */
  void receive(int index, InputStream body, IntConsumer counter) throws IOException {
    Upload upload = files().upload(index).orElseThrow();
    long bytes = upload.receive(body, cancellation, counter);
    update(before -> before.withUpload(index, bytes));
    upload.complete();
  }

  void started(Run running) {
    LOG.info("Job {} is running", id());
    run = running;
  }

  synchronized void done(SortReport report) {
    if (!ended.isDone()) {
      JobRecord.Kept output = record.request().output() == null ? files().result().kept() : null;
      save(record.with(new JobRecord.Ending(State.DONE, Instant.now(), null, report, output)));
      files().freeUploads();
      if (output == null) {
        dropFiles();
      }
      announceEnd();
    }
  }

  synchronized void fail(String message) {
    if (ended.isDone()) {
      return;
    }
    if (whyCancelled != null) {
      stop(State.CANCELLED, whyCancelled);
    } else {
      stop(State.FAILED, PageStore.onNode("the coordinator", message));
    }
  }

  /**
   * Cancels a job that has not ended. One that is writing a shared output ends only when its run
   * does, and as done if that still commits: a user who is told "cancelled" would run it again.
   */
  synchronized void cancel(String reason) {
    if (ended.isDone() || whyCancelled != null) {
      return;
    }
    whyCancelled = reason;
    if (run == null || record.request().output() == null) {
      fail(reason);
    } else {
      cancellation.cancel();
      CompletableFuture.delayedExecutor(STOP_TIME.toSeconds(), TimeUnit.SECONDS)
          .execute(() -> fail(reason));
    }
  }

  /**
   * Notes why its client gives it up, and cancels it. A job that has failed is the cause, and is
   * left as it is.
   */
  synchronized void clientFailed(String why) {
    if (whyCancelled == null && (!ended.isDone() || state() == State.DONE)) {
      record = record.withClientFailure(why);
      trySave();
      LOG.info("The client of job {} gave up: {}", id(), Printable.of(why));
      cancel(GIVEN_UP + why);
    }
  }

  /** Cancels a job that has not ended, and drops the output of one that has unless it is kept. */
  synchronized void delete(Keep keep, Instant now) {
    cancel("the job was cancelled");
    released |= keep == Keep.NEVER;
    if (keep == Keep.NEVER
        || (keep == Keep.RECENT && (fetched || record.endedBefore(now.minus(RECENT))))) {
      dropOutput(
          record.clientFailure() == null
              ? "it was dropped on request"
              : GIVEN_UP + record.clientFailure());
    }
  }

  synchronized void dropOutput(String reason) {
    if (record.output().isPresent()) {
      whyGone = "the job's output is gone: " + reason;
      letGo(requireNonNull(record.ending()).withoutOutput());
    }
  }

  void forget() {
    storage.remove();
  }

  synchronized Map<String, Object> toJson(boolean inFull) {
    long outputBytes =
        files == null || record.request().output() != null ? -1 : files.result().bytes().length();
    return new JobJson(
            this,
            ended.isDone() ? null : run,
            storage.isStored(),
            uploadedBytes.get(),
            outputBytes,
            jobsAhead)
        .toMap(inFull);
  }

  private void stop(State outcome, String message) {
    letGo(new JobRecord.Ending(outcome, Instant.now(), message, null, null));
    announceEnd();
  }

  /** A disk that is full must not keep a job from ending, and so from freeing space. */
  private void letGo(JobRecord.Ending ending) {
    record = record.with(ending);
    cancellation.cancel();
    boolean saved = trySave();
    dropFiles();
    if (!saved && !trySave()) {
      LOG.warn("The end of job {} could not be stored", id());
    }
  }

  private boolean trySave() {
    try {
      if (!storage.isHandedOver()) {
        storage.save(record.toJson());
      }
      return true;
    } catch (SortException e) {
      return false;
    }
  }

  private void save(JobRecord next) {
    storage.save(next.toJson());
    record = next;
  }

  private void announceEnd() {
    JobRecord.Ending ending = requireNonNull(record.ending());
    if (!storage.isHandedOver()) {
      LOG.info(
          "Job {} is {}{}",
          id(),
          Setting.nameOf(ending.state()),
          ending.error() == null ? "" : ": " + Printable.of(ending.error()));
    }
    run = null;
    metrics.jobEnded(ending.state(), record.report());
    ended.complete(ending.state());
  }

  private void dropFiles() {
    if (files != null) {
      files.close();
      files = null;
    }
  }
}
