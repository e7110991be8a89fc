package dev.shardsort.cli.cluster;

import dev.shardsort.cli.command.Command;
import dev.shardsort.cli.syntax.CommandSyntax;
import dev.shardsort.cli.syntax.Invocation;
import dev.shardsort.cli.terminal.Terminal;
import dev.shardsort.coordinator.http.client.ClusterClient;
import dev.shardsort.support.text.HumanUnits;
import dev.shardsort.support.text.Json;
import dev.shardsort.support.text.JsonObject;
import dev.shardsort.support.text.Printable;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** {@code shardsort status}. */
public final class StatusCommand extends Command {
  public StatusCommand() {
    super("status", "List a cluster's workers and jobs.");
  }

  @Override
  protected void describe(CommandSyntax syntax) {
    syntax
        .with(ClusterOptions::describeClient)
        .flag("Print JSON.", "--json")
        .examples("shardsort status --cluster http://127.0.0.1:7700");
  }

  @Override
  public int run(Invocation invocation, Terminal terminal) {
    ClusterClient client = ClusterOptions.client(invocation);
    ClusterClient.Members members = client.members();
    List<JsonObject> jobs = client.jobs();
    terminal.print(
        invocation.has("--json")
            ? json(members, jobs)
            : describeWorkers(members.ready(), members.lost())
                + describeAway(members.away())
                + describeJobs(jobs));
    return DONE;
  }

  private static String json(ClusterClient.Members members, List<JsonObject> jobs) {
    Map<String, Object> status = new LinkedHashMap<>();
    status.put("workers", members.ready().stream().map(JsonObject::members).toList());
    status.put("away", members.away().stream().map(JsonObject::members).toList());
    status.put("lost", members.lost().stream().map(JsonObject::members).toList());
    status.put("jobs", jobs.stream().map(JsonObject::members).toList());
    return Json.write(status);
  }

  private static String describeWorkers(List<JsonObject> workers, List<JsonObject> lost) {
    StringBuilder text = new StringBuilder("Workers: " + workers.size() + "\n");
    for (JsonObject worker : workers) {
      text.append(
          String.format(
              Locale.ROOT,
              "  %-28s %-9s pid %-7d %8s, %s in use%s, budget %s\n",
              Printable.of(worker.text("name")),
              Printable.of(worker.text("state")),
              worker.number("pid"),
              HumanUnits.cores(worker.number("cores")),
              HumanUnits.mebibytes(worker.number("residentBytes")),
              worker.has("allowedBytes")
                  ? " of " + HumanUnits.count(worker.number("allowedBytes") >> 20) + " allowed"
                  : "",
              HumanUnits.mebibytes(worker.number("budgetBytes"))));
      text.append(
          worker.has("folder") ? "    folder " + Printable.of(worker.text("folder")) + "\n" : "");
      text.append(
          worker.has("trouble") ? "    " + Printable.of(worker.text("trouble")) + "\n" : "");
    }
    text.append(lost.isEmpty() ? "" : "Lost lately: " + lost.size() + "\n");
    for (JsonObject worker : lost) {
      text.append(
          String.format(
              "  %-28s at %s: %s\n",
              Printable.of(worker.text("name")),
              Instant.parse(worker.text("time")).truncatedTo(ChronoUnit.SECONDS),
              Printable.of(worker.text("reason"))));
    }
    return text.toString();
  }

  private static String describeAway(List<JsonObject> away) {
    StringBuilder text =
        new StringBuilder(away.isEmpty() ? "" : "Away, with their folders: " + away.size() + "\n");
    for (JsonObject worker : away) {
      text.append(
          String.format(
              "  %-28s was %s\n",
              Printable.of(worker.text("folder")), Printable.of(worker.text("name"))));
    }
    return text.toString();
  }

  private static String describeJobs(List<JsonObject> jobs) {
    StringBuilder text = new StringBuilder("Jobs: " + jobs.size() + "\n");
    for (JsonObject job : jobs) {
      text.append(
          String.format(
              "  %s  %-9s  %s\n",
              Printable.of(job.text("id")),
              job.has("clientFailure") ? "given up" : job.text("state"),
              Printable.of(job.text("input") + detail(job).replace("\n", ". "))));
    }
    return text.toString();
  }

  private static String detail(JsonObject job) {
    if (job.has("waitingFor")) {
      return ": waiting for " + job.text("waitingFor");
    }
    if (job.has("error") || job.has("phase")) {
      return ": " + job.text(job.has("error") ? "error" : "phase");
    }
    if (job.has("jobsAhead")) {
      return job.numbers("missingInputs").isEmpty()
          ? ": " + job.number("jobsAhead") + " ahead of it"
          : ": its input is arriving";
    }
    if (job.has("clientFailure")) {
      return ": its client gave up: " + job.text("clientFailure");
    }
    return job.has("outputBytes")
        ? ": " + HumanUnits.bytes((double) job.number("outputBytes")) + " of output is kept"
        : "";
  }
}
