package dev.shardsort.coordinator.state;

import dev.shardsort.SortException;
import dev.shardsort.support.bytes.FileIo;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The folder of {@code --state-dir}: a lock, and a {@link JobFolder} for each job under {@code
 * jobs}. It may also hold other people's files, which are never changed.
 */
public final class StateDirectory implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(StateDirectory.class);

  private final Path root;
  private final Path jobs;
  private final Runnable afterWrite;
  private final FileChannel lock;
  private volatile boolean handedOver;

  /** One change to the disk. */
  @FunctionalInterface
  interface Change {
    void run() throws IOException;
  }

  /** Makes it if need be. {@code afterWrite} lets a test see each state that a kill could leave. */
  public StateDirectory(Path root, Runnable afterWrite) {
    this.root = root;
    this.jobs = root.resolve("jobs");
    this.afterWrite = afterWrite;
    try {
      Files.createDirectories(jobs, FileIo.permissions(root, "rwx------"));
      FileIo.sync(root);
      this.lock = FileIo.lock(root.resolve("lock"), "another coordinator is using it");
    } catch (IOException e) {
      throw unusable(e);
    }
  }

  /** The job folders that earlier processes have left. Links are passed over. */
  public List<JobFolder> folders() {
    try (Stream<Path> entries = Files.list(jobs)) {
      return entries
          .filter(path -> Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS))
          .map(path -> new JobFolder(this, path))
          .toList();
    } catch (IOException e) {
      throw unusable(e);
    }
  }

  public JobFolder folder(String id) {
    return new JobFolder(this, jobs.resolve(id));
  }

  /** Holds the record of the workers that have folders, in the form of a job's. */
  public JobFolder knownWorkers() {
    return new JobFolder(this, root.resolve("known-workers"));
  }

  /** From now on nothing is removed, since jobs end only because this process does. */
  public void handOver() {
    handedOver = true;
  }

  @Override
  public void close() {
    handOver();
    FileIo.closeQuietly(lock);
  }

  boolean isHandedOver() {
    return handedOver;
  }

  void write(Change change) {
    try {
      change.run();
    } catch (IOException e) {
      throw SortException.io(
          SortException.Kind.OUTPUT, "the coordinator cannot write in its --state-dir " + root, e);
    }
    afterWrite.run();
  }

  /** Removes a file or an empty folder, but no link, since a coordinator makes none. */
  void delete(Path path) {
    try {
      if (!handedOver && !Files.isSymbolicLink(path) && Files.deleteIfExists(path)) {
        afterWrite.run();
      }
    } catch (IOException e) {
      LOG.warn("Cannot remove {}: {}", path, SortException.reason(e));
    }
  }

  /** A new file that only its owner can open. Whatever is linked to the name stays as it is. */
  static FileChannel create(Path path) throws IOException {
    Files.deleteIfExists(path);
    return FileChannel.open(
        path,
        Set.of(StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE),
        FileIo.ownerOnly(path));
  }

  private SortException unusable(IOException cause) {
    return SortException.io(SortException.Kind.USAGE, "cannot use --state-dir " + root, cause);
  }
}
