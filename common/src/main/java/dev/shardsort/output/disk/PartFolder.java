package dev.shardsort.output.disk;

import static java.util.Objects.requireNonNull;

import dev.shardsort.SortException;
import dev.shardsort.manifest.Manifest;
import dev.shardsort.manifest.Part;
import dev.shardsort.output.Destination;
import dev.shardsort.output.OwnerLink;
import dev.shardsort.output.parts.PartSinks;
import dev.shardsort.output.parts.PartStore;
import dev.shardsort.posix.FileNames;
import dev.shardsort.resources.JobResources;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.FileIo;
import dev.shardsort.support.concurrent.Cancellation;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * A folder of parts. They are written in a hidden folder inside it and moved out at the commit, the
 * manifest last. So what a failed job or a given-up worker writes never has a part's name. A file
 * is removed only if a manifest describes it.
 */
public final class PartFolder implements PartStore {
  /** How the names of the earlier output start while it waits in the hidden folder. */
  private static final String EARLIER = "earlier-";

  private final Destination.OfPath destination;
  private final Path target;
  private final PartTree tree;
  private final boolean isNew;
  private final PartialFile manifest;
  private final Path staging;

  /** The hidden folder, as workers are told of it. */
  public record SharedFolder(String path) implements SharedStore {
    @Override
    public PartSinks bucket(
        int bucket, OwnerLink owner, JobResources resources, Cancellation cancellation) {
      Path folder = owner.sharedPath(path);
      return name ->
          createFile(folder.resolve(Manifest.fileOf(name)), new Destination.OfPath(folder));
    }
  }

  private PartFolder(Destination.OfPath destination) throws IOException {
    this.destination = destination;
    this.isNew = !Files.exists(destination.path());
    if (isNew) {
      Files.createDirectories(destination.path());
    }
    this.target = destination.path().toRealPath();
    this.tree = new PartTree(target);
    if (!Files.isDirectory(target)) {
      throw new IOException("Not a directory");
    }
    if (!Files.exists(target.resolve(Manifest.FILE_NAME))) {
      removeHalfCommitted();
    }
    tree.earlierFiles();
    this.manifest = PartialFile.in(target, /* ownerOnly= */ false);
    try {
      if (names().stream().anyMatch(name -> PartialFile.isPartial(name) && !manifest.owns(name))) {
        throw new IOException(
            "another sort is writing there; if none is, remove its .shardsort-* files");
      }
      this.staging = Files.createDirectory(manifest.folder());
    } catch (IOException e) {
      manifest.close();
      throw e;
    }
  }

  /** Makes the folder if need be. It may hold an earlier output in parts, but nothing else. */
  public static PartFolder open(Destination.OfPath destination) {
    try {
      return new PartFolder(destination);
    } catch (IOException e) {
      throw destination.unwritable(e);
    }
  }

  private static ByteSink createFile(Path path, Destination named) {
    return FileSink.open(path, StandardOpenOption.CREATE_NEW, 0, named);
  }

  @Override
  public Optional<Shared> share() {
    return FileNames.isText(target)
        ? Optional.of(new Shared(target.toString(), new SharedFolder(staging.toString())))
        : Optional.empty();
  }

  @Override
  public ByteSink create(String name) {
    return createFile(staging.resolve(Manifest.fileOf(name)), destination);
  }

  @Override
  public void commit(List<String> names, Manifest parts) {
    try {
      Path arranged = arrange(names, parts.parts());
      List<String> earlier = tree.earlierFiles();
      FileIo.write(manifest.channel(), ByteBuffer.wrap(parts.toBytes()), 0);
      manifest.channel().close();
      manifest.commit(() -> replace(earlier, arranged));
    } catch (IOException e) {
      throw destination.unwritable(e);
    }
  }

  @Override
  public void close() {
    manifest.close();
    try {
      if (isNew && names().isEmpty()) {
        Files.delete(target);
      }
    } catch (IOException ignored) {
      // An empty folder does no harm.
    }
  }

  /** Gives the written parts their names and folders, in a folder that is still hidden. */
  private Path arrange(List<String> names, List<Part> parts) throws IOException {
    Path arranged = Files.createDirectory(staging.resolve("arranged"));
    Set<String> made = new HashSet<>();
    for (int i = 0; i < names.size(); i++) {
      new PartTree(arranged)
          .adopt(staging.resolve(Manifest.fileOf(names.get(i))), parts.get(i), made);
    }
    return arranged;
  }

  /** Moves the earlier output away and the new one in. If a move fails, all are taken back. */
  private void replace(List<String> earlier, Path arranged) {
    Deque<Move> done = new ArrayDeque<>();
    try {
      for (String name : earlier) {
        done.push(
            Move.of(
                target.resolve(name),
                staging.resolve(EARLIER + (name.equals(Manifest.FILE_NAME) ? name : done.size()))));
      }
      for (String name : PartTree.namesIn(arranged)) {
        done.push(Move.of(arranged.resolve(name), target.resolve(name)));
      }
      Files.move(manifest.path(), target.resolve(Manifest.FILE_NAME));
    } catch (IOException e) {
      takeBack(done);
      throw destination.unwritable(e);
    }
  }

  private void takeBack(Deque<Move> done) {
    try {
      for (Move move : done) {
        Files.move(move.to, move.from);
      }
    } catch (IOException e) {
      throw destination.unwritable(e);
    }
  }

  private record Move(Path from, Path to) {
    static Move of(Path from, Path to) throws IOException {
      return new Move(from, Files.move(from, to));
    }
  }

  /**
   * A run that was killed during its commit has left parts of its own, or of the earlier output.
   */
  private void removeHalfCommitted() throws IOException {
    List<Part> described = new ArrayList<>();
    for (String name : names()) {
      if (PartialFile.isPartial(name)) {
        Path partial = target.resolve(name);
        Path folder = PartialFile.folderOf(partial);
        if (Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS)) {
          described.addAll(partsListedIn(partial));
          described.addAll(partsListedIn(folder.resolve(EARLIER + Manifest.FILE_NAME)));
        }
      }
    }
    PartialFile.sweep(target);
    // A run that was only slow still has its hidden files, or has committed by now.
    if (names().stream()
        .noneMatch(name -> PartialFile.isPartial(name) || name.equals(Manifest.FILE_NAME))) {
      for (Part part : described) {
        if (tree.hasSize(part) && tree.hasChecksum(part)) {
          Files.delete(target.resolve(part.name()));
          for (Path folder = target.resolve(Manifest.folderOf(part.name()));
              !folder.equals(target) && PartTree.namesIn(folder).isEmpty();
              folder = requireNonNull(folder.getParent())) {
            Files.delete(folder);
          }
        }
      }
    }
  }

  private static List<Part> partsListedIn(Path file) {
    try {
      return PartTree.isPlainFile(file) ? Manifest.at(file).parts() : List.of();
    } catch (SortException notWritten) {
      return List.of();
    }
  }

  private List<String> names() throws IOException {
    return PartTree.namesIn(target);
  }
}
