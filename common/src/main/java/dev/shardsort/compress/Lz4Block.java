package dev.shardsort.compress;

import java.io.IOException;

/** LZ4's block format: sequences of literals, each but the last followed by a match. */
public final class Lz4Block {
  private static final int MIN_MATCH_BYTES = 4;

  /** Half a token with this value says that more bytes of the length follow. */
  private static final int LONG_LENGTH = 15;

  private final byte[] block;
  private final int blockEnd;
  private int next;

  private Lz4Block(byte[] block, int offset, int length) {
    this.block = block;
    this.next = offset;
    this.blockEnd = offset + length;
  }

  /**
   * Decompresses a block into the target between {@code from} and {@code to}, and returns where its
   * content ends. Matches may refer to bytes before {@code from}.
   */
  public static int decompress(
      byte[] block, int offset, int length, byte[] target, int from, int to) throws IOException {
    return new Lz4Block(block, offset, length).writeTo(target, from, to);
  }

  private int writeTo(byte[] target, int from, int to) throws IOException {
    int at = from;
    while (true) {
      int token = nextByte();
      int literals = length(token >> 4, to - at);
      check(literals <= blockEnd - next);
      System.arraycopy(block, next, target, at, literals);
      next += literals;
      at += literals;
      if (next == blockEnd) {
        return at;
      }
      int distance = nextByte() | nextByte() << Byte.SIZE;
      int source = at - distance;
      int end = at + MIN_MATCH_BYTES + length(token & LONG_LENGTH, to - at - MIN_MATCH_BYTES);
      if (distance == 0 || source < 0) {
        throw new IOException("or else it needs a dictionary, and 'lz4 -dc -D' can read it");
      }
      // A match that overlaps itself repeats, so each copy may be twice as long as the last.
      while (at < end) {
        int count = Math.min(at - source, end - at);
        System.arraycopy(target, source, target, at, count);
        at += count;
      }
    }
  }

  private int length(int inToken, int most) throws IOException {
    int length = inToken;
    for (int more = inToken == LONG_LENGTH ? 0xff : 0; more == 0xff && length <= most; ) {
      more = nextByte();
      length += more;
    }
    check(length <= most);
    return length;
  }

  private int nextByte() throws IOException {
    check(next < blockEnd);
    return block[next++] & 0xff;
  }

  private static void check(boolean holds) throws IOException {
    if (!holds) {
      throw new IOException("wrong length in a block");
    }
  }
}
