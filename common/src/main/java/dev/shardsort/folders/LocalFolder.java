package dev.shardsort.folders;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.shardsort.SortException;
import dev.shardsort.input.InputFile;
import dev.shardsort.input.Inputs;
import dev.shardsort.input.PartsFolder;
import dev.shardsort.input.SharedFile;
import dev.shardsort.input.Source;
import dev.shardsort.manifest.Manifest;
import dev.shardsort.posix.FileNames;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.bytes.FileIo;
import dev.shardsort.support.text.Json;
import dev.shardsort.support.text.JsonObject;
import dev.shardsort.support.text.Printable;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * The folder of {@code --local-dir}, in the worker that has it. Its file {@code
 * .shardsort/identity.json} is a stored format: members may only be added.
 */
public final class LocalFolder implements AutoCloseable {
  private static final int FORMAT_VERSION = 1;
  private static final int MAX_IDENTITY_BYTES = 1 << 16;
  private static final int MAX_HOST_LENGTH = 40;

  private final Path root;
  private final Path own;
  private final FileChannel lock;
  private final String id;

  private LocalFolder(Path given) throws IOException {
    // Making it would turn a mistyped name, or a disk that is not mounted, into a worker with no
    // data.
    if (!Files.isDirectory(given)) {
      throw new IOException("there is no such folder; check the name, or make it first");
    }
    this.root = given.toRealPath();
    this.own = root.resolve(WorkerPath.OWN_FOLDER);
    if (Files.isSymbolicLink(own)) {
      throw new IOException("its " + WorkerPath.OWN_FOLDER + " is a link");
    }
    Files.createDirectories(own);
    this.lock = FileIo.lock(own.resolve("lock"), "another worker is using it");
    try {
      this.id = identity(own.resolve("identity.json"));
    } catch (IOException e) {
      lock.close();
      throw e;
    }
  }

  /** Makes its identity if need be, and keeps other workers out until it is closed. */
  public static LocalFolder open(Path folder) {
    try {
      return new LocalFolder(folder);
    } catch (IOException e) {
      throw SortException.io(SortException.Kind.USAGE, "cannot use --local-dir " + folder, e);
    }
  }

  public String id() {
    return id;
  }

  /** What it has at a path, in the order of the files' paths. That may be nothing. */
  public Listing list(WorkerPath path) {
    Path top = named(path);
    List<Listing.Entry> entries = new ArrayList<>();
    confine(top);
    if (Files.isDirectory(top)) {
      for (Path found : Inputs.filesIn(new Source.OfPath(nameOf(top), top), this::confine)) {
        entries.add(Files.isDirectory(found) ? partsIn(found) : entryOf(found));
      }
    } else if (Files.exists(top, NOFOLLOW_LINKS)) {
      entries.add(entryOf(top));
    }
    return new Listing(entries);
  }

  /** A file of a listing. Each read fails if the file has been changed, other than by appending. */
  public ByteSource open(SharedFile seen) {
    Source.OfPath source = sourceOf(named(new WorkerPath(seen.path())));
    InputFile file = InputFile.of(source);
    if (!file.isRegular()) {
      throw file.changed();
    }
    return new ByteSource() {
      @Override
      public long length() {
        return seen.length();
      }

      @Override
      public void read(long position, byte[] target, int offset, int length) {
        file.read(position, target, offset, length);
        if (!InputFile.of(source).isOrExtends(seen)) {
          throw file.changed();
        }
      }
    };
  }

  /** The paths of the files that are longer than they were. */
  public String[] grown(List<SharedFile> files) {
    return files.stream()
        .filter(file -> named(new WorkerPath(file.path())).toFile().length() > file.length())
        .map(SharedFile::path)
        .toArray(String[]::new);
  }

  @Override
  public void close() {
    FileIo.closeQuietly(lock);
  }

  /** Where a worker keeps what is no user's file. */
  Path ownFolder() {
    return own;
  }

  /** What a path really names. It need not exist. */
  Path resolve(WorkerPath path) {
    return confine(named(path));
  }

  private Path named(WorkerPath path) {
    try {
      return root.resolve(path.path());
    } catch (InvalidPathException e) {
      throw SortException.input(
          "worker "
              + id
              + " cannot name "
              + Printable.of(path.toString())
              + "; start it in a locale with UTF-8");
    }
  }

  private Path confine(Path path) {
    Path real;
    try {
      real = FileNames.withoutLinks(path);
    } catch (IOException e) {
      throw new Source.OfPath(nameOf(path), path).unreadable(e);
    }
    if (!real.startsWith(root) || real.startsWith(own)) {
      throw SortException.input(nameOf(path) + " leads out of that worker's --local-dir");
    }
    return real;
  }

  private Listing.Entry entryOf(Path file) {
    return new Listing.Entry(pathOf(file), null, List.of(describe(file)));
  }

  /** It lists one other file too, if there is any, so that {@link Listing#join} refuses it. */
  private Listing.Entry partsIn(Path folder) {
    confine(PartsFolder.outputOf(folder).orElse(folder).resolve(Manifest.FILE_NAME));
    PartsFolder found = PartsFolder.list(folder);
    return new Listing.Entry(
        pathOf(folder),
        PartsFolder.manifestOf(folder),
        Stream.concat(found.parts().stream(), found.otherFile().stream())
            .map(part -> describe(folder.resolve(part)))
            .toList());
  }

  private SharedFile describe(Path file) {
    Source.OfPath source = sourceOf(file);
    if (!FileNames.isText(file)) {
      throw source.unreadable(
          new IOException("its name is not text in that worker's locale; rename it"));
    }
    return InputFile.share(source, pathOf(file), id);
  }

  private Source.OfPath sourceOf(Path file) {
    return new Source.OfPath(nameOf(file), confine(file));
  }

  private String pathOf(Path file) {
    return root.relativize(file).toString().replace(File.separatorChar, '/');
  }

  private String nameOf(Path file) {
    return WorkerFile.nameOf(new SharedFile(pathOf(file), 0, "", id));
  }

  /**
   * A damaged identity is never replaced, since the cluster would go on waiting for the old one.
   */
  private static String identity(Path file) throws IOException {
    if (!Files.exists(file, NOFOLLOW_LINKS)) {
      String id = hostName() + "-" + HexFormat.of().toHexDigits(new SecureRandom().nextInt());
      FileIo.replaceDurably(
          file,
          Json.write(new TreeMap<>(Map.of("formatVersion", FORMAT_VERSION, "id", id)))
              .getBytes(UTF_8));
    }
    try (InputStream in = Files.newInputStream(file)) {
      JsonObject json = Json.read(new String(in.readNBytes(MAX_IDENTITY_BYTES), UTF_8));
      json.checkFormatVersion(FORMAT_VERSION);
      if (!Manifest.isWorker(json.text("id"))) {
        throw SortException.usage("an id is up to 64 letters, digits, dots and hyphens");
      }
      return json.text("id");
    } catch (SortException e) {
      throw new IOException(file + ": " + e.getMessage(), e);
    }
  }

  /** Java's own way would ask a name server. */
  private static String hostName() {
    String name;
    try {
      name = Files.readString(Path.of("/proc/sys/kernel/hostname"));
    } catch (IOException notLinux) {
      name = Objects.requireNonNullElse(System.getenv("COMPUTERNAME"), "");
    }
    name = name.replaceAll("(?s)\\..*|[^A-Za-z0-9-]", "").replaceFirst("^-+", "");
    return name.isEmpty() ? "worker" : name.substring(0, Math.min(name.length(), MAX_HOST_LENGTH));
  }
}
