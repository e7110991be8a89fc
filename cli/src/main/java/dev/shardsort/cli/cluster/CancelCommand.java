package dev.shardsort.cli.cluster;

import dev.shardsort.cli.command.Command;
import dev.shardsort.cli.syntax.CommandSyntax;
import dev.shardsort.cli.syntax.Invocation;
import dev.shardsort.cli.terminal.Terminal;
import dev.shardsort.coordinator.http.Keep;
import dev.shardsort.support.text.JsonObject;
import dev.shardsort.support.text.Printable;

/** {@code shardsort cancel}. */
public final class CancelCommand extends Command {
  public CancelCommand() {
    super("cancel", "Cancel a job on a cluster, or drop its output.");
  }

  @Override
  protected void describe(CommandSyntax syntax) {
    syntax
        .operand("JOB", "The job's id, as status lists it.")
        .flag(
            "Also delete an output that is under a minute old and not yet fetched.",
            "--delete-output")
        .with(ClusterOptions::describeClient)
        .examples("shardsort cancel 535cba2a-a203 --cluster http://127.0.0.1:7700");
  }

  @Override
  public int run(Invocation invocation, Terminal terminal) {
    String id = invocation.operands().get(0);
    Keep keep = invocation.has("--delete-output") ? Keep.NEVER : Keep.RECENT;
    JsonObject job = ClusterOptions.client(invocation).cancel(id, keep);
    if (!job.text("state").equals("cancelled")) {
      terminal.printMessage("job " + id + " had already ended; " + outcome(job));
    }
    return DONE;
  }

  private static String outcome(JsonObject job) {
    if (!job.text("state").equals("done")) {
      return "it " + job.text("state");
    }
    if (job.has("output")) {
      return "its output is in " + Printable.of(job.text("output"));
    }
    return job.has("outputBytes")
        ? "its output is kept for 'shardsort fetch'; to delete it, add --delete-output"
        : "any output that was kept for it has been deleted";
  }
}
