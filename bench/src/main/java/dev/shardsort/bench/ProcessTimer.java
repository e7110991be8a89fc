package dev.shardsort.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;

/** Times a process from start to exit. Its output is digested and removed off the clock. */
final class ProcessTimer {
  private static final Path GNU_TIME = Path.of("/usr/bin/time");

  private final boolean measuresMemory =
      Files.isExecutable(GNU_TIME) && "Linux".equals(System.getProperty("os.name"));
  private final Path output;
  private final Path peakKibibytes;

  ProcessTimer(Path folder) {
    output = folder.resolve("output");
    peakKibibytes = folder.resolve("peak");
  }

  Run time(SortProgram program) throws IOException {
    List<String> command = new ArrayList<>();
    if (measuresMemory) {
      command.addAll(List.of(GNU_TIME.toString(), "-f", "%M", "-o", peakKibibytes.toString()));
    }
    command.addAll(program.commandWritingTo(output));

    long startNanos = System.nanoTime();
    ChildProcess.run(command);
    double seconds = (System.nanoTime() - startNanos) / 1e9;

    if (!Files.exists(output)) {
      throw new IOException("'" + program.name() + "' wrote no output");
    }
    String digest = OutputCheck.digest(output, program.keyCells());
    Files.delete(output);
    return new Run(seconds, peakResidentBytes(), digest);
  }

  private OptionalLong peakResidentBytes() throws IOException {
    return measuresMemory
        ? OptionalLong.of(1024 * Long.parseLong(Files.readString(peakKibibytes).strip()))
        : OptionalLong.empty();
  }
}
