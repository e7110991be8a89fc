package dev.shardsort.compress;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.shardsort.memory.MemoryPool;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.bytes.ByteWriter;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.concurrent.ParallelLoop;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.zip.Deflater;

/**
 * A compression format. All allow members to be joined, which is how output is made in parallel.
 */
public enum Compression {
  /** Written as BGZF. */
  GZIP(16 * Bgzf.BLOCK_BYTES, ".gz", ".bgz"),
  ZSTD(1 << 20, ".zst"),
  XZ(4 << 20, ".xz"),
  /** A little under the format's largest block. */
  BZIP2(880_000, ".bz2"),
  LZ4(1 << 20, ".lz4");

  /** The bytes that it takes to recognise any format. */
  public static final int MAGIC_BYTES = 10;

  /** The tables of the encoder of xz. The others take a quarter of that at most. */
  private static final long XZ_TABLE_BYTES = 32L << 20;

  private final int memberBytes;
  private final List<String> endings;

  Compression(int memberBytes, String... endings) {
    this.memberBytes = memberBytes;
    this.endings = List.of(endings);
  }

  /** The format that a file's name claims. */
  public static Optional<Compression> ofName(String name) {
    String ending = name.substring(Math.max(0, name.lastIndexOf('.'))).toLowerCase(Locale.ROOT);
    for (Compression format : values()) {
      if (format.endings.contains(ending)) {
        return Optional.of(format);
      }
    }
    return Optional.empty();
  }

  /** A name without the ending of a compression format. */
  public static String withoutEnding(String name) {
    return ofName(name).isPresent() ? name.substring(0, name.lastIndexOf('.')) : name;
  }

  /** The format that a file's first bytes show. */
  public static Optional<Compression> ofContent(byte[] start) {
    String text = new String(start, 0, Math.min(start.length, MAGIC_BYTES), ISO_8859_1);
    int magic = ByteBuffer.wrap(Arrays.copyOf(start, Integer.BYTES)).getInt();
    if (magic >>> Short.SIZE == 0x1f8b && (start.length == 2 || start[2] == Deflater.DEFLATED)) {
      return Optional.of(GZIP);
    }
    // lz4 has the same skippable frames, but a reader goes by each member's own magic number.
    if (magic == 0x28b52ffd || isSkippableFrame(start)) {
      return Optional.of(ZSTD);
    }
    // bzip2's mark is plain text, so the mark of its first block or of its end must follow.
    if (text.startsWith("BZh")
        && (text.startsWith("1AY&SY", 4) || text.startsWith("\27rE8P\220", 4))) {
      return Optional.of(BZIP2);
    }
    return text.startsWith("\3757zXZ\0")
        ? Optional.of(XZ)
        : magic == 0x04224d18 || magic == 0x02214c18 ? Optional.of(LZ4) : Optional.empty();
  }

  static boolean isSkippableFrame(byte[] start) {
    return (ByteBuffer.wrap(Arrays.copyOf(start, Integer.BYTES)).getInt() & 0xf0ffffff)
        == 0x502a4d18;
  }

  /** What messages call it. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /**
   * Whether plain lines are decompressed by their content alone. Other formats also need the name.
   */
  public boolean isAlwaysRead() {
    return this == GZIP || this == ZSTD;
  }

  /** Whether a reader needs so little memory that every core may have one. */
  public boolean hasSmallWindow() {
    return this != ZSTD && this != XZ;
  }

  /** Whether these bytes, which show no format, are all that is left of a file of this one. */
  public boolean isCutOff(byte[] start) {
    String text = new String(start, ISO_8859_1);
    return switch (this) {
      case GZIP -> "\37".equals(text);
      case ZSTD -> "(\265/".startsWith(text) || isCutSkippableFrame(text);
      case XZ -> "\3757zXZ".startsWith(text);
      case BZIP2 ->
          start.length < MAGIC_BYTES && (text.startsWith("BZh") || "BZh".startsWith(text));
      case LZ4 -> "\4\"M".startsWith(text) || "\2!L".startsWith(text) || isCutSkippableFrame(text);
    };
  }

  private static boolean isCutSkippableFrame(String start) {
    return start.matches("[P-_](\\*M?)?");
  }

  /** How much of the output goes into one call of {@link #compress}. */
  public int memberBytes() {
    return memberBytes;
  }

  /**
   * Decompresses a run of members. One that is cut off or damaged throws; it never just ends.
   *
   * @param endsFile whether the run is the last of its file, which in BGZF must end with a mark
   */
  public InputStream decompressing(InputStream in, DecoderMemory memory, boolean endsFile) {
    return new ArchiveStream(this, in, memory, ParallelLoop.SEQUENTIAL, endsFile);
  }

  /**
   * Decompresses a file that starts with {@code magic}, on several threads if its members allow.
   */
  public InputStream decompressing(
      InputStream in, byte[] magic, DecoderMemory memory, ParallelLoop threads) {
    boolean parallel =
        threads.threads() > 1
            && ((this == ZSTD && !isSkippableFrame(magic))
                || (this == GZIP && BgzfMembers.mayStart(magic) && Libdeflate.isAvailable()));
    return new ArchiveStream(
        this, in, memory, threads.limitedTo(parallel ? ParallelDecoder.MAX_THREADS : 1), true);
  }

  Decoder newDecoder(PackedInput in, DecoderMemory memory) {
    return switch (this) {
      case GZIP -> new GzipDecoder(in, memory);
      case ZSTD -> new ZstdDecoder(in, memory);
      case XZ -> new Xz(in, memory);
      case BZIP2 -> new Bzip2(in, memory);
      case LZ4 -> new Lz4(in, memory);
    };
  }

  /**
   * Whole members. Every call makes an encoder, so the earlier ones' garbage may have to go first.
   */
  public byte[] compress(byte[] bytes, MemoryPool pool) {
    pool.collectBefore(encoderBytes());
    return compress(bytes);
  }

  /** Whole members. */
  public byte[] compress(byte[] bytes) {
    return switch (this) {
      case GZIP -> Bgzf.compress(bytes);
      case ZSTD -> Zstandard.compress(bytes);
      case XZ -> encode(bytes, Xz::encoder);
      case BZIP2 -> encode(bytes, Bzip2::encoder);
      case LZ4 -> encode(bytes, Lz4::encoder);
    };
  }

  /** A library that compresses as a stream. */
  private interface Encoder {
    OutputStream open(OutputStream member) throws IOException;
  }

  private static byte[] encode(byte[] bytes, Encoder encoder) {
    ByteArrayOutputStream member = new ByteArrayOutputStream();
    try (OutputStream out = encoder.open(member)) {
      out.write(bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return member.toByteArray();
  }

  /** The memory that one call of {@link #compress} takes, with its input and its result. */
  public long encoderBytes() {
    return 3L * memberBytes
        + (this == XZ ? XZ_TABLE_BYTES : this == BZIP2 ? XZ_TABLE_BYTES / 4 : 0);
  }

  /**
   * Compresses on the calling thread. Finishing it writes a last member, and leaves the sink open.
   */
  public ByteWriter compressing(ByteSink members, MemoryPool pool, Cancellation cancellation) {
    return new ByteWriter(
        (bytes, offset, length) -> {
          byte[] member;
          MemoryPool.Reservation memory = pool.await("compressing", encoderBytes(), cancellation);
          try (memory) {
            member = compress(Arrays.copyOfRange(bytes, offset, offset + length), pool);
          }
          members.write(member);
        },
        memberBytes);
  }

  /**
   * Where an archive can probably be cut into about so many runs of whole members, from 0 to its
   * length. A wrong place shows when the run before it proves cut off.
   */
  public long[] cut(ByteSource packed, int runs) {
    return this == GZIP ? BgzfMembers.cut(packed, runs) : new long[] {0, packed.length()};
  }

  /** What ends a file. An empty one needs an empty member, and BGZF always does. */
  public byte[] ending(boolean empty) {
    return empty || this == GZIP ? compress(new byte[0]) : new byte[0];
  }
}
