package dev.shardsort.cli;

/** {@code shardsort cancel}. */
final class CancelCommand implements Command {
  @Override
  public String name() {
    return "cancel";
  }

  @Override
  public String summary() {
    return "Cancel a job on a cluster, or drop its output.";
  }

  @Override
  public void describe(CommandSyntax syntax) {
    syntax
        .operand("JOB", "The job's id, as status lists it.")
        .with(ClusterOptions::describeClient)
        .examples("shardsort cancel 535cba2a-a203 --cluster http://127.0.0.1:7700");
  }

  @Override
  public int run(Invocation invocation, Terminal terminal) {
    String id = invocation.operands().get(0);
    String state = ClusterOptions.client(invocation).cancel(id);
    if (!state.equals("cancelled")) {
      terminal.printMessage(
          state.equals("done")
              ? "job " + id + " had already ended; any output that was kept for it has been deleted"
              : "job " + id + " had already ended; it " + state);
    }
    return DONE;
  }
}
