package dev.shardsort.coordinator.http.server;

import static java.util.Objects.requireNonNull;

import dev.shardsort.SortException;
import dev.shardsort.coordinator.http.JobRequest;
import dev.shardsort.folders.WorkerDestination;
import dev.shardsort.folders.WorkerPath;
import dev.shardsort.input.Inputs;
import dev.shardsort.input.PartsFolder;
import dev.shardsort.input.Source;
import dev.shardsort.location.FileLocation;
import dev.shardsort.location.Location;
import dev.shardsort.location.WorkerLocation;
import dev.shardsort.manifest.Manifest;
import dev.shardsort.worker.security.DataRoots;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The files that a job's request names: in the workers' own folders, or on shared storage and then
 * confined to the coordinator's data roots.
 */
final class SharedPaths {
  private final DataRoots roots;
  private final boolean writesParts;
  private final Map<Integer, Location> inputs = new HashMap<>();
  private final @Nullable Location output;

  /** Refuses a request that names a file outside the roots. */
  SharedPaths(JobRequest request, DataRoots roots) {
    this.roots = roots;
    this.writesParts = request.options().writesParts();
    this.output = request.output() == null ? null : admit(request.output(), writesParts);
    outputOnWorkers().ifPresent(path -> new WorkerDestination(path, null).check(writesParts));
    for (int i = 0; i < request.inputs().size(); i++) {
      String path = request.inputs().get(i).path();
      if (path != null) {
        inputs.put(i, admit(path, /* mayBeFolder= */ true));
        admitFiles(input(i));
      }
    }
  }

  Location input(int index) {
    return requireNonNull(inputs.get(index));
  }

  Optional<Location> output() {
    return Optional.ofNullable(output);
  }

  List<WorkerPath> inputsOnWorkers() {
    return inputs.values().stream().flatMap(input -> onWorkers(input).stream()).distinct().toList();
  }

  Optional<WorkerPath> outputOnWorkers() {
    return output().flatMap(SharedPaths::onWorkers);
  }

  boolean usesWorkers() {
    return !inputsOnWorkers().isEmpty() || outputOnWorkers().isPresent();
  }

  private static Optional<WorkerPath> onWorkers(Location location) {
    return location instanceof WorkerLocation workers
        ? Optional.of(workers.path())
        : Optional.empty();
  }

  /** Whether this job's output is, holds or lies in anything that another job reads or writes. */
  boolean writesInto(SharedPaths other) {
    return output != null
        && Stream.concat(other.inputs.values().stream(), other.output().stream())
            .anyMatch(used -> used.isWithin(output) || output.isWithin(used));
  }

  /** If the output is also an input: a text that changes when the file is replaced. */
  Optional<String> replacedInput() {
    return output()
        .filter(file -> !writesParts && inputs.values().stream().anyMatch(file::isWithin))
        .map(Location::version);
  }

  /** Looks again, since a file may have become a link while the job was queued. */
  void checkStillConfined() {
    output().ifPresent(path -> checkStillConfined(path, writesParts));
    inputs.values().forEach(path -> checkStillConfined(path, /* mayBeFolder= */ true));
    inputs.values().forEach(this::admitFiles);
  }

  private void checkStillConfined(Location path, boolean mayBeFolder) {
    if (!admit(path.toString(), mayBeFolder).equals(path)) {
      throw SortException.usage(path + " became a link while the job was queued");
    }
  }

  private Location admit(String path, boolean mayBeFolder) {
    if (WorkerPath.matches(path)) {
      // Each worker confines it to its own folder.
      return Location.of(path);
    }
    Location real;
    try {
      real = roots.confine(path, "the coordinator");
    } catch (SortException e) {
      throw new ApiException(403, e.getMessage());
    }
    if (real instanceof FileLocation file
        && Files.exists(file.path())
        && !Files.isRegularFile(file.path())
        && !(mayBeFolder && Files.isDirectory(file.path()))) {
      throw SortException.usage(path + " is not a regular file, as shared storage needs");
    }
    return real;
  }

  /** Any file under a folder, and any part, could be a link that leads out of the roots. */
  private void admitFiles(Location input) {
    if (input instanceof FileLocation folder && Files.isDirectory(folder.path())) {
      for (Path file : Inputs.filesIn(new Source.OfPath(folder.path()))) {
        admit(file.toString(), /* mayBeFolder= */ true);
        if (Files.isDirectory(file)) {
          admit(
              PartsFolder.outputOf(file).orElse(file).resolve(Manifest.FILE_NAME).toString(),
              /* mayBeFolder= */ false);
          PartsFolder.manifestOf(file)
              .parts()
              .forEach(
                  part -> admit(file.resolve(part.name()).toString(), /* mayBeFolder= */ false));
        }
      }
    }
  }
}
