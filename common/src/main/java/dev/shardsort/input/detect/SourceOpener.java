package dev.shardsort.input.detect;

import dev.shardsort.compress.BinaryFormats;
import dev.shardsort.compress.Compression;
import dev.shardsort.compress.DecoderMemory;
import dev.shardsort.input.Source;
import dev.shardsort.memory.MemoryPool;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.support.bytes.CodeUnits;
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
    MemoryPool memory,
    ParallelLoop threads,
    List<String> warnings,
    AtomicLong unpackedBytes) {

  /** Whether rows have to be read before the sort, and not only a byte-order mark. */
  boolean needsRows() {
    return options.isTable()
        || options.groupsLines()
        || options.has(Settings.HEADER)
        || options.has(Settings.COMMENT)
        || options.has(Settings.FOOTER);
  }

  PeekedSource open(Source source) {
    PeekedSource file =
        new PeekedSource(
            source,
            needsRows() ? FileStart.SAMPLE_BYTES : BinaryFormats.SIGNATURE_BYTES,
            (magic, stream) -> decompress(source, magic, stream));
    if (options.isTable()) {
      BinaryFormats.checkTable(file.name(), file.prefix(), EncodingDetector.of(file, options));
    } else if (!options.isBinary() && !options.has(Settings.RECORD_SIZE)) {
      BinaryFormats.checkLines(file.name(), file.prefix(), EncodingDetector.of(file, options))
          .ifPresent(warnings::add);
    }
    // In UTF-16 even plain lines need a look: a last line gets CRLF if the others have it.
    boolean needsMore =
        !needsRows()
            && !options.has(Settings.RECORD_SIZE)
            && CodeUnits.of(EncodingDetector.of(file, options)) != CodeUnits.BYTES;
    return needsMore ? new PeekedSource(file, FileStart.SAMPLE_BYTES) : file;
  }

  private InputStream decompress(Source source, byte[] magic, InputStream stream)
      throws IOException {
    String name = source.name();
    if (options.isBinary()) {
      return stream;
    }
    Optional<Compression> named = Compression.ofName(name);
    Compression format = Compression.ofContent(magic).orElse(null);
    if (format == null) {
      if (named.isPresent()) {
        checkWithoutMagic(name, named.get(), magic);
      }
      return stream;
    }
    if (!format.isAlwaysRead() && !options.isTable() && !BinaryFormats.isArchiveName(name)) {
      return stream;
    }
    return limited(
        format.decompressing(stream, magic, new DecoderMemory(memory), threads),
        source.maxUnpackedBytes());
  }

  /** Text under such a name is refused too: it is often an error page from a failed download. */
  private void checkWithoutMagic(String name, Compression named, byte[] start) throws IOException {
    if (start.length == 0) {
      warnings.add(name + " has no bytes, but even an empty archive has some; it may be cut off");
    } else if (named.isCutOff(start)) {
      throw new EOFException("the " + named.label() + " data is cut off");
    } else {
      throw new IOException(
          "it is not "
              + named.label()
              + " data, though its name says so; rename it, or use --encoding binary to read it as it is");
    }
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
