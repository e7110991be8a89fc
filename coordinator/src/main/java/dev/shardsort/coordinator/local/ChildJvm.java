package dev.shardsort.coordinator.local;

import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Starts shardsort's own classes in another process. */
public final class ChildJvm {
  /** The tuning, and what keeps newer JVMs from warning. Agents and debuggers are left out. */
  private static final Pattern INHERITED =
      Pattern.compile(
          "-X(?!X:DumpLoadedClassList|runjdwp)|--add-opens|--sun-misc|--enable-native-access|-Dshardsort\\.(?!launcher)");

  private ChildJvm() {}

  /** The same Java as this one, with the same class path and tuning, and some more flags. */
  public static List<String> command(List<String> moreFlags, Class<?> main) {
    List<String> command = new ArrayList<>();
    String folder = System.getProperty("shardsort.descriptor8", "");
    if (!folder.isEmpty()) {
      // The class archive finds the jars by this descriptor, and Java passes none on to a child.
      command.addAll(List.of("/bin/sh", "-c", "exec \"$@\" 8<\"$0\"", folder));
    }
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    for (String flag : ManagementFactory.getRuntimeMXBean().getInputArguments()) {
      if (INHERITED.matcher(flag).lookingAt()) {
        command.add(flag);
      }
    }
    command.addAll(moreFlags);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    return command;
  }
}
