package dev.shardsort.output.parts;

import dev.shardsort.compress.Compression;
import dev.shardsort.manifest.Manifest;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import org.jspecify.annotations.Nullable;

/**
 * What the user asked of every part.
 *
 * @param maxBytes the most in each before compression, unless one record is larger
 */
public record PartOptions(long maxBytes, String suffix, @Nullable Compression compression) {
  public static PartOptions of(SortOptions options) {
    String suffix = options.get(Settings.PART_SUFFIX).orElse("");
    return new PartOptions(
        options.get(Settings.PART_SIZE).orElse(Long.MAX_VALUE),
        suffix,
        options.compressionOf(suffix).orElse(null));
  }

  /** If not, each bucket makes one part at most. */
  public boolean limitsSize() {
    return maxBytes != Long.MAX_VALUE;
  }

  public String nameOf(int number) {
    return Manifest.partName(number, suffix);
  }
}
