package dev.shardsort.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shardsort.testing.Case;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;

/**
 * The machine's own sort. One shell starts every run, since starting a process from the JVM takes
 * longer than a small sort does.
 */
final class GnuSort implements AutoCloseable {
  private final Path directory;
  private final Process shell;

  GnuSort(Path directory) throws IOException {
    this.directory = directory;
    this.shell =
        new ProcessBuilder("sh").directory(directory.toFile()).redirectErrorStream(true).start();
  }

  Outcome run(String locale, String input, List<String> options) throws IOException {
    Files.write(directory.resolve("in"), Case.bytes(input));
    String words =
        options.stream()
            .map(word -> "'" + word.replace("'", "'\\''") + "'")
            .collect(Collectors.joining(" "));
    shell
        .outputWriter()
        .write("LANGUAGE=en LC_ALL=" + locale + " sort " + words + " <in >out 2>err; echo $?\n");
    shell.outputWriter().flush();
    int status = Integer.parseInt(shell.inputReader().readLine());
    Files.delete(directory.resolve("in"));
    return new Outcome(status, take("out", ISO_8859_1), take("err", UTF_8));
  }

  @Override
  public void close() {
    shell.destroy();
  }

  /** Deletes the file, since writing over one makes ext4 flush it to the disk. */
  private String take(String name, Charset charset) throws IOException {
    byte[] content = Files.readAllBytes(directory.resolve(name));
    Files.delete(directory.resolve(name));
    return new String(content, charset);
  }
}
