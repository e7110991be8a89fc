package dev.shardsort.input;

import dev.shardsort.SortException;
import dev.shardsort.posix.FileNames;
import dev.shardsort.support.bytes.ByteSourceStream;
import dev.shardsort.support.bytes.FileIo;
import dev.shardsort.support.bytes.Proportion;
import java.io.ByteArrayInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import java.util.Optional;
import java.util.zip.CRC32;

/**
 * A regular file as it was at one moment, read in place. It is opened for each read, so it holds no
 * descriptor. Bytes that are appended later are not part of it.
 */
public final class InputFile implements StoredFile {
  /** The JDK reads through a native buffer as large as the request; this much stays in cache. */
  private static final int READ_BYTES = 1 << 18;

  /** Files of the kernel, as in /proc and /sys, claim up to this size whatever they hold. */
  private static final int UNTRUSTED_SIZE_BYTES = 4096;

  /** A fingerprint is of this many evenly spaced pieces, of which the last ends the file. */
  private static final int FINGERPRINT_PIECES = 16;

  private final Source.OfPath source;
  private final BasicFileAttributes seen;
  private int fingerprint;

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

  /** A file that keeps samples of its content, to tell later whether it was only appended to. */
  static InputFile watched(Source.OfPath source) {
    InputFile file = of(source);
    file.fingerprint = file.hasTrueSize() ? file.fingerprintOf(file.length()) : 0;
    return file;
  }

  @Override
  public String name() {
    return source.name();
  }

  @Override
  public Optional<SharedFile> share() {
    try {
      // The real path, since /dev/stdin, for one, is another file in each process.
      return Optional.of(path().toRealPath())
          .filter(FileNames::isText)
          .map(real -> new SharedFile(real.toString(), length(), version()));
    } catch (IOException e) {
      throw source.unreadable(e);
    }
  }

  /** A regular file of any size in a worker's folder, where it has this path. */
  public static SharedFile share(Source.OfPath source, String path, String folder) {
    InputFile file = of(source);
    if (!file.isRegular()) {
      throw source.unreadable(new IOException("it is not a regular file"));
    }
    file.fingerprint = file.fingerprintOf(file.length());
    return new SharedFile(path, file.length(), file.version(), folder);
  }

  /** Whether this is the file that another process shared, or that file grown longer. */
  public boolean isOrExtends(SharedFile shared) {
    return length() == shared.length()
        ? shared.version().startsWith(modifiedMillis() + " ")
        : length() > shared.length()
            && shared.version().endsWith(" " + fingerprintOf(shared.length()));
  }

  public boolean isRegular() {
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
      for (int done = 0; done < length; done += READ_BYTES) {
        readFully(
            channel,
            ByteBuffer.wrap(target, offset + done, Math.min(READ_BYTES, length - done)),
            position + done);
      }
    } catch (IOException e) {
      throw source.unreadable(e);
    }
  }

  /**
   * Its bytes from the start. A regular file's stream holds no descriptor, and a pipe's may block.
   */
  InputStream open() throws IOException {
    if (hasTrueSize()) {
      return new ByteSourceStream(this);
    }
    InputStream stream =
        new FilterInputStream(Files.newInputStream(path())) {
          /** The JDK would ask for the position, which a pipe does not have. */
          @Override
          public int available() {
            return 0;
          }
        };
    if (!isRegular()) {
      return stream;
    }
    byte[] start = stream.readNBytes(UNTRUSTED_SIZE_BYTES + 1);
    if (start.length > UNTRUSTED_SIZE_BYTES) {
      return new SequenceInputStream(new ByteArrayInputStream(start), stream);
    }
    stream.close();
    return new ByteArrayInputStream(start);
  }

  /** Whether a {@link #watched} file has been appended to. It fails on any other change. */
  @Override
  public boolean hasGrown() {
    if (!hasTrueSize()) {
      // A small file was read at once, so only a torn last line is to be feared.
      boolean believable = isRegular() && length() > 0 && length() < UNTRUSTED_SIZE_BYTES;
      return believable && path().toFile().length() > length();
    }
    if (isUnchanged()) {
      return false;
    }
    InputFile now = of(source);
    if (!Objects.equals(now.seen.fileKey(), seen.fileKey())
        || now.length() <= length()
        || now.fingerprintOf(length()) != fingerprint) {
      throw changed();
    }
    return true;
  }

  @Override
  public boolean isUnchanged() {
    BasicFileAttributes now = of(source).seen;
    return now.size() == seen.size()
        && now.lastModifiedTime().equals(seen.lastModifiedTime())
        && Objects.equals(now.fileKey(), seen.fileKey());
  }

  @Override
  public SortException changed() {
    return SortException.input(
        source.name() + " changed while it was being sorted; sort a copy, or pipe it in");
  }

  private Path path() {
    return source.path();
  }

  private String version() {
    return modifiedMillis() + " " + fingerprint;
  }

  private long modifiedMillis() {
    return seen.lastModifiedTime().toMillis();
  }

  private int fingerprintOf(long length) {
    CRC32 crc = new CRC32();
    ByteBuffer piece = ByteBuffer.allocate((int) Math.min(length, UNTRUSTED_SIZE_BYTES));
    try (FileChannel channel = FileChannel.open(path())) {
      for (int i = 0; i < FINGERPRINT_PIECES; i++) {
        readFully(
            channel,
            piece.clear(),
            Proportion.of(length - piece.capacity(), i, FINGERPRINT_PIECES - 1));
        crc.update(piece.flip());
      }
    } catch (IOException e) {
      throw source.unreadable(e);
    }
    return (int) crc.getValue();
  }

  private void readFully(FileChannel channel, ByteBuffer buffer, long position) throws IOException {
    FileIo.read(channel, buffer, position);
    if (buffer.hasRemaining()) {
      throw changed();
    }
  }
}
