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

    List<NodeUsage> before = usageOf(program);
    long startNanos = System.nanoTime();
    ChildProcess.run(command);
    double seconds = (System.nanoTime() - startNanos) / 1e9;

    List<NodeUsage> after = usageOf(program);
    if (!Files.exists(output)) {
      throw new IOException("'" + program.name() + "' wrote no output");
    }
    String digest =
        Files.isDirectory(output)
            ? OutputCheck.digestOfGzipParts(output)
            : OutputCheck.digest(output, program.keyCells());
    FileIo.removeTree(output);
    return new Run(
        seconds,
        peakResidentBytes(),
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

  private OptionalLong peakResidentBytes() throws IOException {
    return measuresMemory
        ? OptionalLong.of(1024 * Long.parseLong(Files.readString(peakKibibytes).strip()))
        : OptionalLong.empty();
  }
}
