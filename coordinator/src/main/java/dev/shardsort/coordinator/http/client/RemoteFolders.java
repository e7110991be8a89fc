package dev.shardsort.coordinator.http.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.shardsort.SortException;
import dev.shardsort.compress.BinaryFormats;
import dev.shardsort.compress.Compression;
import dev.shardsort.compress.DecoderMemory;
import dev.shardsort.folders.Listing;
import dev.shardsort.folders.WorkerFile;
import dev.shardsort.folders.WorkerFiles;
import dev.shardsort.folders.WorkerPath;
import dev.shardsort.input.SharedFile;
import dev.shardsort.location.Outputs;
import dev.shardsort.manifest.Manifest;
import dev.shardsort.manifest.Part;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.output.Destination;
import dev.shardsort.output.Output;
import dev.shardsort.prefetch.PrefetchedRange;
import dev.shardsort.resources.JobResources;
import dev.shardsort.resources.NodeResources;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.bytes.ByteSourceStream;
import dev.shardsort.support.bytes.JoinedBytes;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.progress.Progress;
import dev.shardsort.support.text.Json;
import dev.shardsort.support.text.JsonObject;
import dev.shardsort.support.text.Printable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URLEncoder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongConsumer;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;

/**
 * The workers' own folders, as a client reaches them through the coordinator.
 *
 * @param workers how many must take part, if the user has said
 */
public record RemoteFolders(ClusterClient client, Optional<Integer> workers)
    implements WorkerFiles {
  @Override
  public Listing list(WorkerPath path) {
    return Listing.fromJson(
        checked(
            client.call(
                "GET",
                "folders?path="
                    + encode(path.toString())
                    + workers.map(count -> "&workers=" + count).orElse(""))));
  }

  @Override
  public void read(SharedFile file, long from, long to, ByteSink sink) {
    String request =
        "folders/"
            + encode(requireNonNull(file.folder()))
            + "/file?path="
            + encode(file.path())
            + "&length="
            + file.length()
            + "&version="
            + encode(file.version());
    AtomicLong next = new AtomicLong(from);
    new Reconnection(new Cancellation(), /* jobIsStored= */ false)
        .retry(
            () ->
                next.get() == to
                    || client.download(
                        request + "&from=" + next + "&to=" + to,
                        sink.counted(next::addAndGet),
                        nanos -> {}));
  }

  /** Has each worker make a share of some test data, which together are an output in parts. */
  public void generate(WorkerPath output, String kind, long records, long seed) {
    Map<String, Object> request =
        new HashMap<>(
            Map.of("output", output.toString(), "kind", kind, "records", records, "seed", seed));
    workers.ifPresent(count -> request.put("workers", count));
    // This names a wrong address, which a request with a body could not.
    client.health();
    checked(
        client.post("folders", Json.write(request).getBytes(UTF_8), UUID.randomUUID().toString()));
  }

  /** Copies an output in parts: as it is, or else joined into one file. */
  public void fetch(
      WorkerPath path,
      Destination destination,
      boolean inParts,
      SortOptions own,
      Cancellation stop,
      Progress progress) {
    Listing listing = list(path);
    Manifest manifest = listing.entries().get(0).manifest();
    if (manifest == null || listing.entries().size() > 1) {
      throw SortException.usage(
          Printable.of(path.toString())
              + " is not one output in parts; to fetch other files, sort them with --cluster");
    }
    try (JobResources resources = NodeResources.of(own).openStreams(stop)) {
      LongConsumer counter =
          progress.startCounting(
              "download", manifest.parts().stream().mapToLong(Part::bytes).sum());
      WorkerFile.Reader counting =
          (file, from, to, sink) -> read(file, from, to, sink.counted(counter));
      List<WorkerFile> files =
          listing.entries().get(0).files().stream()
              .map(file -> new WorkerFile(file.path(), file, counting))
              .toList();
      SortOptions options = inParts ? own.with(Settings.PART_SUFFIX, manifest.suffix()) : own;
      try (Output output =
          Outputs.open(destination, options, /* replacesInput= */ false, resources)) {
        if (inParts) {
          ByteSource all = new JoinedBytes(files);
          output.acceptDownload(
              resources.prefetcher().open(all).expect(all.length()), manifest.parts());
        } else {
          join(path, manifest, files, output.downloadSink().orElseThrow(), resources);
        }
        output.commit(new byte[0]);
      }
    }
  }

  /** Writes the first part, and the others without their headers. Each is checked as it passes. */
  private static void join(
      WorkerPath path,
      Manifest manifest,
      List<WorkerFile> files,
      ByteSink sink,
      JobResources resources) {
    Optional<Compression> compression = Compression.ofName(manifest.parts().get(0).name());
    for (int i = 0; i < files.size(); i++) {
      Part part = manifest.parts().get(i);
      try (PrefetchedRange bytes = resources.prefetcher().open(files.get(i)).expect(part.bytes());
          CheckedInputStream stored =
              new CheckedInputStream(new ByteSourceStream(bytes), new CRC32C())) {
        if (i == 0
            && BinaryFormats.isParquet(
                part.name(),
                files.get(0).toArray(0, Math.min(part.bytes(), BinaryFormats.PARQUET_BYTES)),
                /* isTable= */ false)) {
          throw SortException.usage(
              "Parquet files cannot be joined; fetch them with --output-dir, or sort "
                  + Printable.of(path.toString())
                  + " into one");
        }
        stored.readNBytes(i == 0 ? 0 : Math.toIntExact(part.headerBytes()));
        boolean isPacked = compression.isPresent() && (i == 0 || part.bytes() > part.headerBytes());
        try (InputStream content =
            isPacked
                ? compression
                    .get()
                    .decompressing(
                        stored, new DecoderMemory(resources.memory()), /* endsFile= */ true)
                : stored) {
          content.transferTo(resources.cancellation().guard(sink).asStream());
          stored.transferTo(OutputStream.nullOutputStream());
        }
        if ((int) stored.getChecksum().getValue() != part.checksum()) {
          throw new IOException("it does not have the checksum in " + Manifest.FILE_NAME);
        }
      } catch (IOException e) {
        throw SortException.io(
            SortException.Kind.INPUT, "cannot read " + Printable.of(path + "/" + part.name()), e);
      }
    }
  }

  private static JsonObject checked(JsonObject answer) {
    if (answer.has("error")) {
      throw SortException.cluster(answer.text("error"));
    }
    return answer;
  }

  private static String encode(String text) {
    return URLEncoder.encode(text, UTF_8);
  }
}
