package dev.shardsort.worker.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.contentOf;

import dev.shardsort.SortException;
import dev.shardsort.folders.FolderCall;
import dev.shardsort.folders.FolderLink;
import dev.shardsort.folders.Listing;
import dev.shardsort.folders.LocalFolder;
import dev.shardsort.folders.OpenOutputs;
import dev.shardsort.folders.WorkerDestination;
import dev.shardsort.folders.WorkerParts;
import dev.shardsort.folders.WorkerPath;
import dev.shardsort.manifest.Manifest;
import dev.shardsort.manifest.Part;
import dev.shardsort.prefetch.Prefetcher;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.worker.wire.Message;
import dev.shardsort.worker.wire.Rpc;
import dev.shardsort.worker.wire.WireCodec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A commit on three workers' folders, whose coordinator dies after any number of calls. */
class InterruptedCommitTest {
  private static final WorkerPath OUTPUT = new WorkerPath("deep/out");
  private final Map<String, FolderService> workers = new TreeMap<>();
  @TempDir Path home;

  /** Calls the folders directly, until its calls are used up. */
  private final class Link implements FolderLink {
    private final OpenOutputs outputs = new OpenOutputs();
    private final List<FolderCall> made = new ArrayList<>();
    private final List<String> known = new ArrayList<>(workers.keySet());
    private final int calls;

    Link(int calls) {
      this.calls = calls;
    }

    @Override
    public List<String> folders() {
      return known;
    }

    @Override
    public synchronized Object ask(String folder, FolderCall call, Cancellation cancellation) {
      if (made.size() == calls) {
        throw SortException.cluster("dead");
      }
      made.add(call);
      // A call may be carried out twice.
      workers.get(folder).answer(new Rpc.AskFolder(call));
      return WireCodec.decode(
          WireCodec.encode(
              workers
                  .get(folder)
                  .answer((Rpc) WireCodec.decode(WireCodec.encode(new Rpc.AskFolder(call))))));
    }

    @Override
    public void tellAll(FolderCall call) {
      known.forEach(folder -> catchThrowable(() -> ask(folder, call, new Cancellation())));
    }

    @Override
    public OpenOutputs outputs() {
      return outputs;
    }

    long count(Class<?> kind) {
      return made.stream().filter(kind::isInstance).count();
    }
  }

  @BeforeEach
  void start() throws IOException {
    for (int i = 0; i < 3; i++) {
      LocalFolder folder = LocalFolder.open(Files.createDirectories(home.resolve("w" + i)));
      workers.put(folder.id(), new FolderService(folder));
    }
  }

  @AfterEach
  void stop() {
    workers.values().forEach(worker -> worker.folder().close());
  }

  @Test
  void readerGetsTheEarlierOutputOrTheNewOneWhole() {
    Set<Long> seen = new HashSet<>();
    for (int calls = 0; calls <= 18; calls++) {
      write(new Link(Integer.MAX_VALUE), 10);
      Link dying = new Link(calls);
      Throwable failure = catchThrowable(() -> write(dying, 20));
      workers.replaceAll((id, worker) -> new FolderService(worker.folder()));

      long records = read(new Link(Integer.MAX_VALUE));

      assertThat(records)
          .as("after %d calls", calls)
          .isEqualTo(dying.count(FolderCall.Publish.class) > 0 ? 20 : 10);
      assertThat(failure == null).isEqualTo(dying.count(FolderCall.Publish.class) == 3);
      assertThat(workers.values()).allMatch(worker -> worker.outputs().unfinished().length == 0);
      seen.add(records);
    }
    assertThat(seen).hasSize(2);
  }

  @Test
  void coordinatorThatLacksOneWorkerKeepsWhatThatMayHavePublished() {
    write(new Link(Integer.MAX_VALUE), 10);
    catchThrowable(() -> write(new Link(13), 20));
    Link partial = new Link(Integer.MAX_VALUE);
    partial.known.removeIf(id -> workers.get(id).outputs().unfinished()[0].isCommitted());
    assertThat(partial.known).hasSize(2);

    partial.outputs.recover(partial, List.of(OUTPUT), new Cancellation());

    assertThat(read(new Link(Integer.MAX_VALUE))).isEqualTo(20);
  }

  @Test
  void publishingThatStopsHalfwayGoesOnAndReplacesNoOtherFile() throws IOException {
    catchThrowable(() -> write(new Link(13), 20));
    FolderService behind =
        workers.values().stream()
            .filter(worker -> !worker.outputs().unfinished()[0].isCommitted())
            .findFirst()
            .orElseThrow();
    Path root =
        home.resolve(
            "w"
                + IntStream.range(0, 3)
                    .filter(
                        i ->
                            contentOf(home.resolve("w" + i + "/.shardsort/identity.json").toFile())
                                .contains(behind.folder().id()))
                    .findFirst()
                    .orElseThrow());
    int part = List.copyOf(workers.keySet()).indexOf(behind.folder().id());
    Path foreign =
        Files.writeString(
            Files.createDirectories(root.resolve(OUTPUT.path())).resolve("part-0000" + part),
            "mine");

    assertThatThrownBy(() -> read(new Link(Integer.MAX_VALUE)))
        .hasMessageContaining("cannot write workers://deep/out on worker");
    Link other = new Link(Integer.MAX_VALUE);
    other.outputs.recover(other, List.of(new WorkerPath("elsewhere")), new Cancellation());
    assertThat(foreign).hasContent("mine");

    Files.delete(foreign);
    assertThat(read(new Link(Integer.MAX_VALUE))).isEqualTo(20);
  }

  @Test
  void partThatWasDamagedByRestartIsNotCommitted() {
    Link link = new Link(Integer.MAX_VALUE);
    try (WorkerParts parts = new WorkerDestination(OUTPUT, link).open(true, new Cancellation())) {
      ByteSink part = parts.create("bucket-0");
      part.write(new byte[] {0, '\n'});
      part.finish();
      workers.replaceAll((id, worker) -> new FolderService(worker.folder()));
      Manifest manifest =
          new Manifest(
              List.of(new Part("part-00000", 1, 2, 0, Message.checksum(new byte[] {'a', '\n'}))));
      assertThatThrownBy(() -> parts.commit(List.of("bucket-0"), manifest))
          .hasMessageContaining("damaged when the worker stopped");
    }
  }

  private static void write(Link link, long records) {
    try (WorkerParts parts = new WorkerDestination(OUTPUT, link).open(true, new Cancellation())) {
      parts.generate("gensort-ascii", records, 1, "");
    }
  }

  /** The records that the parts have, if they are all as their manifest says. */
  private long read(Link link) {
    link.outputs.recover(link, List.of(OUTPUT), new Cancellation());
    Listing.Entry output =
        Listing.join(
                OUTPUT,
                link.askAll(
                    folder -> new FolderCall.ListFiles(OUTPUT), Listing.class, new Cancellation()))
            .entries()
            .get(0);
    assertThat(output.files())
        .map(
            file ->
                Part.checksumOf(
                    workers.get(file.folder()).folder().open(file),
                    Prefetcher.NONE,
                    new Cancellation()))
        .isEqualTo(output.manifest().parts().stream().map(Part::checksum).toList());
    return output.manifest().parts().stream().mapToLong(Part::records).sum();
  }
}
