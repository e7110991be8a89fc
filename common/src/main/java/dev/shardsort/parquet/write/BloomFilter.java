package dev.shardsort.parquet.write;

import dev.shardsort.parquet.format.Thrift;
import dev.shardsort.parquet.format.Words;
import dev.shardsort.parquet.schema.ValueType;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import net.jpountz.xxhash.XXHash64;
import net.jpountz.xxhash.XXHashFactory;
import org.apache.parquet.format.BloomFilterAlgorithm;
import org.apache.parquet.format.BloomFilterCompression;
import org.apache.parquet.format.BloomFilterHash;
import org.apache.parquet.format.BloomFilterHeader;
import org.apache.parquet.format.SplitBlockAlgorithm;
import org.apache.parquet.format.Uncompressed;
import org.apache.parquet.format.XxHash;

/** Parquet's split-block bloom filter, for one column chunk. */
final class BloomFilter {
  private static final XXHash64 HASH = XXHashFactory.safeInstance().hash64();

  /** The format's multipliers, one for each word of a block. */
  private static final int[] SALTS = {
    0x47b6137b, 0x44974d91, 0x8824ad5b, 0xa2b7289d, 0x705495c7, 0x2df1424b, 0x9efc4947, 0x5c6bfb31
  };

  private static final int BLOCK_BYTES = SALTS.length * Integer.BYTES;

  /** With this many bits for each value, about one search in a hundred is a false hit. */
  private static final int BITS_PER_VALUE = 11;

  private int[] words;
  private long added;

  /** For so many different values, as far as its size allows. */
  BloomFilter(long values, long maxBytes) {
    words =
        new int
            [Math.min(blocksFor(values), blocksFor(maxBytes * Byte.SIZE / BITS_PER_VALUE / 2))
                * SALTS.length];
  }

  void add(ValueBatch batch, ValueType type) {
    byte[] number = new byte[Long.BYTES];
    for (int i = 0; i < batch.count; i++) {
      if (type.isShort()) {
        Words.set(number, 0, batch.numbers[i]);
        add(number, 0, type.width());
      } else {
        add(batch.bytes, batch.starts[i], batch.lengths[i]);
      }
    }
  }

  void add(byte[] bytes, int from, int length) {
    long hash = HASH.hash(bytes, from, length, 0);
    int block = (int) (((hash >>> Integer.SIZE) * (words.length / SALTS.length)) >>> Integer.SIZE);
    for (int i = 0; i < SALTS.length; i++) {
      words[block * SALTS.length + i] |= 1 << (((int) hash * SALTS[i]) >>> 27);
    }
    added++;
  }

  /**
   * Its header and its bits. If it has had fewer values than it is for, neighbouring blocks are
   * joined first.
   */
  byte[] toBytes() {
    while (words.length / SALTS.length > blocksFor(added)) {
      int[] half = new int[words.length / 2];
      for (int i = 0; i < words.length; i++) {
        half[i / (2 * SALTS.length) * SALTS.length + i % SALTS.length] |= words[i];
      }
      words = half;
    }
    byte[] header =
        Thrift.toBytes(
            new BloomFilterHeader(
                words.length * Integer.BYTES,
                BloomFilterAlgorithm.BLOCK(new SplitBlockAlgorithm()),
                BloomFilterHash.XXHASH(new XxHash()),
                BloomFilterCompression.UNCOMPRESSED(new Uncompressed())));
    ByteBuffer all =
        ByteBuffer.allocate(header.length + words.length * Integer.BYTES)
            .order(ByteOrder.LITTLE_ENDIAN);
    all.put(header).asIntBuffer().put(words);
    return all.array();
  }

  /** Some readers accept only a power of two. */
  private static int blocksFor(long values) {
    long blocks =
        Math.min(values, Integer.MAX_VALUE) * BITS_PER_VALUE / Byte.SIZE / BLOCK_BYTES + 1;
    return (int) Long.highestOneBit(2 * blocks - 1);
  }
}
