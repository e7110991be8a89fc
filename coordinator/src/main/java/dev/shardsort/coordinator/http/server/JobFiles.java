package dev.shardsort.coordinator.http.server;

import static java.util.Objects.requireNonNull;

import dev.shardsort.SortException;
import dev.shardsort.coordinator.http.JobRequest;
import dev.shardsort.input.Source;
import dev.shardsort.job.JobResources;
import dev.shardsort.options.SortOptions;
import dev.shardsort.output.Destination;
import dev.shardsort.output.PartsOutput;
import dev.shardsort.storage.PageStore;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.parts.Manifest;
import dev.shardsort.worker.security.DataRoots;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** The files of one served job: its uploads and its result, on disk until they are let go. */
final class JobFiles implements AutoCloseable {
  private final JobRequest request;
  private final DataRoots roots;
  private final PageStore store;
  private final Map<Integer, Upload> uploads = new HashMap<>();
  private final Map<Integer, Path> sharedInputs = new HashMap<>();
  private final @Nullable Path sharedOutput;
  private final KeptOutput result;

  /** Refuses a request that names a file outside the data roots. */
  JobFiles(JobRequest request, JobResources resources, DataRoots roots) {
    this.request = request;
    this.roots = roots;
    this.store = resources.newStore(request.options());
    this.result = new KeptOutput(store);
    this.sharedOutput =
        request.output() == null ? null : admit(request.output(), request.options().writesParts());
    for (int i = 0; i < request.inputs().size(); i++) {
      String path = request.inputs().get(i).path();
      if (path == null) {
        uploads.put(i, new Upload(store));
      } else {
        sharedInputs.put(i, admit(path, /* mayBeFolder= */ true));
      }
    }
  }

  Optional<Upload> upload(int index) {
    return Optional.ofNullable(uploads.get(index));
  }

  void awaitUploads(Cancellation cancellation) {
    uploads.values().forEach(upload -> upload.await(cancellation));
  }

  /** Looks at shared files again, since one may have become a link while the job was queued. */
  List<Source> sources(Cancellation cancellation) {
    if (sharedOutput != null) {
      checkStillConfined(sharedOutput, request.options().writesParts());
    }
    sharedInputs.values().forEach(path -> checkStillConfined(path, /* mayBeFolder= */ true));
    return sources((name, upload) -> new Source.OfBytes(name, upload.await(cancellation)));
  }

  /** {@code reader} makes a source of an upload and its name. */
  List<Source> sources(BiFunction<String, Upload, Source> reader) {
    List<Source> sources = new ArrayList<>();
    for (int i = 0; i < request.inputs().size(); i++) {
      String name = request.inputs().get(i).name();
      Upload upload = uploads.get(i);
      sources.add(
          upload == null
              ? Source.of(name, requireNonNull(sharedInputs.get(i)))
              : reader.apply(name, upload));
    }
    return sources;
  }

  /** The shared output, or else the result. */
  Destination destination(SortOptions options) {
    return sharedOutput != null
        ? new Destination.OfPath(sharedOutput)
        : new Destination.OfOutput(
            "the result", () -> options.writesParts() ? new PartsOutput(result, options) : result);
  }

  boolean hasResult() {
    return sharedOutput == null;
  }

  KeptOutput result() {
    return result;
  }

  @Override
  public void close() {
    store.close();
  }

  private void checkStillConfined(Path path, boolean mayBeFolder) {
    if (!admit(path.toString(), mayBeFolder).equals(path)) {
      throw SortException.usage(path + " became a link while the job was queued");
    }
  }

  private Path admit(String path, boolean mayBeFolder) {
    Path real;
    try {
      real = roots.confine(path, "the coordinator");
    } catch (SortException e) {
      throw new ApiException(403, e.getMessage());
    }
    if (mayBeFolder && Files.isDirectory(real)) {
      admitParts(real);
    } else if (Files.exists(real) && !Files.isRegularFile(real)) {
      throw SortException.usage(path + " is not a regular file, as shared storage needs");
    }
    return real;
  }

  /** A part could be a link that leads out of the roots. */
  private void admitParts(Path folder) {
    try (DirectoryStream<Path> entries =
        Files.newDirectoryStream(folder, "{part-*," + Manifest.FILE_NAME + "}")) {
      entries.forEach(entry -> admit(entry.toString(), /* mayBeFolder= */ false));
    } catch (IOException e) {
      throw SortException.io(SortException.Kind.USAGE, "cannot read " + folder, e);
    }
  }
}
