package dev.shardsort.coordinator.http.client;

import dev.shardsort.Mode;
import dev.shardsort.SortException;
import dev.shardsort.SortReport;
import dev.shardsort.coordinator.http.JobRequest;
import dev.shardsort.folders.WorkerDestination;
import dev.shardsort.folders.WorkerPath;
import dev.shardsort.folders.WorkerSource;
import dev.shardsort.input.Inputs;
import dev.shardsort.input.JobSource;
import dev.shardsort.input.PartsSource;
import dev.shardsort.input.Source;
import dev.shardsort.location.Location;
import dev.shardsort.location.Outputs;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.options.ValueList;
import dev.shardsort.output.Destination;
import dev.shardsort.output.Output;
import dev.shardsort.posix.FileNames;
import dev.shardsort.record.SortSpec;
import dev.shardsort.record.key.SystemLocale;
import dev.shardsort.resources.JobResources;
import dev.shardsort.resources.NodeResources;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.progress.Progress;
import dev.shardsort.support.text.JsonObject;
import dev.shardsort.support.text.Printable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@code sort --cluster} and {@code fetch}: what a client asks of a standing cluster. */
public final class RemoteSort {
  /** How long the job of a client that is killed, suspended or cut off goes on. */
  private static final int LEASE_SECONDS = 180;

  private RemoteSort() {}

  /** A job that has been fetched, and the file that the cluster wrote, if it did that itself. */
  public record Fetched(String input, SortReport report, Optional<String> sharedOutput) {}

  /** Sorts the sources into the destination, which gets all of the output or none. */
  public static SortReport run(
      ClusterClient client,
      SortOptions given,
      List<Source> named,
      Destination destination,
      Cancellation stop,
      Progress progress) {
    try (JobResources resources = NodeResources.of(given).openStreams(stop)) {
      Location.checkOutside(destination, named);
      List<Source> sources = toSend(named, given, resources);
      JobRequest request = request(given, named, sources, destination, /* detached= */ false);
      RemoteJob job =
          submit(
              client,
              request.output() == null ? request.streamedTo(destination.name()) : request,
              sources,
              stop,
              progress);
      String failure = "";
      try {
        return request.output() != null
            ? job.awaitReport()
            : job.fetch(
                destination,
                request.options(),
                replacesInput(destination, sources) || replacesInput(destination, named));
      } catch (RuntimeException | Error e) {
        failure = SortException.from(e).getMessage();
        throw e;
      } finally {
        job.release(failure);
      }
    }
  }

  /**
   * Starts a job that needs no client, and returns its id once the coordinator has all input.
   *
   * @param destination a file on shared storage; without one the output waits to be fetched
   */
  public static String detach(
      ClusterClient client,
      SortOptions given,
      List<Source> named,
      @Nullable Destination destination,
      Cancellation stop,
      Progress progress) {
    try (JobResources resources = NodeResources.of(given).openStreams(stop)) {
      List<Source> sources = toSend(named, given, resources);
      JobRequest request = request(given, named, sources, destination, /* detached= */ true);
      if (destination != null && request.output() == null) {
        throw SortException.usage(
            "with --detach, only --shared-storage can write "
                + destination.name()
                + "\nLeave out the output here, and give it to 'shardsort fetch' instead.");
      }
      return submit(client, request, sources, stop, progress).id();
    }
  }

  /**
   * Waits for a job and writes its output. The job is left as it is, also if this fails.
   *
   * @param own this client's {@code -S} and {@code -T}
   * @param inParts whether the destination is a folder for parts
   */
  public static Fetched fetch(
      ClusterClient client,
      String id,
      SortOptions own,
      Destination destination,
      boolean inParts,
      Cancellation stop,
      Progress progress) {
    JsonObject shown = client.poll(id, 0);
    if (shown.has("error")) {
      throw SortException.cluster(shown.text("error"));
    }
    RemoteJob job = new RemoteJob(client, shown, /* isOwn= */ false, stop, progress);
    try {
      if (shown.has("output")
          && WorkerPath.matches(shown.text("output"))
          && !(destination instanceof Destination.OfStream)) {
        SortReport report = job.awaitReport();
        new RemoteFolders(client, Optional.empty())
            .fetch(
                WorkerPath.parse(shown.text("output")), destination, inParts, own, stop, progress);
        return new Fetched(shown.text("input"), report, Optional.empty());
      }
      if (shown.has("output")) {
        if (!(destination instanceof Destination.OfStream)) {
          throw SortException.usage(
              "the job writes "
                  + Printable.of(shown.text("output"))
                  + " itself; to wait for it, run fetch without -o or --output-dir");
        }
        return new Fetched(
            shown.text("input"), job.awaitReport(), Optional.of(shown.text("output")));
      }
      SortOptions asked =
          JobRequest.optionsFromJson(shown.object("options"))
              .without(Settings.TEMPORARY_DIRECTORY)
              .without(Settings.BUFFER_SIZE);
      SortOptions options =
          new SortOptions(Stream.concat(asked.choices().stream(), own.choices().stream()).toList());
      if (inParts != options.writesParts()) {
        throw SortException.usage(
            inParts
                ? "the job makes one file; fetch it with -o"
                : "the job makes parts; fetch them with --output-dir");
      }
      SortReport report = job.fetch(destination, options, /* replacesInput= */ false);
      return new Fetched(shown.text("input"), report, Optional.empty());
    } finally {
      job.detach();
    }
  }

  /**
   * With shared storage only the cluster's nodes turn to S3, so the client needs no credentials for
   * it.
   */
  private static List<Source> toSend(
      List<Source> named, SortOptions options, JobResources resources) {
    if (options.is(Settings.SHARED_STORAGE)) {
      return named;
    }
    List<Source> files = new ArrayList<>();
    // Names that stand side by side are expanded together, since S3 looks them up at once.
    List<Source> run = new ArrayList<>();
    for (Source source : named) {
      if (source instanceof WorkerSource) {
        files.addAll(filesOf(run, options, resources));
        files.add(source);
        run.clear();
      } else {
        run.add(source);
      }
    }
    files.addAll(filesOf(run, options, resources));
    return files;
  }

  private static List<Source> filesOf(
      List<Source> named, SortOptions options, JobResources resources) {
    List<Source> files = new ArrayList<>();
    for (Source source : Inputs.expand(named, options, resources)) {
      files.addAll(source instanceof PartsSource parts ? parts.toSend(resources) : List.of(source));
    }
    return files;
  }

  /** The shortest name that the user gave and that a file lies under, or else the file's own. */
  private static String folderOf(Source file, List<Source> named) {
    return !file.name().contains("=")
        ? file.name()
        : named.stream()
            .map(Source::folder)
            .filter(folder -> file.name().startsWith(folder.replaceFirst("/*$", "/")))
            .min(Comparator.comparingInt(String::length))
            .orElse(file.name());
  }

  /** Fails now for options, or an output, that cannot work. */
  private static JobRequest request(
      SortOptions given,
      List<Source> named,
      List<Source> sources,
      @Nullable Destination destination,
      boolean detached) {
    SortOptions options = ValueList.resolve(SystemLocale.resolveForCluster(given));
    if (options.get(Settings.MODE).orElse(Mode.CLUSTER) != Mode.CLUSTER) {
      throw SortException.usage("--cluster cannot be used with another --mode");
    }
    if (options.has(Settings.WORKERS)
        && !(destination instanceof WorkerDestination)
        && named.stream().noneMatch(WorkerSource.class::isInstance)) {
      throw SortException.usage(
          "--cluster cannot be used with --workers, unless an input or the output is in workers://");
    }
    SortSpec.check(options);
    boolean shared = options.is(Settings.SHARED_STORAGE);
    String output = null;
    if (destination instanceof WorkerDestination workers) {
      workers.check(options.writesParts());
      output = workers.path().toString();
    } else if (shared && destination instanceof Destination.InS3 object) {
      output = object.s3Name().toString();
    } else if (destination != null) {
      output = sharedPath(destination, options, replacesInput(destination, sources));
    }
    return new JobRequest(
        options,
        sources.stream().map(source -> describe(source, folderOf(source, named), shared)).toList(),
        shared || destination instanceof WorkerDestination ? output : null,
        LEASE_SECONDS,
        detached);
  }

  /** Returns when the coordinator has all input. */
  private static RemoteJob submit(
      ClusterClient client,
      JobRequest request,
      List<Source> sources,
      Cancellation stop,
      Progress progress) {
    int[] uploads =
        IntStream.range(0, sources.size())
            .filter(i -> request.inputs().get(i).path() == null)
            .toArray();
    List<JobSource> counted =
        JobSource.all(
            Arrays.stream(uploads).mapToObj(sources::get).toList(),
            /* isTable= */ false,
            progress,
            "upload");
    RemoteJob job =
        new RemoteJob(
            client, Submission.submit(client, request, stop), /* isOwn= */ true, stop, progress);
    try {
      for (int i = 0; i < counted.size(); i++) {
        job.upload(uploads[i], counted.get(i));
      }
      return job;
    } catch (RuntimeException | Error e) {
      job.release(SortException.from(e).getMessage());
      throw e;
    }
  }

  private static boolean replacesInput(Destination destination, List<Source> sources) {
    return sources.stream().anyMatch(source -> Location.replaces(destination, source));
  }

  /** Where the cluster can write the output itself, if it can. */
  private static @Nullable String sharedPath(
      Destination destination, SortOptions options, boolean replacesInput) {
    try (JobResources resources = NodeResources.of(options).openStreams(new Cancellation());
        Output output = Outputs.open(destination, options, replacesInput, resources)) {
      return output.sharedName().orElse(null);
    }
  }

  /** Pipes are uploaded even with shared storage, since no worker could open them. */
  private static JobRequest.NamedInput describe(Source source, String folder, boolean shared) {
    try {
      Path path =
          source instanceof Source.OfPath named
              ? named.path()
              : source instanceof PartsSource parts ? parts.path().orElse(null) : null;
      if (shared
          && path != null
          && (Files.isRegularFile(path) || Files.isDirectory(path))
          && FileNames.isText(path.toRealPath())) {
        return new JobRequest.NamedInput(
            source instanceof PartsSource ? path.toString() : source.name(),
            path.toRealPath().toString());
      }
      if (source instanceof WorkerSource workers) {
        return new JobRequest.NamedInput(source.name(), workers.path().toString());
      }
      if (source instanceof Source.InS3 objects) {
        return new JobRequest.NamedInput(source.name(), objects.s3Name().toString());
      }
      return new JobRequest.NamedInput(source.name(), null, folder, source.warning());
    } catch (IOException e) {
      throw source.unreadable(e);
    }
  }
}
