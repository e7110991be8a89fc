package dev.shardsort.cli;

import dev.shardsort.coordinator.http.client.ClusterClient;
import dev.shardsort.support.text.Json;
import dev.shardsort.support.text.JsonObject;
import dev.shardsort.support.text.Printable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** {@code shardsort status}. */
final class StatusCommand implements Command {
  @Override
  public String name() {
    return "status";
  }

  @Override
  public String summary() {
    return "List a cluster's workers and jobs.";
  }

  @Override
  public void describe(CommandSyntax syntax) {
    syntax
        .with(ClusterOptions::describeClient)
        .flag("Print JSON.", "--json")
        .examples("shardsort status --cluster http://127.0.0.1:7700");
  }

  @Override
  public int run(Invocation invocation, Terminal terminal) {
    ClusterClient client = ClusterOptions.client(invocation);
    List<JsonObject> workers = client.workers();
    List<JsonObject> jobs = client.jobs();
    terminal.print(invocation.has("--json") ? json(workers, jobs) : text(workers, jobs));
    return DONE;
  }

  private static String json(List<JsonObject> workers, List<JsonObject> jobs) {
    Map<String, Object> status = new LinkedHashMap<>();
    status.put("workers", workers.stream().map(JsonObject::members).toList());
    status.put("jobs", jobs.stream().map(JsonObject::members).toList());
    return Json.write(status);
  }

  private static String text(List<JsonObject> workers, List<JsonObject> jobs) {
    StringBuilder text = new StringBuilder("Workers: " + workers.size() + "\n");
    for (JsonObject worker : workers) {
      text.append(
          String.format(
              Locale.ROOT,
              "  %-28s %-6s pid %-7d %2d cores %,9d of %,d MiB\n",
              Printable.of(worker.text("name")),
              Printable.of(worker.text("state")),
              worker.number("pid"),
              worker.number("cores"),
              worker.number("residentBytes") >> 20,
              worker.number("budgetBytes") >> 20));
    }
    text.append("Jobs: ").append(jobs.size()).append('\n');
    for (JsonObject job : jobs) {
      String detail =
          job.has("error")
              ? ": " + job.text("error")
              : job.has("phase") ? ": " + job.text("phase") : "";
      text.append(
          String.format(
              "  %s  %-9s  %s\n",
              job.text("id"), job.text("state"), Printable.of(job.text("input") + detail)));
    }
    return text.toString();
  }
}
