package dev.shardsort.parquet.read;

import dev.shardsort.parquet.format.ChunkMetadata;
import dev.shardsort.parquet.format.PageInfo;
import dev.shardsort.parquet.format.ParquetException;
import dev.shardsort.parquet.schema.Column;
import dev.shardsort.resources.JobResources;
import dev.shardsort.support.bytes.ByteSource;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Walks the page headers of one column chunk. */
public final class PageCursor {
  /** Old writers left the header of a dictionary out of its chunk's size. */
  public static final int MISSING_BYTES = 100;

  private final ByteSource file;
  private final ChunkMetadata chunk;
  private final boolean isRepeated;
  private Place place;

  /**
   * Where a page starts, and what its chunk has before it.
   *
   * @param rows -1 if the headers do not tell
   */
  public record Place(long position, long values, long rows) {}

  /**
   * What the pages of some rows need.
   *
   * @param dictionaryBytes 0 if none of them has ids
   */
  public record Sizes(long dictionaryBytes, long pageBytes) {}

  /** The file ends with its pages. */
  public PageCursor(ByteSource file, ChunkMetadata chunk, Column column, @Nullable Place start) {
    this.file = file;
    this.chunk = chunk;
    this.isRepeated = column.isRepeated();
    this.place = start != null ? start : new Place(chunk.from(), 0, 0);
  }

  /** The values of a chunk's dictionary, if it has one within a size. */
  public static Optional<List<byte[]>> dictionaryOf(
      ByteSource file, ChunkMetadata chunk, Column column, long maxBytes, JobResources resources) {
    PageInfo first = new PageCursor(file, chunk, column, null).first();
    if (first.kind() != PageInfo.Kind.DICTIONARY) {
      return Optional.of(List.of());
    }
    if (Math.max(first.uncompressedBytes(), first.storedBytes()) > maxBytes) {
      return Optional.empty();
    }
    return Optional.of(
        new PageLoader(file, new PageMemory(resources, Long.MAX_VALUE / 2))
            .loadDictionary(first, chunk.codec(), column.type())
            .all());
  }

  public Place place() {
    return place;
  }

  boolean hasNext() {
    return place.values < chunk.values();
  }

  PageInfo first() {
    return headerAt(chunk.from());
  }

  PageInfo next() {
    PageInfo page = headerAt(place.position);
    place = after(place, page);
    return page;
  }

  /**
   * Whether the headers tell where each of a row group's rows starts. Those of version 1 do not for
   * a column with repetition, and in those of version 2 Arrow once gave the values for the rows.
   */
  public boolean tellsRows(long rows) {
    Place next = place;
    while (isRepeated && next.values < chunk.values() && next.rows >= 0) {
      next = after(next, headerAt(next.position));
    }
    return !isRepeated || next.rows == rows;
  }

  /** Passes the pages that end before a row. The headers must {@link #tellsRows tell} the rows. */
  public void skipTo(long row) {
    while (hasNext() && place.rows < row) {
      Place next = after(place, headerAt(place.position));
      if (next.rows > row) {
        return;
      }
      place = next;
    }
  }

  /** Reads the headers from here to a row or to a damaged one, and stays here. */
  public Sizes sizesUpTo(long row) {
    Place start = place;
    long dictionaryBytes = 0;
    long pageBytes = 0;
    try {
      while (hasNext() && place.rows < row) {
        PageInfo page = next();
        if (dictionaryBytes == 0
            && page.isData()
            && ValueDecoders.usesDictionary(page.encoding())) {
          dictionaryBytes = Math.max(1, first().uncompressedBytes());
        }
        pageBytes = Math.max(pageBytes, page.isData() ? page.uncompressedBytes() : 0);
      }
    } catch (ParquetException damaged) {
      // The reader that comes to this page can name its column and its row.
    }
    place = start;
    return new Sizes(dictionaryBytes, pageBytes);
  }

  private PageInfo headerAt(long position) {
    ParquetException.check(
        position < chunk.to() + MISSING_BYTES && position < file.length(),
        "a column has fewer values than it claims");
    return PageInfo.read(file, position, Math.min(file.length(), chunk.to() + MISSING_BYTES));
  }

  private Place after(Place start, PageInfo page) {
    long values = page.isData() ? page.values() : 0;
    long rows = isRepeated && values > 0 ? page.rows() : values;
    ParquetException.check(
        values <= chunk.values() - start.values, "a column has more values than it claims");
    return new Place(
        page.end(), start.values + values, rows < 0 || start.rows < 0 ? -1 : start.rows + rows);
  }
}
