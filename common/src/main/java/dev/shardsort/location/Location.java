package dev.shardsort.location;

import dev.shardsort.SortException;
import dev.shardsort.folders.WorkerDestination;
import dev.shardsort.folders.WorkerPath;
import dev.shardsort.folders.WorkerSource;
import dev.shardsort.input.SharedFile;
import dev.shardsort.input.Source;
import dev.shardsort.input.StoredFile;
import dev.shardsort.manifest.Manifest;
import dev.shardsort.output.Destination;
import dev.shardsort.s3.S3Name;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * A file or a folder, in a file system, in S3 or in the workers' own folders. Its text is its name.
 */
public sealed interface Location permits FileLocation, S3Location, WorkerLocation {
  /** Whether a name starts with {@code s3://} or {@code workers://}, and so is no file's. */
  static boolean hasScheme(String name) {
    return S3Name.matches(name) || WorkerPath.matches(name);
  }

  /** What a name means. */
  static Location of(String name) {
    if (WorkerPath.matches(name)) {
      return new WorkerLocation(WorkerPath.parse(name));
    }
    return S3Name.matches(name)
        ? new S3Location(S3Name.parse(name))
        : new FileLocation(Path.of(name));
  }

  /**
   * Whether writing the destination replaces what the source reads, or the folder that holds it.
   */
  static boolean replaces(Destination destination, Source source) {
    return destination instanceof Destination.InS3 object
        ? source.isObject(object.s3Name())
        : source.isFile(destination.file());
  }

  /** Refuses an output inside a folder that is an input, since a second run would read it too. */
  static void checkOutside(Destination destination, List<Source> named) {
    Optional<Path> file =
        destination
            .file()
            .map(Path::toAbsolutePath)
            .filter(path -> !Manifest.isMarker(String.valueOf(path.getFileName())));
    for (Source source : named) {
      boolean isInside =
          source instanceof Source.OfPath folder
              && Files.isDirectory(folder.path())
              && file.map(Path::getParent)
                  .filter(parent -> new Source.OfPath(parent).isFile(Optional.of(folder.path())))
                  .isPresent();
      if (source instanceof WorkerSource input && destination instanceof WorkerDestination output) {
        if (input.path().isWithin(output.path())) {
          throw destination.unwritable("it holds an input; give --output-dir another folder");
        }
        isInside = output.path().isReadWith(input.path());
      }
      if (isInside) {
        throw SortException.usage(
            destination.name()
                + " is inside the input "
                + source.name()
                + ", and would be read with it next time; write it elsewhere");
      }
    }
  }

  /** As an input, which messages call {@code name}. */
  Source source(String name);

  Destination destination();

  /** What another process has found here. It fails if this process finds something else. */
  StoredFile open(SharedFile seen);

  /** A text that changes when the file is replaced. */
  String version();

  /** Whether this is the other location, or lies in it, going by whole names. */
  boolean isWithin(Location folder);
}
