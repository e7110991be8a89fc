package dev.shardsort.manifest;

import dev.shardsort.prefetch.PrefetchedRange;
import dev.shardsort.prefetch.Prefetcher;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.concurrent.Cancellation;
import java.util.zip.CRC32C;

/**
 * One file of an output in parts.
 *
 * @param name its path within the output
 * @param records not counting the header or a footer
 * @param bytes the file's size
 * @param headerBytes how many of the file's first bytes are the header, compressed on their own
 * @param checksum the CRC-32C of the file
 */
public record Part(String name, long records, long bytes, long headerBytes, int checksum) {
  /** The checksum of a file's bytes. */
  public static int checksumOf(ByteSource file, Prefetcher prefetcher, Cancellation cancellation) {
    CRC32C crc = new CRC32C();
    try (PrefetchedRange content = prefetcher.open(file).expect(file.length())) {
      content.copyTo(cancellation.guard(crc::update));
    }
    return (int) crc.getValue();
  }

  /** This part under another name. */
  public Part named(String other) {
    return new Part(other, records, bytes, headerBytes, checksum);
  }
}
