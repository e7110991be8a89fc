package dev.shardsort.coordinator.http.server;

import static java.util.Objects.requireNonNull;

import dev.shardsort.SortException;
import dev.shardsort.coordinator.cluster.CoordinatorNode;
import dev.shardsort.coordinator.cluster.FolderSession;
import dev.shardsort.folders.WorkerDestination;
import dev.shardsort.folders.WorkerParts;
import dev.shardsort.folders.WorkerPath;
import dev.shardsort.input.SharedFile;
import dev.shardsort.options.Setting;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.text.JsonObject;
import dev.shardsort.tools.generate.DataKind;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * The routes under {@code /api/v1/folders}, by which a client reaches the workers' own folders
 * without a job.
 */
record FolderRoutes(CoordinatorNode node, RequestThreads threads) {
  private static final Setting<Long> LENGTH =
      Setting.number("length", 0, Long.MAX_VALUE, "The file's size, as it was listed.");
  private static final Setting<Long> FROM =
      Setting.number("from", 0, Long.MAX_VALUE, "The first byte.");
  private static final Setting<Long> TO =
      Setting.number("to", 0, Long.MAX_VALUE, "The byte after the last.");

  void list(HttpCall call) throws IOException {
    WorkerPath path = WorkerPath.parse(call.required("path"));
    Optional<Integer> workers = call.parameter("workers").map(Settings.WORKERS::parse);
    threads.allowUntil(new Cancellation());
    call.replySlowly(
        gone ->
            node.folderSession(gone)
                .begin(List.of(path), Optional.empty(), workers)
                .list(path)
                .toJson());
  }

  void read(HttpCall call, String folder) throws IOException {
    SharedFile file =
        new SharedFile(
            new WorkerPath(call.required("path")).path(),
            LENGTH.parse(call.required("length")),
            call.required("version"),
            folder);
    long from = FROM.parse(call.required("from"));
    long to = TO.parse(call.required("to"));
    if (from >= to || to > file.length()) {
      throw new ApiException(416, "the range must lie in the file, and not be empty");
    }
    // The status waits for the first bytes, so that a client who asks again learns what went wrong.
    AtomicReference<@Nullable OutputStream> body = new AtomicReference<>();
    node.folderSession(new Cancellation())
        .read(
            file,
            from,
            to,
            (bytes, offset, length) -> {
              try {
                if (body.get() == null) {
                  body.set(call.begin(200, "application/octet-stream", to - from));
                }
                requireNonNull(body.get()).write(bytes, offset, length);
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            });
  }

  void generate(HttpCall call) throws IOException {
    JsonObject request = call.json();
    WorkerPath path = WorkerPath.parse(request.text("output"));
    DataKind kind = DataKind.named(request.text("kind"));
    long records = request.number("records");
    long seed = request.numberOr("seed", SortOptions.DEFAULTS.seed());
    Optional<Integer> workers =
        request.has("workers") ? Optional.of(request.count("workers")) : Optional.empty();
    if (records < 0) {
      throw SortException.usage("the number of records is negative");
    }
    new WorkerDestination(path, null).check(/* inParts= */ true);
    threads.allowUntil(new Cancellation());
    call.replySlowly(
        gone -> {
          FolderSession folders =
              node.folderSession(gone).begin(List.of(), Optional.of(path), workers);
          try (WorkerParts parts =
              new WorkerDestination(path, folders).open(/* inParts= */ true, gone)) {
            parts.generate(kind.toString(), records, seed, kind.ending());
          }
          return Map.of("folders", folders.folders());
        });
  }

  void retire(HttpCall call, String folder) throws IOException {
    node.knownFolders().retire(folder);
    call.reply(200, Map.of("retired", folder));
  }
}
