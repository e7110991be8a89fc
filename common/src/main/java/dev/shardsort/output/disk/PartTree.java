package dev.shardsort.output.disk;

import dev.shardsort.input.InputFile;
import dev.shardsort.input.Source;
import dev.shardsort.manifest.Manifest;
import dev.shardsort.manifest.Part;
import dev.shardsort.prefetch.Prefetcher;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.text.Printable;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** The files of an output in parts, in a folder of this machine. */
public record PartTree(Path folder) {
  /** Gives a written file its name here. {@code made} are the partitions that exist already. */
  public void adopt(Path written, Part part, Set<String> made) throws IOException {
    if (Files.size(written) != part.bytes()) {
      throw new IOException("a part does not have the size that its writer reported");
    }
    for (String partition : foldersOf(part)) {
      if (made.add(partition)) {
        createPartition(partition);
      }
    }
    Files.move(written, folder.resolve(part.name()));
  }

  private void createPartition(String partition) throws IOException {
    try {
      Files.createDirectory(folder.resolve(partition));
    } catch (FileAlreadyExistsException e) {
      throw new IOException(
          "this file system takes the partition "
              + Printable.of(partition)
              + " for another, which differs only in case or accents",
          e);
    } catch (InvalidPathException e) {
      throw new IOException(
          "the partition "
              + Printable.of(partition)
              + " cannot be named in this locale; use one with UTF-8",
          e);
    }
  }

  /** The folders on a part's path, the outermost first. */
  private static List<String> foldersOf(Part part) {
    List<String> folders = new ArrayList<>();
    for (int slash = -1; (slash = part.name().indexOf('/', slash + 1)) >= 0; ) {
      folders.add(part.name().substring(0, slash));
    }
    return folders;
  }

  /**
   * The manifest, and then the parts and partitions of the output that the folder holds. It fails
   * if the folder holds any other file.
   */
  public List<String> earlierFiles() throws IOException {
    Path listing = folder.resolve(Manifest.FILE_NAME);
    Map<String, Part> listed = new HashMap<>();
    Set<String> folders = new HashSet<>();
    List<String> files = new ArrayList<>();
    if (isPlainFile(listing)) {
      for (Part part : Manifest.at(listing).parts()) {
        listed.put(part.name(), part);
        folders.addAll(foldersOf(part));
      }
      files.add(Manifest.FILE_NAME);
    }
    for (String name : namesIn(folder)) {
      if (!PartialFile.isPartial(name)
          && !(name.equals(Manifest.FILE_NAME) && isPlainFile(listing))) {
        checkListed(name, listed, folders);
        files.add(name);
      }
    }
    return files;
  }

  /** Only a part that is newer than the manifest is read to check it. */
  private void checkListed(String name, Map<String, Part> listed, Set<String> folders)
      throws IOException {
    Path file = folder.resolve(name);
    Part part = listed.get(name);
    if (folders.contains(name) && Files.isDirectory(file, LinkOption.NOFOLLOW_LINKS)) {
      for (String inner : namesIn(file)) {
        checkListed(name + "/" + inner, listed, folders);
      }
    } else if (part == null) {
      throw new IOException(
          "it holds other files, such as "
              + Printable.of(name)
              + "; give --output-dir a new or empty folder");
    } else if (!hasSize(part)
        || (isNewer(file, folder.resolve(Manifest.FILE_NAME)) && !hasChecksum(part))) {
      throw new IOException(
          Printable.of(name)
              + " has changed since it was written; remove it, or give --output-dir another folder");
    }
  }

  boolean hasSize(Part part) throws IOException {
    Path file = folder.resolve(part.name());
    return isPlainFile(file)
        && file.toRealPath().startsWith(folder)
        && Files.size(file) == part.bytes();
  }

  public boolean hasChecksum(Part part) {
    InputFile file = InputFile.of(new Source.OfPath(folder.resolve(part.name())));
    return Part.checksumOf(file, Prefetcher.NONE, new Cancellation()) == part.checksum();
  }

  private static boolean isNewer(Path file, Path other) throws IOException {
    return Files.getLastModifiedTime(file).compareTo(Files.getLastModifiedTime(other)) > 0;
  }

  static boolean isPlainFile(Path path) {
    return Files.isRegularFile(path, LinkOption.NOFOLLOW_LINKS);
  }

  public static List<String> namesIn(Path any) throws IOException {
    try (Stream<Path> entries = Files.list(any)) {
      return entries.map(entry -> String.valueOf(entry.getFileName())).sorted().toList();
    }
  }
}
