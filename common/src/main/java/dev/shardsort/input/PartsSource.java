package dev.shardsort.input;

import dev.shardsort.SortException;
import dev.shardsort.compress.BinaryFormats;
import dev.shardsort.manifest.Manifest;
import dev.shardsort.manifest.Part;
import dev.shardsort.prefetch.Prefetcher;
import dev.shardsort.resources.JobResources;
import dev.shardsort.s3.S3Name;
import dev.shardsort.support.bytes.BulkInputStream;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.bytes.JoinedBytes;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.text.Printable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A folder of parts, as the one file that they make: the first part, and then the others without
 * their headers. It fails if a part is missing, changed or not in the manifest.
 */
public final class PartsSource implements Source {
  /** The folder, as a source that stands for all of it. */
  private final Source folder;

  private final String name;
  private final List<Part> parts;
  private final List<StoredFile> files = new ArrayList<>();
  private final Optional<String> otherFile;
  private final Prefetcher prefetcher;
  private volatile boolean verified;

  /** {@code found} names what the folder holds that must be in the manifest. */
  private PartsSource(
      Source folder,
      Manifest manifest,
      Function<String, StoredFile> opener,
      List<String> found,
      Optional<String> otherFile,
      Prefetcher prefetcher) {
    this.folder = folder;
    this.parts = manifest.parts();
    this.otherFile = otherFile;
    this.prefetcher = prefetcher;
    String start = withSlash(folder.name());
    this.name = start + "part-*" + manifest.suffix();
    for (Part part : parts) {
      StoredFile file = opener.apply(part.name());
      if (file.length() != part.bytes()) {
        throw changed(file);
      }
      files.add(file);
    }
    Set<String> listed = parts.stream().map(Part::name).collect(Collectors.toSet());
    for (String each : found) {
      if (!listed.contains(each)) {
        throw SortException.input(
            start
                + Printable.of(each)
                + " is not in "
                + Manifest.FILE_NAME
                + "; remove it, or name the files to read");
      }
    }
  }

  /** {@code name} is what messages call the folder. */
  static PartsSource inFolder(String name, Path folder) {
    Function<String, StoredFile> opener =
        part -> {
          InputFile file = InputFile.of(new OfPath(withSlash(name) + part, folder.resolve(part)));
          if (!file.isRegular()) {
            throw changed(file);
          }
          return file;
        };
    Manifest manifest = PartsFolder.manifestOf(folder);
    PartsFolder found = PartsFolder.list(folder);
    if (manifest.workers().stream().distinct().count() > 1
        && found.parts().size() < manifest.parts().size()) {
      throw SortException.input(
          name
              + " has only one worker's parts; read them all as workers://PATH with --cluster, or name the files");
    }
    return new PartsSource(
        new OfPath(name, folder),
        manifest,
        opener,
        found.parts(),
        found.otherFile(),
        Prefetcher.NONE);
  }

  /**
   * {@code objects} are all that a prefix in S3 or a folder on the workers holds, by their names in
   * it.
   */
  public static PartsSource ofDistant(
      Source folder, Manifest manifest, Map<String, StoredFile> objects, Prefetcher prefetcher) {
    Function<String, StoredFile> opener =
        part ->
            Optional.ofNullable(objects.get(part))
                .orElseThrow(
                    () ->
                        SortException.input(
                            "cannot read "
                                + withSlash(folder.name())
                                + Printable.of(part)
                                + ": there is no such object"));
    return new PartsSource(
        folder,
        manifest,
        opener,
        objects.keySet().stream().filter(each -> !Manifest.isMarker(each)).toList(),
        Optional.empty(),
        prefetcher);
  }

  /**
   * What a client uploads: itself, or the files one by one if they are Parquet, which cannot be
   * joined.
   */
  public List<Source> toSend(JobResources resources) {
    StoredFile first = files.get(0);
    if (!BinaryFormats.isParquet(
        name,
        first.toArray(0, Math.min(first.length(), BinaryFormats.PARQUET_BYTES)),
        /* isTable= */ false)) {
      return List.of(this);
    }
    verify(Optional.empty(), resources);
    return files.stream()
        .<Source>map(
            file ->
                new OfBytes(file.name(), file, file.equals(first) ? warning() : Optional.empty()))
        .toList();
  }

  public List<StoredFile> files() {
    return files;
  }

  @Override
  public String folder() {
    return folder.name();
  }

  /** The folder, unless it is in S3. */
  public Optional<Path> path() {
    return folder instanceof OfPath named ? Optional.of(named.path()) : Optional.empty();
  }

  /**
   * Checks every part's content now. Reading {@link #inPlace} needs that; a stream checks as it
   * goes.
   */
  public void verify(Optional<InputWorkers> workers, JobResources resources) {
    (workers.isPresent() ? workers.get().callers() : resources.cores())
        .forEach(
            verified ? 0 : parts.size(),
            i ->
                check(
                    i,
                    workers.isPresent()
                        ? workers.get().checksum(files.get(i))
                        : Part.checksumOf(
                            files.get(i), resources.prefetcher(), resources.cancellation())));
    verified = true;
  }

  /** It ends as the parts' names do, since that may tell their format. */
  @Override
  public String name() {
    return name;
  }

  @Override
  public InputStream open() {
    return verified ? prefetcher.open(joined()).stream() : new CheckingStream();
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
    for (StoredFile file : files) {
      // Every read of a distant file checks its version.
      if (!file.isDistant() && !file.isUnchanged()) {
        throw file.changed();
      }
    }
    return false;
  }

  /** Release 0.2 read a folder that has other files too, so they are no error here. */
  @Override
  public Optional<String> warning() {
    return otherFile.map(
        other ->
            "only the parts in "
                + folder.name()
                + " were read, and not its other files, such as "
                + Printable.of(other)
                + "; to read those, name them");
  }

  @Override
  public boolean isFile(Optional<Path> path) {
    return path()
        .filter(
            own ->
                new OfPath(PartsFolder.outputOf(own).orElse(own).resolve(Manifest.FILE_NAME))
                    .isFile(path))
        .isPresent();
  }

  @Override
  public boolean isObject(S3Name other) {
    return folder instanceof InS3 prefix && prefix.s3Name().isWithin(other);
  }

  private static String withSlash(String name) {
    return name.endsWith("/") ? name : name + "/";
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

  private static SortException changed(StoredFile file) {
    return SortException.input(
        file.name()
            + " has changed: it does not have the size and checksum in "
            + Manifest.FILE_NAME);
  }

  /** Checks each part before it gives any of it, so that damage is not taken for a bad record. */
  private final class CheckingStream extends BulkInputStream {
    private InputStream current = InputStream.nullInputStream();
    private int next;

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
      int read;
      for (; (read = current.read(target, offset, length)) < 0 && next < parts.size(); next++) {
        StoredFile file = files.get(next);
        check(next, Part.checksumOf(file, prefetcher, new Cancellation()));
        current = prefetcher.open(file.slice(skipped(next), file.length())).stream();
      }
      return read;
    }

    @Override
    public void close() throws IOException {
      current.close();
    }
  }
}
