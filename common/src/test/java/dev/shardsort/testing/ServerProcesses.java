package dev.shardsort.testing;

import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.concurrent.Cleanup;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Servers that write their messages to one log. They are stopped on closing, or when this JVM ends.
 */
public final class ServerProcesses implements Closeable {

  private static final Duration START_TIMEOUT = Duration.ofMinutes(2);
  private static final Duration POLL = Duration.ofMillis(100);

  private final Path log;
  private final List<Process> processes = new CopyOnWriteArrayList<>();
  private final Cleanup cleanup = Cleanup.of(this::stop);

  public ServerProcesses(Path log) {
    this.log = log;
  }

  public void start(List<String> command) throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()));
    builder.environment().put("AWS_EC2_METADATA_DISABLED", "true");
    processes.add(builder.start());
  }

  /**
   * Starts S3Proxy on loopback and returns its port. {@code storage} are the jclouds settings that
   * say where objects are kept.
   */
  public int startS3Proxy(
      Path jar, List<String> jvmFlags, String key, String secret, String... storage)
      throws IOException {
    List<String> lines = new ArrayList<>(List.of(storage));
    lines.addAll(
        List.of(
            "s3proxy.endpoint=http://127.0.0.1:0",
            "s3proxy.authorization=aws-v4",
            "s3proxy.identity=" + key,
            "s3proxy.credential=" + secret,
            "jclouds.identity=none",
            "jclouds.credential=none"));
    Path settings = Files.write(Files.createTempFile("s3proxy", ".properties"), lines);
    List<String> command = new ArrayList<>(jvmFlags);
    command.add(0, Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(
        List.of("-XX:+UseSerialGC", "-jar", jar.toString(), "--properties", settings.toString()));
    try {
      start(command);
      return Integer.parseInt(await("Started .*Connector.*127\\.0\\.0\\.1:([0-9]+)\\}").group(1));
    } finally {
      Files.delete(settings);
    }
  }

  /** Waits until the log matches. It fails with the log's text if a server ends first. */
  public Matcher await(String pattern) throws IOException {
    Instant deadline = Instant.now().plus(START_TIMEOUT);
    while (Instant.now().isBefore(deadline) && processes.stream().allMatch(Process::isAlive)) {
      Matcher found = Pattern.compile(pattern).matcher(Files.readString(log));
      if (found.find()) {
        return found;
      }
      new Cancellation().sleep(POLL);
    }
    throw new IOException("a server did not start:\n" + Files.readString(log));
  }

  /** In the order in which they were started. */
  public List<Process> processes() {
    return List.copyOf(processes);
  }

  @Override
  public void close() {
    cleanup.close();
  }

  private void stop() {
    processes.forEach(Process::destroy);
    processes.forEach(process -> process.onExit().join());
  }
}
