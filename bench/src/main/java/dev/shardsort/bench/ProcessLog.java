package dev.shardsort.bench;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The file to which servers that a benchmark starts write their messages. */
record ProcessLog(Path file) {
  private static final int START_POLLS = 600;
  private static final long POLL_MILLIS = 100;

  Process start(List<String> command) throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.appendTo(file.toFile()));
    builder.environment().put("AWS_EC2_METADATA_DISABLED", "true");
    return builder.start();
  }

  /** Waits until the log matches. */
  Matcher await(String pattern) throws IOException {
    try {
      for (int poll = 0; poll < START_POLLS; poll++) {
        Matcher found = Pattern.compile(pattern).matcher(Files.readString(file));
        if (found.find()) {
          return found;
        }
        Thread.sleep(POLL_MILLIS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted");
    }
    throw new IOException("a server did not start:\n" + Files.readString(file));
  }
}
