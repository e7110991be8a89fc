package dev.shardsort.location;

import dev.shardsort.SortException;
import dev.shardsort.compress.BinaryFormats;
import dev.shardsort.input.JobSource;
import dev.shardsort.input.OpenInput;
import dev.shardsort.input.Source;
import dev.shardsort.input.detect.DetectedInput;
import dev.shardsort.input.detect.Guesses;
import dev.shardsort.input.flat.FlatInput;
import dev.shardsort.options.Format;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.parquet.ParquetInput;
import dev.shardsort.record.SortSpec;
import dev.shardsort.resources.JobResources;
import java.util.Arrays;
import java.util.List;

/**
 * Finds out what format a job's files have, and opens them. This is the only place that chooses a
 * kind of input.
 */
public final class InputFormats {
  private InputFormats() {}

  /**
   * The options, with the format that the first source shows where they name none. It may wait for
   * a pipe.
   */
  public static SortOptions resolve(SortOptions options, List<JobSource> sources) {
    SortOptions resolved =
        sources.isEmpty()
                || options.has(Settings.FORMAT)
                || options.isBinary()
                || options.has(Settings.RECORD_SIZE)
            ? options
            : detect(options, sources);
    if (!resolved.isParquet()) {
      if (options.has(Settings.ROW_GROUP_ROWS) || options.has(Settings.PARQUET_CODEC)) {
        throw SortException.usage(
            "--row-group-rows and --parquet-codec need an input that is Parquet; shardsort converts no formats");
      }
      return resolved;
    }
    SortSpec.check(resolved);
    // A stable sort gives what a merge would, and its row groups are read and written in parallel.
    resolved = resolved.without(Settings.MERGE);
    return options.writesParts() && options.get(Settings.PART_SUFFIX).orElse("").isEmpty()
        ? resolved.with(Settings.PART_SUFFIX, ".parquet")
        : resolved;
  }

  /**
   * {@code named} are the inputs as the user gave them, and {@code sources} the files that those
   * stand for.
   */
  public static OpenInput open(
      SortOptions resolved,
      List<Source> named,
      List<JobSource> sources,
      Guesses guesses,
      JobResources resources) {
    return resolved.isParquet()
        ? Parquet.open(resolved, named, sources, resources)
        : new FlatInput(resolved, sources, guesses, resources);
  }

  private static SortOptions detect(SortOptions options, List<JobSource> sources) {
    JobSource first = sources.get(0);
    // One program may write to all pipes of a merge in turn, so none can be waited for alone.
    boolean mayWait = !options.is(Settings.MERGE) || sources.size() == 1 || first.isRepeatable();
    // A stray file may come first in a folder of Parquet.
    if ((mayWait && isParquet(first, options))
        || (options.isTable()
            && sources.stream()
                .skip(1)
                .filter(each -> BinaryFormats.hasParquetName(each.name()) && each.isRepeatable())
                .limit(1)
                .anyMatch(each -> isParquet(each, options)))) {
      return options.with(Settings.FORMAT, Format.PARQUET);
    }
    // A shuffle names no column, so the name must say whether its input is a table.
    boolean mayBeTable =
        options.is(Settings.SHUFFLE) && !options.isTable() && !options.hasLineKeys();
    return mayBeTable
        ? DetectedInput.formatOfName(first.name())
            .map(format -> options.with(Settings.FORMAT, format))
            .orElse(options)
        : options;
  }

  private static boolean isParquet(JobSource source, SortOptions options) {
    // A slow pipe of text is not waited for beyond its first byte.
    return (source.isRepeatable() || Arrays.equals(source.start(1), new byte[] {'P'}))
        && BinaryFormats.isParquet(
            source.name(), source.start(BinaryFormats.PARQUET_BYTES), options.isTable());
  }

  /** A class of its own, so that no class of Parquet is loaded for another format. */
  private static final class Parquet {
    static OpenInput open(
        SortOptions options, List<Source> named, List<JobSource> sources, JobResources resources) {
      return new ParquetInput(options, named, sources, resources);
    }
  }
}
