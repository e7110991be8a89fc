package dev.shardsort.location;

import dev.shardsort.input.SharedFile;
import dev.shardsort.input.Source;
import dev.shardsort.input.StoredFile;
import dev.shardsort.output.Destination;
import dev.shardsort.s3.S3Name;
import java.nio.file.Path;

/** A file or a folder, in a file system or in S3. Its text is its name. */
public sealed interface Location permits FileLocation, S3Location {
  /** What a name means, which is in S3 if it starts with {@code s3://}. */
  static Location of(String name) {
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
