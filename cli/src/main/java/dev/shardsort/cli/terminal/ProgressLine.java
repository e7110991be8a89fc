package dev.shardsort.cli.terminal;

import dev.shardsort.support.progress.Progress;
import dev.shardsort.support.text.HumanUnits;
import dev.shardsort.support.text.Printable;
import java.time.Duration;
import java.util.Optional;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarStyle;
import me.tongfei.progressbar.ProgressState;
import org.jspecify.annotations.Nullable;

/** Formats progress as one line: phase, bar, amount, time taken and left, and rate. */
final class ProgressLine implements AutoCloseable {
  private static final long MEGABYTE = 1_000_000;

  /** The length of the longest phase, so that the bar does not jump. */
  private static final int PHASE_COLUMNS = 9;

  private final int columns;
  private @Nullable ProgressBar bar;
  private volatile String drawn = "";

  ProgressLine(int columns) {
    this.columns = columns;
  }

  /** The line for a snapshot of a stage that has lasted this long. */
  String draw(Progress.Snapshot snapshot, Duration elapsed) {
    String phase = String.format("%-" + PHASE_COLUMNS + "s", Printable.of(snapshot.phase()));
    String rate = HumanUnits.rate((double) snapshot.doneBytes(), (double) elapsed.toMillis());
    if (snapshot.totalBytes() == 0) {
      String amount =
          snapshot.doneBytes() == 0
              ? ""
              : HumanUnits.bytes((double) snapshot.doneBytes()) + " at " + rate + ", ";
      return cut(phase + " " + amount + elapsed.toSeconds() + " s");
    }
    if (bar == null || !bar.getTaskName().equals(phase)) {
      close();
      bar = newBar(phase, snapshot.totalBytes(), elapsed);
    }
    bar.maxHint(snapshot.totalBytes())
        .stepTo(snapshot.doneBytes())
        .setExtraMessage(String.format("%9s", rate))
        .refresh();
    return cut(drawn);
  }

  @Override
  public void close() {
    if (bar != null) {
      bar.close();
    }
  }

  private ProgressBar newBar(String phase, long totalBytes, Duration elapsed) {
    return ProgressBar.builder()
        .setTaskName(phase)
        .setInitialMax(totalBytes)
        .setUnit(" MB", MEGABYTE)
        .setStyle(ProgressBarStyle.ASCII)
        .startsFrom(0, elapsed)
        .setEtaFunction(ProgressLine::timeLeft)
        .continuousUpdate()
        .setUpdateIntervalMillis(Integer.MAX_VALUE)
        .setConsumer(new DelegatingProgressBarConsumer(text -> drawn = text, columns))
        .build();
  }

  private static Optional<Duration> timeLeft(ProgressState state) {
    double done = state.getNormalizedProgress();
    double leftMillis = (double) state.getTotalElapsed().toMillis() * (1 - done) / done;
    return done == 0
        ? Optional.empty()
        : Optional.of(Duration.ofSeconds((long) Math.ceil(leftMillis / 1000)));
  }

  private String cut(String line) {
    return line.substring(0, Math.min(columns, line.length()));
  }
}
