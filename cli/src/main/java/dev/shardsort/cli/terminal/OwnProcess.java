package dev.shardsort.cli.terminal;

import dev.shardsort.SortException;
import dev.shardsort.posix.FileNames;
import dev.shardsort.posix.LibC;
import dev.shardsort.record.key.SystemLocale;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.concurrent.DaemonThreads;
import dev.shardsort.support.text.LosslessText;
import java.io.File;
import java.io.FileDescriptor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What Java does not tell about this process: raw arguments, descriptors and the launcher. */
public final class OwnProcess {
  private static final int STANDARD_OUTPUT = 1;
  private static final Duration PARENT_POLL = Duration.ofMillis(100);
  private static final int KILLED = 128 + 9;

  /** The launcher's pid, set if it waits for the JVM to tell status 1 from a failed start. */
  private static final @Nullable Long LAUNCHER = Long.getLong("shardsort.launcher.pid");

  private static volatile boolean writesFile;

  private OwnProcess() {}

  /** The arguments with the invalid bytes that the JVM lost, escaped by {@link LosslessText}. */
  public static List<String> arguments(String[] decoded) {
    if (!LosslessText.mayHaveLostBytes(String.join("", decoded))) {
      return List.of(decoded);
    }
    List<String> all;
    try {
      byte[] line = Files.readAllBytes(Path.of("/proc/self/cmdline"));
      all =
          List.of(
              LosslessText.decode(line, 0, line.length - 1, FileNames.charset()).split("\0", -1));
    } catch (IOException e) {
      throw SortException.usage(
          "an argument is not valid "
              + FileNames.charset()
              + ", and this system does not show its bytes");
    }
    return all.subList(all.size() - decoded.length, all.size());
  }

  /** Refuses a path such as /dev/fd/3 if the JVM opened that descriptor, and not the user. */
  static void checkNotOfJvm(Path path) {
    Path descriptor = path.toString().equals("/dev/stdin") ? Path.of("/dev/fd/0") : path;
    if (!FileNames.isDescriptor(descriptor)) {
      return;
    }
    try {
      String file = descriptor.toRealPath().toString();
      boolean closedInput = Boolean.getBoolean("shardsort.closedInput") && descriptor.endsWith("0");
      if (closedInput
          || file.startsWith(System.getProperty("java.home") + "/")
          || List.of(System.getProperty("java.class.path").split(File.pathSeparator))
              .contains(file)) {
        throw SortException.usage("cannot use " + path + ": that descriptor is not open");
      }
    } catch (IOException pipeOrAbsent) {
      // It is a pipe, or it is missing, which opening it will report.
    }
  }

  /** Says that data will go to standard output, which then has to be closed if it is a file. */
  static void willWriteOutput() {
    writesFile = isOutputFile();
  }

  /** Loads the C library while the arguments are parsed, if it looks as if a sort will need it. */
  public static void preloadFor(String[] arguments) {
    boolean named = false;
    boolean needed = false;
    for (int i = 1; i < arguments.length; i++) {
      named |= arguments[i].equals("-o");

      needed |= arguments[i].equals("--as-sort") && SystemLocale.needsLibC();
    }
    if (needed || (!named && isOutputFile())) {
      LibC.preload();
    }
  }

  private static boolean isOutputFile() {
    return new File("/proc/self/fd/" + STANDARD_OUTPUT).isFile();
  }

  /** Closes standard output if it is a file, because NFS reports a full disk or quota only then. */
  public static void closeOutput() {
    try {
      if (writesFile && LibC.isAvailable()) {
        LibC.close(STANDARD_OUTPUT);
      } else if (writesFile) {
        FileDescriptor.out.sync();
      }
    } catch (IOException e) {
      throw SortException.io(SortException.Kind.OUTPUT, "cannot write standard output", e);
    }
  }

  /** Exits when the launcher is gone. A launcher cannot pass on SIGKILL, so this polls for it. */
  public static void endWithLauncher() {
    if (LAUNCHER != null) {
      long pid = LAUNCHER;
      DaemonThreads.start(
          "launcher",
          () -> {
            do {
              new Cancellation().sleep(PARENT_POLL);
            } while (hasAncestor(ProcessHandle.current(), pid));
            System.exit(KILLED);
          });
    }
  }

  public static boolean hasWaitingLauncher() {
    return LAUNCHER != null;
  }

  /** Checks all ancestors, since a version manager's shim may run between launcher and JVM. */
  private static boolean hasAncestor(ProcessHandle process, long pid) {
    return process
        .parent()
        .map(parent -> parent.pid() == pid || hasAncestor(parent, pid))
        .orElse(false);
  }
}
