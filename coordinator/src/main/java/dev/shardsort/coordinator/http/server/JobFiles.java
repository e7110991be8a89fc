package dev.shardsort.coordinator.http.server;

import static java.util.Objects.requireNonNull;

import dev.shardsort.SortException;
import dev.shardsort.SortReport;
import dev.shardsort.coordinator.http.JobRequest;
import dev.shardsort.input.Source;
import dev.shardsort.job.JobResources;
import dev.shardsort.output.Destination;
import dev.shardsort.storage.PageStore;
import dev.shardsort.storage.Tape;
import dev.shardsort.support.bytes.ByteWriter;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.worker.security.DataRoots;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The files of one served job: its uploads and its result, on disk until they are let go. */
final class JobFiles implements AutoCloseable {
  private final JobRequest request;
  private final PageStore store;
  private final Map<Integer, Upload> uploads = new HashMap<>();
  private final Map<Integer, Source> sharedInputs = new HashMap<>();
  private final @Nullable Path sharedOutput;
  private final List<Path> sharedPaths = new ArrayList<>();
  private final Tape result;

  /** Refuses a request that names a file outside the data roots. */
  JobFiles(JobRequest request, JobResources resources, DataRoots roots) {
    this.request = request;
    this.store = resources.newStore(request.options());
    this.result = new Tape(store);
    this.sharedOutput = request.output() == null ? null : admit(request.output(), roots);
    for (int i = 0; i < request.inputs().size(); i++) {
      JobRequest.NamedInput input = request.inputs().get(i);
      if (input.path() == null) {
        uploads.put(i, new Upload(store));
      } else {
        sharedInputs.put(i, new Source.OfPath(input.name(), admit(input.path(), roots)));
      }
    }
  }

  Optional<Upload> upload(int index) {
    return Optional.ofNullable(uploads.get(index));
  }

  /** Waits until every upload has arrived. */
  List<Source> awaitSources(Cancellation cancellation) {
    List<Source> sources = new ArrayList<>();
    for (int i = 0; i < request.inputs().size(); i++) {
      Upload upload = uploads.get(i);
      sources.add(
          upload == null
              ? requireNonNull(sharedInputs.get(i))
              : new Source.OfBytes(request.inputs().get(i).name(), upload.await(cancellation)));
    }
    return sources;
  }

  /** Lets {@code sort} write the shared output file, or else the result. */
  SortReport write(Function<Destination, SortReport> sort, Cancellation cancellation) {
    if (sharedOutput != null) {
      return sort.apply(new Destination.OfPath(sharedOutput));
    }
    ByteWriter writer = result.writer(cancellation);
    SortReport report = sort.apply(new Destination.OfStream("the result", writer.asStream()));
    writer.finish();
    return report;
  }

  /** Looks again just before the job runs: while it was queued, a file may have become a link. */
  void checkStillConfined(DataRoots roots) {
    for (Path path : sharedPaths) {
      if (!regularFile(path.toString(), roots).equals(path)) {
        throw SortException.usage(path + " became a link while the job was queued");
      }
    }
  }

  boolean hasResult() {
    return sharedOutput == null;
  }

  Tape result() {
    return result;
  }

  @Override
  public void close() {
    store.close();
  }

  private Path admit(String path, DataRoots roots) {
    Path real = regularFile(path, roots);
    sharedPaths.add(real);
    return real;
  }

  private static Path regularFile(String path, DataRoots roots) {
    Path real;
    try {
      real = roots.confine(path, "the coordinator");
    } catch (SortException e) {
      throw new ApiException(403, e.getMessage());
    }
    if (Files.exists(real) && !Files.isRegularFile(real)) {
      throw SortException.usage(path + " is not a regular file, as shared storage needs");
    }
    return real;
  }
}
