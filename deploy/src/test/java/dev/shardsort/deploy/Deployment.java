package dev.shardsort.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.yaml.snakeyaml.Yaml;

/**
 * The command lines that one kind of deployment file runs, without the program's name.
 *
 * @param coordinatorHost the name under which others reach the coordinator
 * @param workers the last has a folder of its own, and any before it differs only in that
 * @param probe a command that must succeed once the coordinator is up; empty if there is none
 */
record Deployment(
    String kind,
    String coordinatorHost,
    List<String> coordinator,
    List<List<String>> workers,
    List<String> probe) {
  private static final Path FILES = Shell.ROOT.resolve("deploy");

  static List<Deployment> all() throws IOException {
    return List.of(compose(), kubernetes(), systemd());
  }

  /** The words of an instruction of the Dockerfile that is written as an array. */
  static List<String> docker(String instruction) throws IOException {
    return words(new Yaml().load(line("Dockerfile", instruction + " ")));
  }

  @Override
  public String toString() {
    return kind;
  }

  private static Deployment compose() throws IOException {
    Object services = at(documents("compose.yaml").get(0), "services");
    List<String> probe = words(at(services, "coordinator", "healthcheck", "test"));
    assertThat(probe).startsWith("CMD", "shardsort");
    return new Deployment(
        "Compose",
        "coordinator",
        words(at(services, "coordinator", "command")),
        List.of(
            words(at(services, "worker", "command")), words(at(services, "worker-a", "command"))),
        probe.subList(2, probe.size()));
  }

  private static Deployment kubernetes() throws IOException {
    List<Object> coordinator = documents("kubernetes/coordinator.yaml");
    Object[] arguments = {"spec", "template", "spec", "containers", 0, "args"};
    return new Deployment(
        "Kubernetes",
        at(coordinator.get(0), "metadata", "name").toString(),
        words(at(coordinator.get(1), arguments)),
        List.of(
            words(at(documents("kubernetes/workers.yaml").get(0), arguments)),
            words(at(documents("kubernetes/folder-workers.yaml").get(0), arguments))),
        List.of());
  }

  /** The variables have the values that a user is told to give them. */
  private static Deployment systemd() throws IOException {
    return new Deployment(
        "systemd",
        "first-machine",
        execStart("coordinator"),
        List.of(execStart("worker")),
        List.of());
  }

  private static List<String> execStart(String unit) throws IOException {
    String command =
        line("systemd/shardsort-" + unit + ".service", "ExecStart=/opt/shardsort/bin/shardsort ");
    assertThat(FILES.resolve("systemd/shardsort.env"))
        .content()
        .contains("\nHOST=", "\nCOORDINATOR=", "\nOPTIONS=\n");
    return List.of(
        command
            .replace("${HOST}", "0.0.0.0")
            .replace("${COORDINATOR}", "first-machine")
            .replace("${LOCAL_DIR}", line("systemd/shardsort.env", "LOCAL_DIR="))
            .replace(" $OPTIONS", "")
            .split(" "));
  }

  private static String line(String file, String start) throws IOException {
    return Files.readAllLines(FILES.resolve(file)).stream()
        .filter(line -> line.startsWith(start))
        .findFirst()
        .orElseThrow()
        .substring(start.length());
  }

  private static List<Object> documents(String file) throws IOException {
    List<Object> documents = new ArrayList<>();
    new Yaml().loadAll(Files.readString(FILES.resolve(file))).forEach(documents::add);
    return documents;
  }

  private static Object at(Object node, Object... path) {
    Object found = node;
    for (Object step : path) {
      found =
          step instanceof Integer index
              ? ((List<?>) found).get(index)
              : ((Map<?, ?>) found).get(step);
    }
    return found;
  }

  /** A word that YAML reads as a number would be refused by Kubernetes. */
  private static List<String> words(Object list) {
    return ((List<?>) list).stream().map(String.class::cast).toList();
  }
}
