package dev.shardsort.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/**
 * What releases have promised, stored a fact a line in {@code released/NAME.txt} among a module's
 * test resources.
 */
public final class Released {
  private Released() {}

  /**
   * Fails unless every stored fact is among today's. Today's are left in {@code target/released},
   * from where a release adds them to the stored ones.
   */
  public static void assertKept(String name, Collection<String> today) throws IOException {
    Files.write(
        Files.createDirectories(Path.of("target", "released")).resolve(name + ".txt"),
        new TreeSet<>(today));
    List<String> missing = new ArrayList<>(facts(name));
    assertThat(missing).isNotEmpty();
    missing.removeAll(Set.copyOf(today));
    assertThat(missing).as("released, but now gone or changed").isEmpty();
  }

  public static List<String> facts(String name) throws IOException {
    try (InputStream in = Released.class.getResourceAsStream("/released/" + name + ".txt")) {
      return new String(in.readAllBytes(), UTF_8).lines().toList();
    }
  }

  /**
   * The path and type of every member of parsed JSON, as in {@code report.workers[].pid number}.
   */
  public static List<String> fields(String path, Object json) {
    List<String> fields = new ArrayList<>();
    if (json instanceof Map<?, ?> object) {
      object.forEach((name, value) -> fields.addAll(fields(path + "." + name, value)));
    } else if (json instanceof List<?> array) {
      fields.add(path + " array");
      array.forEach(item -> fields.addAll(fields(path + "[]", item)));
    } else {
      fields.add(
          path
              + (json instanceof Number
                  ? " number"
                  : json instanceof Boolean ? " boolean" : " string"));
    }
    return fields;
  }
}
