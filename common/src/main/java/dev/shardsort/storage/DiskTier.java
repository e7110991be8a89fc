package dev.shardsort.storage;

import dev.shardsort.SortException;
import dev.shardsort.compress.Zstandard;
import dev.shardsort.support.bytes.FileIo;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** Checksummed pages in one spill file, which is made when the first page arrives. */
final class DiskTier implements StorageTier {
  /** A stored page starts with its checksum and its length, negated if it is compressed. */
  static final int HEADER_BYTES = 2 * Integer.BYTES;

  private static final ThreadLocal<ByteBuffer> BUFFER =
      ThreadLocal.withInitial(() -> ByteBuffer.allocateDirect(SlotAllocator.MAX_BYTES));

  private final Path directory;
  private final SpillFile.Opener opener;
  private final boolean compress;
  private final SlotAllocator slots = new SlotAllocator(Long.MAX_VALUE);
  private final AtomicLong writtenBytes;
  private @Nullable SpillFile file;
  private boolean closed;

  DiskTier(Path directory, SpillFile.Opener opener, boolean compress, AtomicLong writtenBytes) {
    this.writtenBytes = writtenBytes;
    this.compress = compress;
    this.directory = directory;
    this.opener = opener;
  }

  @Override
  public long put(byte[] page, int offset, int length) {
    Optional<byte[]> packed =
        compress ? Zstandard.compressPage(page, offset, length) : Optional.empty();
    return packed.isPresent()
        ? store(packed.get(), 0, packed.get().length, -1)
        : store(page, offset, length, 1);
  }

  private long store(byte[] page, int offset, int length, int sign) {
    long slot = slots.take(HEADER_BYTES + length);
    ByteBuffer stored =
        BUFFER.get().clear().putInt(0).putInt(sign * length).put(page, offset, length);
    stored.putInt(0, checksum(stored, length, slot)).flip();
    try {
      file().write(stored, SlotAllocator.address(slot));
    } catch (IOException e) {
      throw failure("cannot write a temporary file", SortException.reason(e), e);
    }
    writtenBytes.addAndGet(HEADER_BYTES + length);
    return slot;
  }

  @Override
  public void read(long slot, int pageOffset, byte[] target, int offset, int length) {
    ByteBuffer stored = BUFFER.get().clear().limit(SlotAllocator.sizeBytes(slot));
    try {
      file().read(stored, SlotAllocator.address(slot));
    } catch (IOException e) {
      throw failure("cannot read a temporary file", SortException.reason(e), e);
    }
    int present = stored.position() - HEADER_BYTES;
    int signedLength = stored.getInt(Integer.BYTES);
    int storedLength = signedLength < 0 ? -signedLength : signedLength;
    if (storedLength < 1
        || storedLength > present
        || stored.getInt(0) != checksum(stored, storedLength, slot)) {
      throw failure("a temporary file is damaged", "wrong checksum", null);
    }
    if (signedLength > 0) {
      stored.get(HEADER_BYTES + pageOffset, target, offset, length);
    } else {
      byte[] packed = new byte[storedLength];
      stored.get(HEADER_BYTES, packed);
      System.arraycopy(
          Zstandard.decompressPage(packed, PageStore.PAGE_BYTES),
          pageOffset,
          target,
          offset,
          length);
    }
  }

  @Override
  public void free(long slot) {
    slots.release(slot);
  }

  @Override
  public synchronized void close() {
    closed = true;
    FileIo.closeQuietly(file);
  }

  /** The slot is part of the sum, so a sound page that lands in the wrong place is noticed. */
  private static int checksum(ByteBuffer stored, int length, long slot) {
    CRC32C crc = new CRC32C();
    crc.update(stored.slice(Integer.BYTES, Integer.BYTES + length));
    return (int) crc.getValue() ^ Long.hashCode(slot);
  }

  private synchronized SpillFile file() throws IOException {
    if (closed) {
      throw new SortException(SortException.Kind.CANCELLED, "the sort has ended");
    }
    if (file == null) {
      file = opener.open(directory);
    }
    return file;
  }

  private SortException failure(String what, String reason, @Nullable IOException cause) {
    return new SortException(
        SortException.Kind.STORAGE,
        what + " in " + directory + ": " + reason + PageStore.ADVICE,
        cause);
  }
}
