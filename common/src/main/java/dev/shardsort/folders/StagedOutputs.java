package dev.shardsort.folders;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.shardsort.manifest.Manifest;
import dev.shardsort.manifest.Part;
import dev.shardsort.output.Destination;
import dev.shardsort.output.disk.FileSink;
import dev.shardsort.output.disk.PartTree;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.FileIo;
import dev.shardsort.support.text.Printable;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * One worker's side of the outputs that are being written. Each has a hidden folder, whose files
 * say how far it has come, so every step can be taken again after a crash. They are a stored
 * format.
 */
public final class StagedOutputs {
  private static final Pattern ID = Pattern.compile("[0-9a-f]{16}");

  /** The output's path. */
  private static final String PATH = "path";

  /**
   * The folder of the parts as they were written, and that of the parts under their final names.
   */
  private static final String WRITTEN = "written";

  private static final String ARRANGED = "arranged";

  /** The workers of the commit, a line each. Renaming it to the second name decides the commit. */
  private static final String PREPARED = "prepared";

  private static final String COMMITTED = "committed";

  private final LocalFolder folder;
  private final Path outputs;

  /** The parts of any other output may have been in memory when this machine stopped. */
  private final Set<String> begunHere = new HashSet<>();

  public StagedOutputs(LocalFolder folder) {
    this.folder = folder;
    this.outputs = folder.ownFolder().resolve("outputs");
  }

  /** An interrupted output of the same path is given up, so that it can never replace this one. */
  public synchronized void begin(String id, WorkerPath path) {
    try {
      Path target = checkTarget(path);
      for (FolderCall.Unfinished other : unfinished()) {
        if (!other.output().equals(id) && other.path().overlaps(path)) {
          drop(other.output());
        }
      }
      Files.createDirectories(staging(id).resolve(WRITTEN));
      Path existing = target;
      while (!Files.exists(existing)) {
        existing = requireNonNull(existing.getParent());
      }
      if (!Files.isWritable(existing)
          || !Files.getFileStore(existing).equals(Files.getFileStore(outputs))) {
        throw new IOException(
            Files.isWritable(existing)
                ? "it is on another file system than the --local-dir"
                : "Permission denied");
      }
      FileIo.replaceDurably(staging(id).resolve(PATH), path.path().getBytes(UTF_8));
      begunHere.add(id);
    } catch (IOException e) {
      throw named(path.toString()).unwritable(e);
    }
  }

  /** Takes the bytes of a part from a position on. */
  public ByteSink write(String id, String part, long position) {
    return FileSink.open(written(id, part), StandardOpenOption.CREATE, position, named("a part"));
  }

  /** Whether the output has been begun, and not dropped. */
  public boolean has(String id) {
    return Files.isDirectory(staging(id));
  }

  public String[] listWritten(String id) {
    try {
      return PartTree.namesIn(staging(id).resolve(WRITTEN)).toArray(String[]::new);
    } catch (IOException e) {
      throw named("the output").unwritable(e);
    }
  }

  public synchronized void prepare(FolderCall.Prepare call) {
    Path staging = staging(call.output());
    if (!Files.exists(staging.resolve(PREPARED)) && !Files.exists(staging.resolve(COMMITTED))) {
      WorkerPath path = pathOf(staging);
      try {
        checkTarget(path);
        arrange(call, Files.createDirectories(staging.resolve(ARRANGED)));
        FileIo.replaceDurably(staging.resolve(Manifest.FILE_NAME), call.manifest().toBytes());
        FileIo.replaceDurably(
            staging.resolve(PREPARED), String.join("\n", call.workers()).getBytes(UTF_8));
      } catch (IOException e) {
        throw named(path.toString()).unwritable(e);
      }
    }
  }

  /**
   * The earlier manifest goes last and the new one comes last, so each tells what is left to do.
   */
  public synchronized void publish(String id) {
    Path staging = staging(id);
    if (!Files.exists(staging.resolve(Manifest.FILE_NAME))) {
      return;
    }
    WorkerPath path = pathOf(staging);
    try {
      if (!Files.exists(staging.resolve(COMMITTED))) {
        Files.move(
            staging.resolve(PREPARED), staging.resolve(COMMITTED), StandardCopyOption.ATOMIC_MOVE);
        FileIo.sync(staging);
      }
      Path target = Files.createDirectories(folder.resolve(path));
      if (Files.exists(target.resolve(Manifest.FILE_NAME))) {
        List<String> earlier = new PartTree(target).earlierFiles();
        for (int i = earlier.size() - 1; i >= 0; i--) {
          FileIo.removeTree(target.resolve(earlier.get(i)));
        }
      }
      for (String name : PartTree.namesIn(staging.resolve(ARRANGED))) {
        Files.move(staging.resolve(ARRANGED).resolve(name), target.resolve(name));
      }
      Files.move(staging.resolve(Manifest.FILE_NAME), target.resolve(Manifest.FILE_NAME));
      FileIo.sync(target);
    } catch (IOException e) {
      throw named(path.toString()).unwritable(e);
    }
  }

  /** The folder is renamed first, so that a crash leaves no half of it that could be published. */
  public synchronized void drop(String id) {
    try {
      Path dropped = outputs.resolve("dropped");
      FileIo.removeTree(dropped);
      if (has(id)) {
        FileIo.removeTree(Files.move(staging(id), dropped));
      }
      begunHere.remove(id);
    } catch (IOException e) {
      throw named(outputs.toString()).unwritable(e);
    }
  }

  public synchronized FolderCall.Unfinished[] unfinished() {
    List<FolderCall.Unfinished> all = new ArrayList<>();
    try {
      for (String id : Files.isDirectory(outputs) ? PartTree.namesIn(outputs) : List.<String>of()) {
        Path staging = outputs.resolve(id);
        if (ID.matcher(id).matches() && Files.exists(staging.resolve(PATH))) {
          boolean isCommitted = Files.exists(staging.resolve(COMMITTED));
          Path workers = staging.resolve(isCommitted ? COMMITTED : PREPARED);
          all.add(
              new FolderCall.Unfinished(
                  id,
                  pathOf(staging),
                  Files.exists(workers) ? List.copyOf(Files.readAllLines(workers)) : List.of(),
                  isCommitted));
        }
      }
    } catch (IOException e) {
      throw named(outputs.toString()).unwritable(e);
    }
    return all.toArray(FolderCall.Unfinished[]::new);
  }

  private void arrange(FolderCall.Prepare call, Path arranged) throws IOException {
    PartTree files = new PartTree(arranged);
    Set<String> partitions = new HashSet<>();
    // A crash may have interrupted an earlier try.
    try (Stream<Path> made = Files.walk(arranged)) {
      made.forEach(
          each ->
              partitions.add(
                  arranged.relativize(each).toString().replace(File.separatorChar, '/')));
    }
    for (int i = 0; i < call.names().size(); i++) {
      Part part = call.manifest().parts().get(i);
      if (call.manifest().workers().get(i).equals(folder.id())) {
        if (!Files.exists(arranged.resolve(part.name()))) {
          files.adopt(written(call.output(), call.names().get(i)), part, partitions);
        }
        if (!begunHere.contains(call.output()) && !files.hasChecksum(part)) {
          throw new IOException("a part was damaged when the worker stopped");
        }
      }
    }
  }

  /** Refuses a folder that holds anything but an earlier output, or lies in one. */
  private Path checkTarget(WorkerPath path) throws IOException {
    Path target = folder.resolve(path);
    for (Path above = target.getParent();
        above != null && above.startsWith(requireNonNull(folder.ownFolder().getParent()));
        above = above.getParent()) {
      if (Files.exists(above.resolve(Manifest.FILE_NAME))) {
        throw new IOException("it lies in another output");
      }
    }
    if (Files.isDirectory(target)) {
      new PartTree(target).earlierFiles();
    } else if (Files.exists(target)) {
      throw new IOException("Not a directory");
    }
    return target;
  }

  private WorkerPath pathOf(Path staging) {
    try {
      return new WorkerPath(Files.readString(staging.resolve(PATH)));
    } catch (IOException e) {
      throw named("the output").unwritable(e);
    }
  }

  private Path written(String id, String part) {
    if (!Manifest.fileOf(part).matches("[a-z0-9-]+")) {
      throw new IllegalArgumentException("no part is written under that name");
    }
    return staging(id).resolve(WRITTEN).resolve(Manifest.fileOf(part));
  }

  private Path staging(String id) {
    if (!ID.matcher(id).matches()) {
      throw new IllegalArgumentException("no output has that id");
    }
    return outputs.resolve(id);
  }

  private Destination named(String what) {
    return () -> Printable.of(what) + " on worker " + folder.id();
  }
}
