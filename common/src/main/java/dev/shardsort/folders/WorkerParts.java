package dev.shardsort.folders;

import dev.shardsort.SortException;
import dev.shardsort.manifest.Manifest;
import dev.shardsort.manifest.Part;
import dev.shardsort.output.OwnerLink;
import dev.shardsort.output.parts.PartSinks;
import dev.shardsort.output.parts.PartStore;
import dev.shardsort.resources.JobResources;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.ByteWriter;
import dev.shardsort.support.bytes.Proportion;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.text.Printable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;

/**
 * Parts that stay with the workers that wrote them. The commit has two phases. First every worker
 * prepares, and nothing shows. Then they publish; if that is interrupted, {@link OpenOutputs}
 * finishes it before anybody reads there.
 */
public final class WorkerParts implements PartStore {
  private static final int WRITE_BYTES = 1 << 18;

  private final WorkerPath path;
  private final FolderLink link;
  private final Cancellation cancellation;
  private final String id;
  private final AtomicInteger created = new AtomicInteger();
  private boolean isHalfPublished;

  /** The hidden folder of an output, which each worker has for itself. */
  public record Staging(String output) implements SharedStore {
    @Override
    public PartSinks bucket(
        int bucket, OwnerLink owner, JobResources resources, Cancellation cancellation) {
      return name -> owner.createOwnPart(output, name);
    }
  }

  WorkerParts(WorkerPath path, FolderLink link, Cancellation cancellation) {
    this.path = path;
    this.link = link;
    this.cancellation = cancellation;
    this.id = link.outputs().open(path, cancellation);
    try {
      link.askAll(folder -> new FolderCall.Begin(id, path), Object.class, cancellation);
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  /** Has each worker make an even share of some test data, and commits that. */
  public void generate(String kind, long records, long seed, String suffix) {
    List<String> folders = link.folders();
    List<Part> written =
        link.askAll(
            folder ->
                new FolderCall.Generate(
                    id,
                    kind,
                    seed,
                    Proportion.of(records, folders.indexOf(folder), folders.size()),
                    Proportion.of(records, folders.indexOf(folder) + 1L, folders.size())),
            Part.class,
            cancellation);
    commit(
        written.stream().map(Part::name).toList(),
        new Manifest(
            IntStream.range(0, written.size())
                .mapToObj(i -> written.get(i).named(Manifest.partName(i, suffix)))
                .toList()));
  }

  @Override
  public int places() {
    return link.folders().size();
  }

  @Override
  public Optional<Shared> share() {
    return Optional.of(new Shared(path.toString(), new Staging(id)));
  }

  /** The workers take turns at keeping the parts that the coordinator makes. */
  @Override
  public ByteSink create(String name) {
    String folder = link.folders().get(created.getAndIncrement() % places());
    AtomicLong position = new AtomicLong();
    ByteSink remote =
        (bytes, offset, length) ->
            link.ask(
                folder,
                new FolderCall.Write(
                    id,
                    name,
                    position.getAndAdd(length),
                    Arrays.copyOfRange(bytes, offset, offset + length)),
                cancellation);
    remote.write(new byte[0]);
    return new ByteWriter(remote, WRITE_BYTES);
  }

  @Override
  public void commit(List<String> names, Manifest manifest) {
    Manifest placed = new Manifest(manifest.parts(), holdersOf(names));
    link.askAll(
        folder -> new FolderCall.Prepare(id, names, placed, link.folders()),
        Object.class,
        cancellation);
    cancellation.check();
    isHalfPublished = true;
    try {
      link.askAll(folder -> new FolderCall.Publish(id), Object.class, new Cancellation());
    } catch (SortException e) {
      throw new SortException(
          e.kind(),
          Printable.of(path.toString())
              + " is unfinished, and the next job that can reach all workers completes it or takes it back: "
              + e.getMessage(),
          e);
    }
    isHalfPublished = false;
  }

  @Override
  public void close() {
    if (!isHalfPublished) {
      link.tellAll(new FolderCall.Drop(id));
    }
    link.outputs().close(id);
  }

  private List<String> holdersOf(List<String> names) {
    Map<String, String> holders = new HashMap<>();
    List<String[]> staged =
        link.askAll(folder -> new FolderCall.ListStaged(id), String[].class, cancellation);
    for (int i = 0; i < staged.size(); i++) {
      for (String name : staged.get(i)) {
        holders.put(name, link.folders().get(i));
      }
    }
    return names.stream()
        .map(
            name ->
                Optional.ofNullable(holders.get(Manifest.fileOf(name)))
                    .orElseThrow(
                        () ->
                            new WorkerDestination(path, null)
                                .unwritable("a worker has lost a part that it wrote")))
        .toList();
  }
}
