package dev.shardsort.input.detect;

import dev.shardsort.input.Source;
import dev.shardsort.options.Setting;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.support.bytes.CodeUnits;
import dev.shardsort.support.compress.BinaryFormats;
import dev.shardsort.support.compress.Compression;
import dev.shardsort.support.compress.WindowLimit;
import dev.shardsort.support.concurrent.ParallelLoop;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Opens a job's sources for a first look: decompressed, and checked to be text where they must be.
 */
record SourceOpener(
    SortOptions options,
    WindowLimit windowLimit,
    ParallelLoop threads,
    List<String> warnings,
    AtomicLong unpackedBytes) {
  SourceOpener(
      SortOptions options, WindowLimit windowLimit, ParallelLoop threads, List<String> warnings) {
    this(options, windowLimit, threads, warnings, new AtomicLong());
  }

  /** Whether rows have to be read before the sort, and not only a byte-order mark. */
  boolean needsRows() {
    return options.isTable()
        || options.has(Settings.HEADER)
        || options.has(Settings.COMMENT)
        || options.has(Settings.FOOTER);
  }

  PeekedSource open(Source source) {
    PeekedSource file =
        new PeekedSource(
            source,
            needsRows() ? FileStart.SAMPLE_BYTES : EncodingDetector.MARK_BYTES,
            (magic, stream) -> decompress(source.name(), magic, stream));
    if (options.isTable()) {
      BinaryFormats.checkTable(
          file.name(), file.prefix(), EncodingDetector.of(file, options, true));
    }
    // In UTF-16 even plain lines need a look: a last line gets CRLF if the others have it.
    boolean needsMore =
        !needsRows()
            && !options.has(Settings.RECORD_SIZE)
            && CodeUnits.of(EncodingDetector.of(file, options, false)) != CodeUnits.BYTES;
    return needsMore ? new PeekedSource(file, FileStart.SAMPLE_BYTES) : file;
  }

  private InputStream decompress(String name, byte[] magic, InputStream stream) throws IOException {
    if (options.isBinary()) {
      return stream;
    }
    Optional<Compression> named = Compression.ofName(name);
    Compression format = Compression.ofContent(magic).orElse(null);
    if (format == null) {
      if (named.isPresent() && magic.length > 0 && named.get().isCutOff(magic)) {
        throw new EOFException("the archive is cut off");
      }
      return stream;
    }
    if (format.isAlwaysRead() || options.isTable() || named.equals(Optional.of(format))) {
      InputStream content = format.decompressing(stream, magic, windowLimit, threads);
      return options.get(Settings.MAX_UNPACKED).map(most -> limited(content, most)).orElse(content);
    }
    warnings.add(
        name
            + " seems to be compressed with "
            + Setting.nameOf(format)
            + ", but its name does not say so, and it was sorted as it is; decompress it first, or use --encoding binary");
    return stream;
  }

  private InputStream limited(InputStream content, long maxBytes) {
    return new FilterInputStream(content) {
      @Override
      public int read(byte[] target, int offset, int length) throws IOException {
        int read = in.read(target, offset, length);
        if (unpackedBytes.addAndGet(Math.max(0, read)) > maxBytes) {
          throw new IOException(
              "it unpacks to more than the coordinator's --max-upload of " + maxBytes + " bytes");
        }
        return read;
      }
    };
  }
}
