package dev.shardsort.output;

import dev.shardsort.compress.Compression;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import java.util.Optional;

/**
 * What every part of one output is like.
 *
 * @param header what each starts with
 * @param maxBytes the most in each before compression, unless one record is larger
 */
public record PartFormat(byte[] header, long maxBytes, Optional<Compression> compression) {
  public static PartFormat of(SortOptions options, byte[] header) {
    return new PartFormat(
        header,
        options.get(Settings.PART_SIZE).orElse(Long.MAX_VALUE),
        options.compressionOf(options.get(Settings.PART_SUFFIX).orElse("")));
  }
}
