package dev.shardsort.input;

import dev.shardsort.SortException;
import dev.shardsort.support.bytes.BulkInputStream;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.bytes.ByteSourceStream;
import dev.shardsort.support.bytes.JoinedBytes;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.concurrent.ParallelLoop;
import dev.shardsort.support.parts.Manifest;
import dev.shardsort.support.parts.Part;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A folder of parts, as the one file that they make: the first part, and then the others without
 * their headers. It fails if a part is missing, changed or not in the manifest.
 */
public final class PartsSource implements Source {
  private final Path folder;
  private final String name;
  private final List<Part> parts;
  private final List<InputFile> files = new ArrayList<>();
  private volatile boolean verified;

  /** {@code name} is what messages call the folder. */
  PartsSource(String name, Path folder) {
    Manifest manifest = Manifest.in(folder);
    this.folder = folder;
    this.parts = manifest.parts();
    String start = name.endsWith("/") ? name : name + "/";
    this.name = start + "part-*" + manifest.suffix();
    for (Part part : parts) {
      InputFile file = InputFile.of(new OfPath(start + part.name(), folder.resolve(part.name())));
      if (!file.isRegular() || file.length() != part.bytes()) {
        throw changed(file);
      }
      files.add(file);
    }
    Set<String> listed = parts.stream().map(Part::name).collect(Collectors.toSet());
    for (String found : partsIn(folder)) {
      if (!listed.contains(found)) {
        throw new SortException(
            SortException.Kind.INPUT,
            start
                + found
                + " is not in "
                + Manifest.FILE_NAME
                + "; remove it, or name the files to read");
      }
    }
  }

  /** Whether a path is a folder of parts. It fails for one that has parts and no manifest. */
  static boolean isFolder(Path path) {
    if (!Files.isDirectory(path)) {
      return false;
    }
    boolean complete = Files.exists(path.resolve(Manifest.FILE_NAME));
    if (!complete && !partsIn(path).isEmpty()) {
      throw new SortException(
          SortException.Kind.INPUT,
          path
              + " has no "
              + Manifest.FILE_NAME
              + ", so parts may be missing; name the files to read them anyway");
    }
    return complete;
  }

  public Path folder() {
    return folder;
  }

  /**
   * Checks every part's content now. Reading {@link #inPlace} needs that; a stream checks as it
   * goes.
   */
  public void verify(ParallelLoop threads, ToIntFunction<InputFile> checksums) {
    threads.forEach(parts.size(), i -> check(i, checksums.applyAsInt(files.get(i))));
    verified = true;
  }

  /** It ends as the parts' names do, since that may tell their format. */
  @Override
  public String name() {
    return name;
  }

  @Override
  public InputStream open() {
    return verified ? new ByteSourceStream(joined()) : new CheckingStream();
  }

  @Override
  public Optional<ByteSource> inPlace() {
    return Optional.of(joined());
  }

  @Override
  public boolean isRepeatable() {
    return true;
  }

  @Override
  public boolean hasGrown() {
    for (InputFile file : files) {
      if (!file.isUnchanged()) {
        throw file.changed();
      }
    }
    return false;
  }

  @Override
  public boolean isFile(Optional<Path> path) {
    return new OfPath(folder.resolve(Manifest.FILE_NAME)).isFile(path);
  }

  private ByteSource joined() {
    return new JoinedBytes(
        IntStream.range(0, parts.size())
            .mapToObj(i -> files.get(i).slice(skipped(i), parts.get(i).bytes()))
            .toList());
  }

  private long skipped(int part) {
    return part == 0 ? 0 : parts.get(part).headerBytes();
  }

  private void check(int part, int checksum) {
    if (checksum != parts.get(part).checksum()) {
      throw changed(files.get(part));
    }
  }

  private static SortException changed(InputFile file) {
    return new SortException(
        SortException.Kind.INPUT,
        file.name()
            + " has changed: it does not have the size and checksum in "
            + Manifest.FILE_NAME);
  }

  private static List<String> partsIn(Path folder) {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries
          .map(entry -> String.valueOf(entry.getFileName()))
          .filter(Manifest::isPartName)
          .sorted()
          .toList();
    } catch (IOException e) {
      throw new OfPath(folder).unreadable(e);
    }
  }

  /** Checks each part before it gives any of it, so that damage is not taken for a bad record. */
  private final class CheckingStream extends BulkInputStream {
    private InputStream current = InputStream.nullInputStream();
    private int next;

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
      int read;
      for (; (read = current.read(target, offset, length)) < 0 && next < parts.size(); next++) {
        InputFile file = files.get(next);
        check(next, Part.checksumOf(file, new Cancellation()));
        current = new ByteSourceStream(file.slice(skipped(next), file.length()));
      }
      return read;
    }
  }
}
