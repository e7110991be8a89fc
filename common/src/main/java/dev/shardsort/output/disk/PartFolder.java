package dev.shardsort.output.disk;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shardsort.SortException;
import dev.shardsort.input.InputFile;
import dev.shardsort.input.Source;
import dev.shardsort.manifest.Manifest;
import dev.shardsort.manifest.Part;
import dev.shardsort.output.Destination;
import dev.shardsort.output.OwnerLink;
import dev.shardsort.output.parts.PartSinks;
import dev.shardsort.output.parts.PartStore;
import dev.shardsort.posix.FileNames;
import dev.shardsort.prefetch.Prefetcher;
import dev.shardsort.resources.JobResources;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.FileIo;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.text.Json;
import dev.shardsort.support.text.Printable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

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
  private final boolean isNew;
  private final PartialFile manifest;
  private final Path staging;

  /** The hidden folder, as workers are told of it. */
  public record SharedFolder(String path) implements SharedStore {
    @Override
    public PartSinks bucket(
        int bucket, OwnerLink owner, JobResources resources, Cancellation cancellation) {
      Path folder = owner.sharedPath(path);
      return name -> createFile(folder.resolve(name), new Destination.OfPath(folder));
    }
  }

  private PartFolder(Destination.OfPath destination) throws IOException {
    this.destination = destination;
    this.isNew = !Files.exists(destination.path());
    if (isNew) {
      Files.createDirectories(destination.path());
    }
    this.target = destination.path().toRealPath();
    if (!Files.isDirectory(target)) {
      throw new IOException("Not a directory");
    }
    if (!Files.exists(target.resolve(Manifest.FILE_NAME))) {
      removeHalfCommitted();
    }
    earlierFiles();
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
    return createFile(staging.resolve(name), destination);
  }

  @Override
  public void commit(List<String> names, Manifest parts) {
    try {
      for (int i = 0; i < names.size(); i++) {
        if (Files.size(staging.resolve(names.get(i))) != parts.parts().get(i).bytes()) {
          throw new IOException("a part does not have the size that its writer reported");
        }
      }
      List<String> earlier = earlierFiles();
      FileIo.write(
          manifest.channel(), ByteBuffer.wrap(Json.write(parts.toJson()).getBytes(UTF_8)), 0);
      manifest.channel().close();
      manifest.commit(() -> replace(earlier, names, parts));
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

  /** Moves the earlier output away and the new one in. If a move fails, all are taken back. */
  private void replace(List<String> earlier, List<String> names, Manifest parts) {
    Deque<Move> done = new ArrayDeque<>();
    try {
      for (String name : earlier) {
        done.push(Move.of(target.resolve(name), staging.resolve(EARLIER + name)));
      }
      for (int i = 0; i < names.size(); i++) {
        done.push(
            Move.of(staging.resolve(names.get(i)), target.resolve(parts.parts().get(i).name())));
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
        if (hasSize(part) && hasChecksum(part)) {
          Files.delete(target.resolve(part.name()));
        }
      }
    }
  }

  private static List<Part> partsListedIn(Path file) {
    try {
      return isPlainFile(file) ? Manifest.at(file).parts() : List.of();
    } catch (SortException notWritten) {
      return List.of();
    }
  }

  /**
   * The manifest and then the parts of the output that the folder holds. It fails if the folder
   * holds any other file. Only a part that is newer than the manifest is read to check it.
   */
  private List<String> earlierFiles() throws IOException {
    Path listing = target.resolve(Manifest.FILE_NAME);
    Map<String, Part> listed = new HashMap<>();
    List<String> files = new ArrayList<>();
    if (isPlainFile(listing)) {
      Manifest.at(listing).parts().forEach(part -> listed.put(part.name(), part));
      files.add(Manifest.FILE_NAME);
    }
    for (String name : names()) {
      Part part = listed.get(name);
      if (part != null) {
        if (!hasSize(part) || (isNewer(target.resolve(name), listing) && !hasChecksum(part))) {
          throw new IOException(
              name
                  + " has changed since it was written; remove it, or give --output-dir another folder");
        }
        files.add(name);
      } else if (!PartialFile.isPartial(name) && !files.contains(name)) {
        throw new IOException(
            "it holds other files, such as "
                + Printable.of(name)
                + "; give --output-dir a new or empty folder");
      }
    }
    return files;
  }

  private boolean hasSize(Part part) throws IOException {
    Path file = target.resolve(part.name());
    return isPlainFile(file) && Files.size(file) == part.bytes();
  }

  private boolean hasChecksum(Part part) {
    InputFile file = InputFile.of(new Source.OfPath(target.resolve(part.name())));
    return Part.checksumOf(file, Prefetcher.NONE, new Cancellation()) == part.checksum();
  }

  private static boolean isNewer(Path file, Path other) throws IOException {
    return Files.getLastModifiedTime(file).compareTo(Files.getLastModifiedTime(other)) > 0;
  }

  private static boolean isPlainFile(Path path) {
    return Files.isRegularFile(path, LinkOption.NOFOLLOW_LINKS);
  }

  private List<String> names() throws IOException {
    try (Stream<Path> entries = Files.list(target)) {
      return entries.map(entry -> String.valueOf(entry.getFileName())).sorted().toList();
    }
  }
}
