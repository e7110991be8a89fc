package dev.shardsort.cli.command;

import dev.shardsort.SortException;
import dev.shardsort.SortReport;
import dev.shardsort.cli.syntax.CommandSyntax;
import dev.shardsort.cli.syntax.Invocation;
import dev.shardsort.cli.terminal.Terminal;
import dev.shardsort.coordinator.page.ReportPage;
import dev.shardsort.job.report.ReportJson;
import dev.shardsort.location.PlainOutput;
import dev.shardsort.output.Destination;
import dev.shardsort.support.text.Json;
import dev.shardsort.support.text.Printable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** The files of {@code --report}. They are opened first, so an unwritable one fails at once. */
public final class ReportFile implements AutoCloseable {
  private final Map<String, PlainOutput> byName = new LinkedHashMap<>();

  private ReportFile() {}

  public static void describe(CommandSyntax syntax) {
    syntax.option(
        "FILE", "Write a report: a page if it ends in .html, else JSON. Repeatable.", "--report");
  }

  /** Without the option, it writes nothing. It refuses to replace a file that the command uses. */
  public static ReportFile open(Invocation invocation, Terminal terminal, List<String> inputs) {
    ReportFile reports = new ReportFile();
    try {
      for (String name : new LinkedHashSet<>(invocation.values("--report"))) {
        reports.byName.put(name, open(name, invocation, terminal, inputs));
      }
    } catch (RuntimeException e) {
      reports.close();
      throw e;
    }
    return reports;
  }

  private static PlainOutput open(
      String name, Invocation invocation, Terminal terminal, List<String> inputs) {
    List<String> used = new ArrayList<>(inputs);
    List.of("--files0-from", "--random-source", "--value-list", "--output").stream()
        .filter(invocation::has)
        .forEach(option -> used.addAll(invocation.values(option)));
    if (!invocation.has("--output")) {
      used.add("/dev/stdout");
    }
    Destination destination = terminal.destination(name);
    for (String other : used) {
      if (replaces(destination, other, terminal)) {
        throw SortException.usage(
            "the report would replace " + Printable.of(other) + "; give --report another name");
      }
    }
    String folder = invocation.has("--output-dir") ? invocation.value("--output-dir") : null;
    if (folder != null && terminal.locate(name).isWithin(terminal.locate(folder))) {
      throw SortException.usage("--output-dir holds only parts; give --report a name outside it");
    }
    return new PlainOutput(destination);
  }

  private static boolean replaces(Destination report, String name, Terminal terminal) {
    Destination other = terminal.locate(name.equals("-") ? "/dev/stdin" : name).destination();
    if (!(report instanceof Destination.OfPath file && other instanceof Destination.OfPath used)) {
      return report.name().equals(other.name());
    }
    Path target = resolved(file.path());
    boolean isStream =
        file.name().matches("/dev/std(out|err)")
            || (Files.exists(target) && !Files.isRegularFile(target));
    // The files of a folder of parts are inputs too.
    return !isStream
        && (target.equals(resolved(used.path()))
            || (Files.exists(target) && resolved(used.path()).equals(target.getParent())));
  }

  /** The path without links, as far as it exists. */
  private static Path resolved(Path path) {
    try {
      return path.toRealPath();
    } catch (IOException missing) {
      Path parent = path.toAbsolutePath().getParent();
      return parent == null ? path : resolved(parent).resolve(path.getFileName());
    }
  }

  public void write(String input, SortReport report) {
    write(() -> Json.write(ReportJson.toMap(report)), () -> ReportPage.ofSort(input, report));
  }

  public void write(Supplier<String> json, Supplier<String> html) {
    byName.forEach(
        (name, output) -> output.writeText((name.matches("(?is).*\\.html?") ? html : json).get()));
  }

  @Override
  public void close() {
    byName.values().forEach(PlainOutput::close);
  }
}
