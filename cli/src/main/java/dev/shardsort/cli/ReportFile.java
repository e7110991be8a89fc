package dev.shardsort.cli;

import dev.shardsort.SortReport;
import dev.shardsort.coordinator.page.ReportPage;
import dev.shardsort.job.report.ReportJson;
import dev.shardsort.output.Output;
import dev.shardsort.support.text.Json;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The file of {@code --report}. It is opened first, so that one that cannot be written costs no
 * sort.
 */
final class ReportFile implements AutoCloseable {
  private final @Nullable Output output;
  private final boolean isPage;

  private ReportFile(@Nullable Output output, boolean isPage) {
    this.output = output;
    this.isPage = isPage;
  }

  static void describe(CommandSyntax syntax) {
    syntax.option("FILE", "Write a report: a page if it ends in .html, else JSON.", "--report");
  }

  /** Without the option, it writes nothing. */
  static ReportFile open(Invocation invocation, Terminal terminal) {
    String name = invocation.value("--report");
    return name == null
        ? new ReportFile(null, false)
        : new ReportFile(Output.open(terminal.destination(name)), name.matches("(?is).*\\.html?"));
  }

  void write(String input, SortReport report) {
    write(() -> Json.write(ReportJson.toMap(report)), () -> ReportPage.ofSort(input, report));
  }

  void write(Supplier<String> json, Supplier<String> html) {
    if (output != null) {
      output.writeText((isPage ? html : json).get());
    }
  }

  @Override
  public void close() {
    if (output != null) {
      output.close();
    }
  }
}
