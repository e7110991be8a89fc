package dev.shardsort.bench;

import dev.shardsort.support.bytes.FileIo;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.IntStream;

/** Times a process from start to exit. Digesting and removing its output are not timed. */
final class ProcessTimer {
  private static final Path GNU_TIME = Path.of("/usr/bin/time");

  private final boolean measuresUsage =
      Files.isExecutable(GNU_TIME) && "Linux".equals(System.getProperty("os.name"));
  private final Path output;
  private final Path usageFile;

  ProcessTimer(Path folder) {
    output = folder.resolve("output");
    usageFile = folder.resolve("usage");
  }

  Run time(SortProgram program) throws IOException {
    List<String> command = new ArrayList<>();
    if (measuresUsage) {
      command.addAll(List.of(GNU_TIME.toString(), "-f", "%M %U", "-o", usageFile.toString()));
    }
    command.addAll(program.commandWritingTo(output));

    List<NodeUsage> before = usageOf(program);
    long startNanos = System.nanoTime();
    ChildProcess.run(command);
    double seconds = (System.nanoTime() - startNanos) / 1e9;

    List<NodeUsage> after = usageOf(program);
    program.collector().collect(output);
    if (!Files.exists(output)) {
      throw new IOException("'" + program.name() + "' wrote no output");
    }
    String digest =
        Files.isDirectory(output)
            ? OutputCheck.digestOfGzipParts(output)
            : OutputCheck.digest(output, program.keyCells());
    FileIo.removeTree(output);
    String[] used =
        measuresUsage ? Files.readString(usageFile).strip().split(" ", -1) : new String[0];
    return new Run(
        seconds,
        measuresUsage ? Double.parseDouble(used[1]) : Double.NaN,
        measuresUsage ? OptionalLong.of(1024 * Long.parseLong(used[0])) : OptionalLong.empty(),
        digest,
        IntStream.range(0, after.size()).mapToObj(i -> after.get(i).minus(before.get(i))).toList());
  }

  private static List<NodeUsage> usageOf(SortProgram program) throws IOException {
    List<NodeUsage> usage = new ArrayList<>();
    for (Process node : program.nodes()) {
      usage.add(NodeUsage.of(node));
    }
    return usage;
  }
}
