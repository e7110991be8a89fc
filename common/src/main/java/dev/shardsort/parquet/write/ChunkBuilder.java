package dev.shardsort.parquet.write;

import dev.shardsort.parquet.format.Thrift;
import dev.shardsort.parquet.schema.ValueOrder;
import dev.shardsort.parquet.schema.ValueType;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.parquet.format.BoundaryOrder;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnIndex;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.OffsetIndex;
import org.apache.parquet.format.PageEncodingStats;
import org.apache.parquet.format.PageLocation;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.Statistics;
import org.apache.parquet.format.Type;
import org.jspecify.annotations.Nullable;

/**
 * Gathers the pages of one column chunk, and makes its metadata, its statistics and its page
 * indexes.
 */
final class ChunkBuilder {
  /** The page index has no more of a value than this. */
  private static final int INDEX_BYTES = 64;

  private final ParquetEncoding.OutputColumn output;
  private final ValueType type;
  private final ValueOrder order;
  private final List<PageSpool.Stored> pages = new ArrayList<>();
  private final List<Long> firstRows = new ArrayList<>();
  private final ColumnIndex index =
      new ColumnIndex(
          new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), BoundaryOrder.UNORDERED);
  private PageSpool.@Nullable Stored dictionary;
  private Bounds.@Nullable Range range;
  private Bounds.@Nullable Range lastIndexed;
  private boolean hasIndex;
  private boolean ascends = true;
  private boolean descends = true;
  private int pagesWithIds;
  private long rows;
  private long entries;
  private long nulls;
  private long nans;

  /** What a page has. Entries are its values and its nulls. */
  record Counts(int rows, int entries, int nulls) {}

  /**
   * A finished chunk, whose positions count from the start of its stretch. The column index may be
   * empty.
   */
  record Chunk(ColumnChunk metadata, byte[] columnIndex, OffsetIndex offsetIndex) {}

  ChunkBuilder(ParquetEncoding.OutputColumn output) {
    this.output = output;
    this.type = output.column().type();
    this.order = new ValueOrder(type);
    this.hasIndex = type.hasDefinedOrder();
  }

  boolean needsDictionary() {
    return pagesWithIds > 0 && dictionary == null;
  }

  void setDictionary(PageSpool.Stored page) {
    dictionary = page;
  }

  void addPage(PageSpool.Stored page, boolean hasIds, Counts counts, Bounds bounds) {
    pages.add(page);
    firstRows.add(rows);
    pagesWithIds += hasIds ? 1 : 0;
    rows += counts.rows;
    entries += counts.entries;
    nulls += counts.nulls;
    nans += bounds.nans();
    if (type.kind() == ValueType.Kind.FLOAT) {
      index.addToNan_counts(bounds.nans());
    }
    Optional<Bounds.Range> ofPage = bounds.take();
    ofPage.ifPresent(found -> range = range == null ? found : range.join(found, order));
    addToIndex(ofPage.flatMap(found -> found.shortened(type, INDEX_BYTES)), counts);
  }

  /** Makes its pages the next of the file. */
  Chunk place(PageSpool spool) {
    long start = spool.placedBytes();
    ColumnMetaData metadata =
        new ColumnMetaData()
            .setType(Type.findByValue(output.column().physicalType()))
            .setPath_in_schema(output.column().path())
            .setCodec(CompressionCodec.findByValue(output.codec().ordinal()))
            .setNum_values(entries)
            .setStatistics(statistics())
            .setEncodings(
                dictionary == null
                    ? List.of(Encoding.PLAIN, Encoding.RLE)
                    : List.of(Encoding.PLAIN, Encoding.RLE, Encoding.RLE_DICTIONARY));
    long uncompressedBytes = 0;
    if (dictionary != null) {
      metadata.setDictionary_page_offset(spool.place(dictionary));
      metadata.addToEncoding_stats(
          new PageEncodingStats(PageType.DICTIONARY_PAGE, Encoding.PLAIN, 1));
      metadata.addToEncoding_stats(
          new PageEncodingStats(PageType.DATA_PAGE, Encoding.RLE_DICTIONARY, pagesWithIds));
      uncompressedBytes = dictionary.uncompressedLength();
    }
    if (pagesWithIds < pages.size()) {
      metadata.addToEncoding_stats(
          new PageEncodingStats(PageType.DATA_PAGE, Encoding.PLAIN, pages.size() - pagesWithIds));
    }
    metadata.setData_page_offset(spool.placedBytes());
    OffsetIndex offsets = new OffsetIndex();
    for (int i = 0; i < pages.size(); i++) {
      offsets.addToPage_locations(
          new PageLocation(spool.place(pages.get(i)), pages.get(i).length(), firstRows.get(i)));
      uncompressedBytes += pages.get(i).uncompressedLength();
    }
    metadata
        .setTotal_compressed_size(spool.placedBytes() - start)
        .setTotal_uncompressed_size(uncompressedBytes);
    index.setBoundary_order(
        ascends
            ? BoundaryOrder.ASCENDING
            : descends ? BoundaryOrder.DESCENDING : BoundaryOrder.UNORDERED);
    return new Chunk(
        new ColumnChunk(0).setMeta_data(metadata),
        hasIndex ? Thrift.toBytes(index) : new byte[0],
        offsets);
  }

  /** A page that has values but no bounds, as one of NaNs has, cannot be in an index. */
  private void addToIndex(Optional<Bounds.Range> bounds, Counts counts) {
    hasIndex &= bounds.isPresent() || counts.nulls == counts.entries;
    index.addToNull_pages(bounds.isEmpty());
    index.addToNull_counts(counts.nulls);
    index.addToMin_values(ByteBuffer.wrap(bounds.map(Bounds.Range::min).orElse(new byte[0])));
    index.addToMax_values(ByteBuffer.wrap(bounds.map(Bounds.Range::max).orElse(new byte[0])));
    if (bounds.isPresent() && lastIndexed != null) {
      int ofMin = order.compare(bounds.get().min(), lastIndexed.min());
      int ofMax = order.compare(bounds.get().max(), lastIndexed.max());
      ascends &= ofMin >= 0 && ofMax >= 0;
      descends &= ofMin <= 0 && ofMax <= 0;
    }
    lastIndexed = bounds.orElse(lastIndexed);
  }

  private Statistics statistics() {
    Statistics statistics = new Statistics().setNull_count(nulls);
    if (type.kind() == ValueType.Kind.FLOAT) {
      statistics.setNan_count(nans);
    }
    Bounds.Range whole = range;
    Bounds.Range stated =
        whole == null ? null : whole.shortened(type, Bounds.MAX_BYTES).orElse(null);
    if (whole != null && stated != null) {
      statistics
          .setMin_value(stated.min())
          .setMax_value(stated.max())
          .setIs_min_value_exact(whole.min().length <= Bounds.MAX_BYTES)
          .setIs_max_value_exact(whole.max().length <= Bounds.MAX_BYTES);
      // Old readers know only these, and compare them as signed numbers.
      if (!type.isBytes() && type.kind() != ValueType.Kind.UNSIGNED) {
        statistics.setMin(stated.min()).setMax(stated.max());
      }
    }
    return statistics;
  }
}
