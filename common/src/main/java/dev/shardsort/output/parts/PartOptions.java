package dev.shardsort.output.parts;

import dev.shardsort.SortException;
import dev.shardsort.compress.Compression;
import dev.shardsort.manifest.Manifest;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import org.jspecify.annotations.Nullable;

/**
 * What the user asked of every part.
 *
 * @param maxBytes the most in each before compression, unless one record is larger
 * @param count how many there must be; 0 for any number
 * @param partitions whether they lie in a folder for each partition
 */
public record PartOptions(
    long maxBytes,
    int count,
    boolean partitions,
    String suffix,
    @Nullable Compression compression) {
  public static PartOptions of(SortOptions options) {
    String suffix = options.get(Settings.PART_SUFFIX).orElse("");
    return new PartOptions(
        options.get(Settings.PART_SIZE).orElse(Long.MAX_VALUE),
        options.get(Settings.PART_COUNT).orElse(0),
        options.has(Settings.PARTITION_BY),
        suffix,
        options.compressionOf(suffix).orElse(null));
  }

  /** Whether a bucket makes one part at most. */
  public boolean makesOnePartEach() {
    return !limitsSize() && count == 0 && !partitions;
  }

  public boolean limitsSize() {
    return maxBytes != Long.MAX_VALUE;
  }

  public String nameOf(int number) {
    return Manifest.partName(number, suffix);
  }

  /** The path in the output of a part that its writer has called so. */
  public String pathOf(String written, int number) {
    return Manifest.folderOf(written) + nameOf(number);
  }

  /** Refuses more parts than can be named. */
  public void checkCount(long parts) {
    int most = partitions ? Manifest.MAX_PARTITIONED_PARTS : Manifest.MAX_PARTS;
    if (parts > most) {
      throw SortException.usage(
          "there would be more than "
              + most
              + " parts; raise --part-size"
              + (partitions ? ", or make fewer partitions" : ""));
    }
  }
}
