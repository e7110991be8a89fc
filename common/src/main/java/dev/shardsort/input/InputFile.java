package dev.shardsort.input;

import dev.shardsort.SortException;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.bytes.FileIo;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;

/** A regular file that is read in place. It is opened for each read, so it holds no descriptor. */
public final class InputFile implements ByteSource {
  /** The JDK reads through a native buffer as large as the request; this much stays in cache. */
  private static final int READ_BYTES = 1 << 18;

  /** Files of the kernel, as in /proc and /sys, claim up to this size whatever they hold. */
  private static final int UNTRUSTED_SIZE_BYTES = 4096;

  private final Source.OfPath source;
  private final BasicFileAttributes seen;

  private InputFile(Source.OfPath source, BasicFileAttributes seen) {
    this.source = source;
    this.seen = seen;
  }

  /** Looks at what a path names now, and refuses what cannot be read at all. */
  public static InputFile of(Source.OfPath source) {
    Path path = source.path();
    try {
      BasicFileAttributes attributes = Files.readAttributes(path, BasicFileAttributes.class);
      if (attributes.isDirectory()) {
        throw new IOException("Is a directory");
      }
      if (!Files.isReadable(path)) {
        throw new AccessDeniedException(source.name());
      }
      return new InputFile(source, attributes);
    } catch (IOException e) {
      throw source.unreadable(e);
    }
  }

  public String name() {
    return source.name();
  }

  public long modifiedMillis() {
    return seen.lastModifiedTime().toMillis();
  }

  public Path path() {
    return source.path();
  }

  boolean isRegular() {
    return seen.isRegularFile();
  }

  /** Whether its size can be believed, so that it can be read in place. */
  boolean hasTrueSize() {
    return seen.isRegularFile() && seen.size() > UNTRUSTED_SIZE_BYTES;
  }

  @Override
  public long length() {
    return seen.size();
  }

  @Override
  public void read(long position, byte[] target, int offset, int length) {
    try (FileChannel channel = FileChannel.open(path())) {
      for (int done = 0; done < length; ) {
        int part = Math.min(READ_BYTES, length - done);
        ByteBuffer buffer = ByteBuffer.wrap(target, offset + done, part);
        FileIo.read(channel, buffer, position + done);
        if (buffer.hasRemaining()) {
          throw changed();
        }
        done += part;
      }
    } catch (IOException e) {
      throw source.unreadable(e);
    }
  }

  /** Fails if the file has been written or replaced since it was first looked at. */
  void checkUnchanged() {
    BasicFileAttributes now = of(source).seen;
    if (now.size() != seen.size()
        || !now.lastModifiedTime().equals(seen.lastModifiedTime())
        || !Objects.equals(now.fileKey(), seen.fileKey())) {
      throw changed();
    }
  }

  private SortException changed() {
    return new SortException(
        SortException.Kind.INPUT,
        source.name() + " changed while it was being sorted; sort a copy, or pipe it in");
  }
}
