package dev.shardsort.cli.compare;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shardsort.SortException;
import dev.shardsort.input.Source;
import dev.shardsort.job.report.ReportJson;
import dev.shardsort.location.PlainOutput;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.output.Destination;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.FileIo;
import dev.shardsort.support.bytes.Sha256;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.text.Json;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Runs each variant in a fresh process, in a scratch directory that is removed on closing. */
final class VariantRunner implements AutoCloseable {
  /** Time for a stopped run to cancel its cluster job before a signal ends this process. */
  private static final long STOP_MILLIS = 1500;

  private final List<String> sortCommand;
  private final SortOptions options;
  private final Cancellation cancellation;
  private final Path directory;
  private final Map<String, String> namesByStoredFile = new HashMap<>();

  /** {@code sortCommand} starts {@code shardsort sort}, once options are added to it. */
  VariantRunner(
      List<String> sortCommand,
      SortOptions options,
      boolean sharesWithCluster,
      Cancellation cancellation) {
    this.sortCommand = sortCommand;
    this.options = options;
    this.cancellation = cancellation;
    Path parent = options.temporaryDirectories().get(0);
    try {
      this.directory = Files.createTempDirectory(parent, "shardsort-compare-");
      if (sharesWithCluster) {
        shareWithGroup(parent);
      }
    } catch (IOException e) {
      throw SortException.io(SortException.Kind.STORAGE, "cannot make a directory in " + parent, e);
    }
  }

  /**
   * Makes an input file that every run can read, and returns its path. Messages call it {@code
   * name}.
   */
  String store(String name, String ending, Consumer<ByteSink> content) {
    Path file = directory.resolve(namesByStoredFile.size() + "-input" + ending);
    namesByStoredFile.put(file.toString(), name);
    try (PlainOutput output = new PlainOutput(new Destination.OfPath(file))) {
      content.accept(cancellation.guard(output.sink()));
      output.commit();
    }
    return file.toString();
  }

  /** A run's message, with the paths of stored files replaced by the names that the user knows. */
  String translate(String message) {
    String text = message;
    for (Map.Entry<String, String> stored : namesByStoredFile.entrySet()) {
      text = text.replace(stored.getKey(), stored.getValue());
    }
    return text;
  }

  /** Runs a variant with some more arguments, which end in the files to sort. */
  TimedRun run(Variant variant, List<String> arguments) {
    Path output = directory.resolve("output");
    Path report = directory.resolve("report.json");
    Path messages = directory.resolve("messages");
    List<String> command = new ArrayList<>(sortCommand);
    for (SortOptions.Choice choice : variant.options(options).choices()) {
      command.add(
          "--"
              + choice.name()
              + (Settings.named(choice.name()).isFlag() ? "" : "=" + choice.text()));
    }
    command.addAll(List.of("--no-progress", "--output=" + output, "--report=" + report));
    command.addAll(arguments);
    try {
      long start = System.nanoTime();
      int status =
          await(
              new ProcessBuilder(command)
                  .redirectErrorStream(true)
                  .redirectOutput(messages.toFile())
                  .start());
      long millis = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start);
      if (status != 0) {
        String said =
            new String(Files.readAllBytes(messages), UTF_8)
                .strip()
                .replaceFirst("^shardsort: ", "");
        throw SortException.input(
            variant.label()
                + ": "
                + (said.isEmpty() ? "its process ended with status " + status : translate(said)));
      }
      TimedRun run =
          new TimedRun(
              variant,
              millis,
              ReportJson.fromJson(Json.read(Files.readString(report))),
              digest(output));
      // Otherwise the next run would pay for removing it.
      Files.delete(output);
      return run;
    } catch (IOException e) {
      throw SortException.io(SortException.Kind.STORAGE, "cannot run " + variant.label(), e);
    }
  }

  @Override
  public void close() {
    try {
      FileIo.removeTree(directory);
    } catch (IOException e) {
      throw SortException.io(SortException.Kind.STORAGE, "cannot remove " + directory, e);
    }
  }

  /** Opens the directory to its parent's group, since nodes may run as another user. */
  private void shareWithGroup(Path parent) throws IOException {
    PosixFileAttributeView view =
        Files.getFileAttributeView(directory, PosixFileAttributeView.class);
    if (view == null) {
      return;
    }
    PosixFileAttributes shared = Files.readAttributes(parent, PosixFileAttributes.class);
    try {
      view.setGroup(shared.group());
    } catch (FileSystemException notOfThatGroup) {
      return;
    }
    String ofGroup = PosixFilePermissions.toString(shared.permissions()).substring(3, 6);
    view.setPermissions(PosixFilePermissions.fromString("rwx" + ofGroup + "---"));
  }

  private int await(Process process) {
    try {
      return cancellation.await(process.onExit()).exitValue();
    } finally {
      process.destroy();
      process
          .onExit()
          .completeOnTimeout(process, STOP_MILLIS, TimeUnit.MILLISECONDS)
          .join()
          .destroyForcibly();
    }
  }

  private String digest(Path file) {
    Sha256 digest = new Sha256();
    new Source.OfPath(file).copyTo(cancellation.guard(digest));
    return digest.hex();
  }
}
