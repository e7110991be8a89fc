package dev.shardsort.bench;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.util.List;

/** Runs a command to its end under {@code LC_ALL=C}, which makes GNU sort order plain bytes. */
final class ChildProcess {
  private ChildProcess() {}

  /** Throws unless the command exits with 0. Its standard error is the benchmark's. */
  static void run(List<String> command) throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .redirectOutput(Redirect.DISCARD)
            .redirectError(Redirect.INHERIT);
    builder.environment().put("LC_ALL", "C");
    Process process = builder.start();
    process.getOutputStream().close();
    int status = process.onExit().join().exitValue();
    if (status != 0) {
      throw new IOException("exit status " + status + " from: " + String.join(" ", command));
    }
  }
}
