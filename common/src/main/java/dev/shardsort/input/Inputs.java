package dev.shardsort.input;

import static java.util.Objects.requireNonNull;

import dev.shardsort.manifest.Manifest;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.resources.JobResources;
import dev.shardsort.support.text.Printable;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemLoopException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** Turns the inputs that a user has named into the files and objects that they stand for. */
public final class Inputs {
  public static final int MAX_FILES = 101_000;

  /** Hadoop and Spark write this when their parts are complete. */
  private static final String SUCCESS = "_SUCCESS";

  private Inputs() {}

  /** Under the name {@code sort} a folder stays what it is, which is an error. */
  public static List<Source> expand(
      List<Source> named, SortOptions options, JobResources resources) {
    List<Source> all = new ArrayList<>();
    for (Source source : named) {
      if (source instanceof Source.OfPath folder
          && !options.is(Settings.AS_SORT)
          && Files.isDirectory(folder.path())) {
        for (Path file : filesIn(folder)) {
          all.add(
              Source.of(
                  folder.name().replaceFirst("/*$", "/") + folder.path().relativize(file), file));
        }
      } else {
        all.addAll(source.expand(resources.prefetcher()));
      }
    }
    return ObjectListing.expand(all, resources.prefetcher());
  }

  /**
   * The files under a folder that are no markers, in the order of their paths. An output in parts
   * counts as one.
   */
  public static List<Path> filesIn(Source.OfPath folder) {
    List<Path> files = filesIn(folder, any -> {});
    if (files.isEmpty()) {
      throw folder.unreadable(
          new IOException("it has no files, other than markers whose names start with _ or a dot"));
    }
    return files;
  }

  /**
   * The same, but there may be none. {@code admit} may refuse a file or a folder, before it is
   * read.
   */
  public static List<Path> filesIn(Source.OfPath folder, Consumer<Path> admit) {
    List<Path> files = new ArrayList<>();
    try {
      Files.walkFileTree(
          folder.path(),
          Set.of(FileVisitOption.FOLLOW_LINKS),
          Integer.MAX_VALUE,
          new Walk(folder.path(), files, admit));
    } catch (FileSystemLoopException e) {
      throw folder.unreadable(
          new IOException("the link " + Printable.of(e.getFile()) + " leads back into it", e));
    } catch (IOException e) {
      throw folder.unreadable(e);
    }
    files.sort(null);
    return files;
  }

  /** Whether a folder that has files named like parts is another program's finished export. */
  static boolean isFinishedExport(Path folder) {
    return markedFolder(folder, SUCCESS).isPresent();
  }

  /**
   * The folder if it has a file of this name, or else one that has it and of which the folder is a
   * partition.
   */
  static Optional<Path> markedFolder(Path folder, String mark) {
    Path marked = folder;
    while (!Files.exists(marked.resolve(mark))) {
      Path whole = marked.toAbsolutePath().normalize();
      if (!String.valueOf(whole.getFileName()).contains("=")) {
        return Optional.empty();
      }
      marked = requireNonNull(whole.getParent());
    }
    return Optional.of(marked);
  }

  private static final class Walk extends SimpleFileVisitor<Path> {
    private final Path top;
    private final List<Path> files;

    private final Consumer<Path> admit;

    Walk(Path top, List<Path> files, Consumer<Path> admit) {
      this.admit = admit;
      this.top = top;
      this.files = files;
    }

    @Override
    public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) {
      if (isMarker(folder)) {
        return FileVisitResult.SKIP_SUBTREE;
      }
      admit.accept(folder);
      boolean isParts = PartsFolder.isOutput(folder);
      if (isParts) {
        files.add(folder);
      }
      return isParts ? FileVisitResult.SKIP_SUBTREE : FileVisitResult.CONTINUE;
    }

    @Override
    public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) throws IOException {
      if (!isMarker(file)) {
        admit.accept(file);
        if (!attributes.isRegularFile()) {
          throw new IOException(Printable.of(file.toString()) + " is not a regular file");
        }
        if (files.size() == MAX_FILES) {
          throw new IOException("it has more than " + MAX_FILES + " files");
        }
        files.add(file);
      }
      return FileVisitResult.CONTINUE;
    }

    @Override
    public FileVisitResult visitFileFailed(Path file, IOException failure) throws IOException {
      if (isMarker(file)) {
        return FileVisitResult.CONTINUE;
      }
      throw failure instanceof AccessDeniedException
          ? new IOException(Printable.of(file.toString()) + ": permission denied", failure)
          : failure;
    }

    private boolean isMarker(Path path) {
      return !path.equals(top) && Manifest.isMarker(String.valueOf(path.getFileName()));
    }
  }
}
