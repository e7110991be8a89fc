package dev.shardsort.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.FileIo;
import dev.shardsort.support.bytes.ForwardingSink;
import dev.shardsort.support.parts.Manifest;
import dev.shardsort.support.parts.Part;
import dev.shardsort.support.posix.FileNames;
import dev.shardsort.support.text.Json;
import dev.shardsort.support.text.Printable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A folder of parts. They are written in a hidden folder inside it and moved out at the commit, the
 * manifest last. So what a failed job or a given-up worker writes never has a part's name.
 */
public final class PartFolder implements PartStore {
  private final Destination.OfPath destination;
  private final Path target;
  private final boolean isNew;
  private final PartialFile manifest;
  private final Path staging;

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
    if (PartialFile.isAnyBegunIn(target) && !Files.exists(target.resolve(Manifest.FILE_NAME))) {
      removeHalfCommitted();
    }
    earlierParts();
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
  static PartFolder open(Destination.OfPath destination) {
    try {
      return new PartFolder(destination);
    } catch (IOException e) {
      throw destination.unwritable(e);
    }
  }

  /**
   * Takes the bytes of a new file. Finishing closes it, which is when NFS reports a failed write.
   */
  public static ByteSink createFile(Path path, Destination named) {
    try {
      StreamOutput file = new StreamOutput(new Destination.OfPath(Files.createFile(path)), named);
      return new ForwardingSink(file.sink()) {
        @Override
        public void finish() {
          file.commit();
        }

        @Override
        public void close() {
          file.close();
        }
      };
    } catch (IOException e) {
      throw named.unwritable(e);
    }
  }

  @Override
  public Optional<Shared> sharedFolder() {
    return FileNames.isText(target)
        ? Optional.of(new Shared(target.toString(), new Staging(staging)))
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
      List<String> earlier = earlierParts();
      FileIo.write(
          manifest.channel(), ByteBuffer.wrap(Json.write(parts.toJson()).getBytes(UTF_8)), 0);
      manifest.channel().close();
      PartialFile.uninterrupted(() -> replace(earlier, names, parts));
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

  private void replace(List<String> earlier, List<String> names, Manifest parts)
      throws IOException {
    Files.deleteIfExists(target.resolve(Manifest.FILE_NAME));
    try {
      remove(earlier);
      for (int i = 0; i < names.size(); i++) {
        Files.move(staging.resolve(names.get(i)), target.resolve(parts.parts().get(i).name()));
      }
      Files.move(manifest.path(), target.resolve(Manifest.FILE_NAME));
    } catch (IOException e) {
      remove(parts.parts().stream().map(Part::name).toList());
      throw e;
    }
  }

  /** A run that had written its manifest, but not moved it, was killed among the parts. */
  private void removeHalfCommitted() throws IOException {
    PartialFile.sweep(target);
    if (names().stream().noneMatch(PartialFile::isPartial)) {
      remove(names().stream().filter(Manifest::isPartName).toList());
    }
  }

  /** Those of the output that the folder holds. It fails if the folder holds any other file. */
  private List<String> earlierParts() throws IOException {
    List<String> parts =
        Files.exists(target.resolve(Manifest.FILE_NAME))
            ? Manifest.in(target).parts().stream().map(Part::name).toList()
            : List.of();
    Set<String> known = new HashSet<>(parts);
    for (String name : names()) {
      if (!known.contains(name)
          && !name.equals(Manifest.FILE_NAME)
          && !PartialFile.isPartial(name)) {
        throw new IOException(
            "it holds other files, such as "
                + Printable.of(name)
                + "; give --output-dir a new or empty folder");
      }
    }
    return parts;
  }

  private void remove(List<String> names) throws IOException {
    for (String name : names) {
      Files.deleteIfExists(target.resolve(name));
    }
  }

  private List<String> names() throws IOException {
    try (Stream<Path> entries = Files.list(target)) {
      return entries.map(entry -> String.valueOf(entry.getFileName())).sorted().toList();
    }
  }
}
