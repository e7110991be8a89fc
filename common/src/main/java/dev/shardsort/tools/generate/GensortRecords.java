package dev.shardsort.tools.generate;

import java.math.BigInteger;
import java.util.HexFormat;

/**
 * The Sort Benchmark's records, as gensort 1.5 writes them. Seed s starts at record (s − 1)·2^64,
 * so seed 1 is the published stream and the runs of different seeds never overlap.
 */
final class GensortRecords {
  private static final int BLOCKS = 10;
  private static final int BLOCK_BYTES = 10;
  private static final int PRINTABLE_CHARACTERS = 95;
  private static final int FILLER_DIGITS = 13;
  private static final int FILLER_REPEATS = 4;
  private static final String HEX_DIGITS = "0123456789ABCDEF";
  private static final byte[] BLOCK_MASKS =
      HexFormat.of()
          .parseHex(
              "00000000000000000000"
                  + "F0E8E4E2E1D8D4D2D1CC"
                  + "CAC9C6C5C3B8B4B2B1AC"
                  + "AAA9A6A5A39C9A999695"
                  + "938E8D8B87787472716C"
                  + "6A696665635C5A595655"
                  + "534E4D4B473C3A393635"
                  + "332E2D2B271E1D1B170F"
                  + "C8C4C2C1989492918CE0"
                  + "170F332E2D2B271E1D1B");

  private final GensortRandom random;
  private final long numberHigh;
  private long numberLow;

  /** The current binary record's ten values. The next record drops the first and adds one. */
  private final byte[] blocks = new byte[BLOCKS * BLOCK_BYTES];

  GensortRecords(long seed) {
    numberHigh = seed - 1;
    random =
        new GensortRandom(new BigInteger(Long.toUnsignedString(numberHigh)).shiftLeft(Long.SIZE));
  }

  void appendBinary(RecordBuffer buffer) {
    int newBlocks = numberLow++ == 0 ? BLOCKS : 1;
    for (int i = 0; i < newBlocks; i++) {
      slideInBlock();
    }
    for (int i = 0; i < blocks.length; i++) {
      buffer.put(blocks[i] ^ BLOCK_MASKS[i]);
    }
  }

  void appendAscii(RecordBuffer buffer) {
    random.advance();
    putPrintable(buffer, random.high(), 8);
    putPrintable(buffer, random.low(), 2);
    buffer.putAscii("  ");
    putHex(buffer, numberHigh, 16, 1);
    putHex(buffer, numberLow++, 16, 1);
    buffer.putAscii("  ");
    putHex(buffer, random.low(), FILLER_DIGITS, FILLER_REPEATS);
    buffer.putAscii("\r\n");
  }

  private void slideInBlock() {
    random.advance();
    int last = blocks.length - BLOCK_BYTES;
    System.arraycopy(blocks, BLOCK_BYTES, blocks, 0, last);
    for (int i = 0; i < BLOCK_BYTES; i++) {
      long word = i < Long.BYTES ? random.high() : random.low();
      blocks[last + i] = (byte) (word >>> (Long.SIZE - Byte.SIZE * (i % Long.BYTES + 1)));
    }
  }

  private static void putPrintable(RecordBuffer buffer, long unsigned, int digits) {
    long rest = unsigned;
    for (int i = 0; i < digits; i++) {
      buffer.put(' ' + (int) Long.remainderUnsigned(rest, PRINTABLE_CHARACTERS));
      rest = Long.divideUnsigned(rest, PRINTABLE_CHARACTERS);
    }
  }

  private static void putHex(RecordBuffer buffer, long value, int digits, int repeats) {
    for (int shift = 4 * (digits - 1); shift >= 0; shift -= 4) {
      char digit = HEX_DIGITS.charAt((int) (value >>> shift) & 0xF);
      for (int i = 0; i < repeats; i++) {
        buffer.put(digit);
      }
    }
  }
}
