package dev.shardsort.bench;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.shardsort.testing.ServerProcesses;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The inputs and commands from which scenarios are put together. */
final class ScenarioSetup implements AutoCloseable {
  private final String shardsort;
  private final Path folder;
  private final Path outputFolder;
  private final long seed;
  private final List<Closeable> servers = new ArrayList<>();
  private int inputCount;

  ScenarioSetup(Path shardsort, Path folder, Path outputFolder, long seed) {
    this.outputFolder = outputFolder;
    this.seed = seed;
    this.shardsort = shardsort.toString();
    this.folder = folder;
  }

  SortProgram shardsort(Path input, String... options) {
    return program("shardsort", List.of(shardsort, "sort"), input, options);
  }

  SortProgram gnuSort(Path input, String... options) {
    return program("LC_ALL=C sort", List.of("sort"), input, options);
  }

  /** GNU sort at the setting with which it is quickest. */
  SortProgram bestGnuSort(Path input, String... options) {
    return gnuSort(input, options).with("-S100M").named("LC_ALL=C sort -S 100M");
  }

  /** A plain copy, which shows the least time in which the input can be read and written. */
  SortProgram copy(Path input) {
    return new SortProgram(
        "cp", List.of("sh", "-c", "exec cp \"$3\" \"$2\"", "sh"), input, /* sorts= */ false);
  }

  /** A line of shell, in which $0 is shardsort, $2 the output and $3 the input. */
  SortProgram pipeline(String name, Path input, String line) {
    return new SortProgram(name, List.of("bash", "-o", "pipefail", "-c", line, shardsort), input);
  }

  Peers peers() {
    return new Peers(Options.ROOT);
  }

  Path generate(String kind, long records) throws IOException {
    Path file = newInput();
    ChildProcess.run(
        List.of(
            shardsort,
            "generate",
            kind,
            "--records",
            Long.toString(records),
            "--seed",
            Long.toString(seed),
            "-o",
            file.toString()));
    return file;
  }

  /** A second name for an input, since all that is run on one name must write the same. */
  Path link(Path input) throws IOException {
    return Files.createLink(newInput(), input);
  }

  Path outputOf(SortProgram program) throws IOException {
    Path file = newInput();
    ChildProcess.run(program.commandWritingTo(file));
    return file;
  }

  Path mapLines(Path source, UnaryOperator<String> change) throws IOException {
    Path file = newInput();
    try (BufferedReader in = Files.newBufferedReader(source, ISO_8859_1);
        Writer out = Files.newBufferedWriter(file, ISO_8859_1)) {
      for (String line = in.readLine(); line != null; line = in.readLine()) {
        out.write(change.apply(line));
        out.write('\n');
      }
    }
    return file;
  }

  /** Starts one-core workers and their coordinator. Their own folders are beside the outputs. */
  StandingCluster cluster(int workers) throws IOException {
    Path home = Files.createDirectory(newInput());
    ServerProcesses nodes = new ServerProcesses(home.resolve("log"));
    servers.add(nodes);
    return StandingCluster.start(
        nodes,
        shardsort,
        home.resolve("credentials").toString(),
        IntStream.range(0, workers)
            .mapToObj(i -> outputFolder.resolve(home.getFileName() + "-worker-" + i))
            .toList());
  }

  /** Starts a server that keeps its objects beside the outputs. */
  S3Server s3Server() throws IOException {
    S3Server server =
        new S3Server(Options.ROOT.resolve("target/s3proxy.jar"), outputFolder.resolve("s3"));
    servers.add(server);
    return server;
  }

  /** A folder of so many gzip files, which together hold a file's lines. */
  Path gzipFiles(Path source, int files) throws IOException {
    Path pieces = Files.createDirectory(newInput());
    ChildProcess.run(
        List.of(
            "split",
            "--number=l/" + files,
            "--filter=gzip > $FILE.gz",
            source.toString(),
            pieces + "/"));
    return pieces;
  }

  @Override
  public void close() throws IOException {
    for (Closeable server : servers) {
      server.close();
    }
  }

  long seed() {
    return seed;
  }

  Path newInput() {
    return folder.resolve("input-" + inputCount++);
  }

  private static SortProgram program(
      String name, List<String> program, Path input, String[] options) {
    return new SortProgram(
        (name + " " + String.join(" ", options)).strip(),
        Stream.concat(program.stream(), Stream.of(options)).toList(),
        input);
  }
}
