package dev.shardsort.input;

import dev.shardsort.SortException;
import dev.shardsort.s3.NoSuchObjectException;
import dev.shardsort.s3.ObjectVersion;
import dev.shardsort.s3.S3Objects;
import java.io.IOException;
import java.util.Optional;

/**
 * One version of an object in S3. Each read is a request, and fails if the object has been
 * replaced.
 */
public record InputObject(ObjectVersion version) implements StoredFile {
  @Override
  public String name() {
    return source().name();
  }

  @Override
  public long length() {
    return version.length();
  }

  @Override
  public void read(long position, byte[] target, int offset, int length) {
    try {
      if (length > 0) {
        S3Objects.read(version, position, target, offset, length);
      }
    } catch (NoSuchObjectException e) {
      throw changed();
    } catch (IOException e) {
      throw source().unreadable(e);
    }
  }

  @Override
  public boolean isDistant() {
    return true;
  }

  @Override
  public Optional<SharedFile> share() {
    return Optional.of(new SharedFile(version.name().toString(), length(), version.entityTag()));
  }

  @Override
  public boolean isUnchanged() {
    try {
      return S3Objects.find(version.name()).equals(Optional.of(version));
    } catch (IOException e) {
      throw source().unreadable(e);
    }
  }

  @Override
  public SortException changed() {
    return SortException.input(name() + " was replaced or deleted while it was being read");
  }

  private Source source() {
    return new Source.InS3(version.name());
  }
}
