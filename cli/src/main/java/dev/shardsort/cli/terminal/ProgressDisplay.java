package dev.shardsort.cli.terminal;

import dev.shardsort.cli.syntax.CommandSyntax;
import dev.shardsort.cli.syntax.Invocation;
import dev.shardsort.location.Location;
import dev.shardsort.output.Destination;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.concurrent.DaemonThreads;
import dev.shardsort.support.progress.Progress;
import java.io.PrintStream;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Shows a {@link Progress} on standard error. On a terminal the bar appears after a second; with
 * {@code --progress} it appears at once, wherever standard error goes. Closing it erases the bar
 * from a terminal, so that messages get a line of their own.
 */
public final class ProgressDisplay implements AutoCloseable {
  private static final Duration DELAY = Duration.ofSeconds(1);
  private static final Duration SCREEN_PERIOD = Duration.ofMillis(200);

  /** Outside a terminal the bar cannot be redrawn, so a new line is printed this often. */
  private static final Duration LOG_PERIOD = Duration.ofSeconds(1);

  private static final int LOG_COLUMNS = 79;
  private static final int MAX_COLUMNS = 110;

  private final Progress progress = new Progress();
  private final PrintStream err;
  private final boolean onScreen = Tty.showsMessages();
  private final Cancellation closed = new Cancellation();
  private @Nullable ProgressLine line;
  private int drawnColumns;

  /** No bar is drawn until a pipe gives data, as its writer may be asking for a password. */
  private boolean awaitsPipe;

  private ProgressDisplay(PrintStream err) {
    this.err = err;
  }

  public static void describe(CommandSyntax syntax) {
    syntax
        .flag("Show progress, even in a pipe.", "--progress")
        .flag("Never show it.", "--no-progress");
  }

  /** A display for work on these files. No bar is drawn over input that a person types. */
  public static ProgressDisplay of(Invocation invocation, Terminal terminal, List<String> inputs) {
    ProgressDisplay display = new ProgressDisplay(terminal.err());
    if (invocation.has("--no-progress")) {
      return display;
    }
    if (invocation.has("--progress")) {
      display.draw();
      display.animate(display.onScreen ? SCREEN_PERIOD : LOG_PERIOD);
    } else if (display.onScreen && !(inputs.contains("-") && Tty.givesInput())) {
      display.awaitsPipe =
          !inputs.stream().allMatch(name -> Terminal.isOwnFile(name) || Location.hasScheme(name));
      display.animate(DELAY);
    }
    return display;
  }

  public Progress progress() {
    return progress;
  }

  /** Wraps a destination, so that the bar is removed before output reaches the screen. */
  public Destination hiddenBefore(Destination destination) {
    if (onScreen && destination.name().matches("/dev/(std(out|err)|fd/[12]|tty.*|pts/.*)")) {
      close();
    }
    return onScreen && destination instanceof Destination.OfStream out && Tty.mayShowOutput()
        ? new Destination.OfStream(out.name(), out.stream(), this::close)
        : destination;
  }

  @Override
  public synchronized void close() {
    if (line != null && !closed.isCancelled()) {
      if (onScreen) {
        erase();
      } else {
        draw();
      }
      err.flush();
      line.close();
    }
    closed.cancel();
  }

  /** Takes the bar off a terminal while something else is printed. The next frame restores it. */
  public synchronized void hideDuring(Runnable printing) {
    if (onScreen && drawnColumns > 0) {
      erase();
    }
    printing.run();
  }

  private void erase() {
    err.print("\r" + " ".repeat(drawnColumns) + "\r");
    err.flush();
  }

  private void animate(Duration delay) {
    Runnable frames =
        () -> {
          for (Duration wait = delay;
              !closed.isCancelled();
              wait = onScreen ? SCREEN_PERIOD : LOG_PERIOD) {
            new Cancellation().sleep(wait);
            draw();
          }
        };
    DaemonThreads.start("progress", frames);
  }

  private synchronized void draw() {
    Progress.Snapshot snapshot = progress.snapshot();
    awaitsPipe &= snapshot.doneBytes() == 0 && snapshot.totalBytes() == 0;
    if (closed.isCancelled() || awaitsPipe) {
      return;
    }
    if (line == null) {
      // Writing to the last column would wrap on some terminals.
      line = new ProgressLine(onScreen ? Math.min(MAX_COLUMNS, Tty.columns() - 1) : LOG_COLUMNS);
    }
    String text = line.draw(snapshot, progress.elapsed());
    err.print(
        onScreen
            ? "\r" + text + " ".repeat(Math.max(0, drawnColumns - text.length()))
            : text + "\n");
    err.flush();
    drawnColumns = text.length();
  }
}
