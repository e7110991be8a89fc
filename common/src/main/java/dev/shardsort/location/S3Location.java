package dev.shardsort.location;

import dev.shardsort.input.InputObject;
import dev.shardsort.input.SharedFile;
import dev.shardsort.input.Source;
import dev.shardsort.input.StoredFile;
import dev.shardsort.output.Destination;
import dev.shardsort.s3.ObjectVersion;
import dev.shardsort.s3.S3Name;
import dev.shardsort.s3.S3Objects;
import java.io.IOException;
import java.util.List;

/** An object or a prefix in S3, reached with this process's own credentials. */
public record S3Location(S3Name name) implements Location {
  /** Messages call each object by its own name. */
  @Override
  public Source source(String unused) {
    return new Source.InS3(name);
  }

  @Override
  public Destination destination() {
    return new Destination.InS3(name);
  }

  @Override
  public StoredFile open(SharedFile seen) {
    return new InputObject(new ObjectVersion(name, seen.length(), seen.version()));
  }

  @Override
  public String version() {
    try {
      return S3Objects.find(name).map(ObjectVersion::entityTag).orElse("none");
    } catch (IOException e) {
      throw destination().unwritable(e);
    }
  }

  /** Some servers take keys for paths, so one that could climb is within nothing. */
  @Override
  public boolean isWithin(Location folder) {
    return folder instanceof S3Location other
        && name.isWithin(other.name)
        && !List.of(name.key().split("[/\\\\]")).contains("..");
  }

  @Override
  public String toString() {
    return name.toString();
  }
}
