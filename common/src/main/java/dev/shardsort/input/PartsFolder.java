package dev.shardsort.input;

import static java.util.Objects.requireNonNull;

import dev.shardsort.SortException;
import dev.shardsort.manifest.Manifest;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What a folder of parts on a file system holds, by the paths within it.
 *
 * @param parts what is named as parts are, in order
 * @param otherFile the first file or link that is neither named so nor a marker
 */
public record PartsFolder(List<String> parts, Optional<String> otherFile) {
  public static PartsFolder list(Path folder) {
    return list(folder, Integer.MAX_VALUE);
  }

  /**
   * Whether a path is a folder of parts. It fails for one that has parts, and neither a manifest
   * nor another program's mark of success.
   */
  static boolean isOutput(Path path) {
    if (!Files.isDirectory(path)) {
      return false;
    }
    boolean complete = outputOf(path).isPresent();
    if (!complete && !list(path, 1).parts.isEmpty() && !Inputs.isFinishedExport(path)) {
      throw SortException.input(
          path
              + " has no "
              + Manifest.FILE_NAME
              + ", so parts may be missing; name the files to read them anyway");
    }
    return complete;
  }

  /** The output in parts that a folder is, or is a partition of. */
  public static Optional<Path> outputOf(Path folder) {
    return Inputs.markedFolder(folder, Manifest.FILE_NAME);
  }

  /** The parts of an output, or of one of its partitions. */
  public static Manifest manifestOf(Path folder) {
    Path output = outputOf(folder).orElse(folder);
    if (output.equals(folder)) {
      return Manifest.in(folder);
    }
    String partition =
        output
            .relativize(folder.toAbsolutePath().normalize())
            .toString()
            .replace(File.separatorChar, '/');
    Manifest within = Manifest.in(output).within(partition + "/");
    if (within.parts().isEmpty()) {
      throw SortException.input(
          folder + " is not in " + output.resolve(Manifest.FILE_NAME) + "; name the files to read");
    }
    return within;
  }

  private static PartsFolder list(Path folder, int depth) {
    Path top = folder.resolve(".");
    List<String> parts = new ArrayList<>();
    String other = null;
    try (Stream<Path> entries = Files.walk(top, depth)) {
      for (Path entry : (Iterable<Path>) entries::iterator) {
        String path = top.relativize(entry).toString().replace(File.separatorChar, '/');
        if (Manifest.isPartName(path)) {
          parts.add(path);
        } else if ((other == null || path.compareTo(other) < 0)
            && !Manifest.isMarker(path)
            && !Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS)) {
          other = path;
        }
      }
    } catch (IOException e) {
      throw new Source.OfPath(folder).unreadable(e);
    } catch (UncheckedIOException e) {
      throw new Source.OfPath(folder).unreadable(requireNonNull(e.getCause()));
    }
    parts.sort(null);
    return new PartsFolder(parts, Optional.ofNullable(other));
  }
}
