package dev.shardsort.tools.generate;

import dev.shardsort.SortException;
import dev.shardsort.support.bytes.ByteSink;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.LongConsumer;

/**
 * The kinds of test data. Equal kinds and seeds give equal bytes, and a shorter run is a prefix of
 * a longer one.
 */
public enum DataKind {
  /** The Sort Benchmark's binary records: 100 bytes, the first 10 the key. */
  GENSORT,
  /** The Sort Benchmark's printable records: 100 bytes with CR LF, the first 10 the key. */
  GENSORT_ASCII,
  /** The paper's keys: 32 random bytes, with no separator. */
  PAPER,
  /** Lines of 100 bytes that start with 10 random printable characters. */
  TERA,
  /** Log lines that start with a time within one month. */
  LOGS,
  /** URLs, which share long prefixes. */
  URLS,
  /** One word a line, by Zipf's law, so most lines are duplicates. */
  WORDS,
  /** Tab-separated id, city, amount and note, with no header. */
  TSV,
  /** A table as CSV, with quoted notes and a header that counts as no record. */
  CSV;

  private static final int PROGRESS_INTERVAL_RECORDS = 1 << 12;

  /**
   * Writes {@code records} records to {@code out} in large pieces, and does not finish it. For the
   * gensort kinds, seed 1 gives the published stream and any other starts further into it.
   *
   * @param made is told now and then how many records have been made
   * @throws IllegalArgumentException if {@code records} is negative
   */
  public void write(long records, long seed, ByteSink out, LongConsumer made) {
    write(0, records, seed, out, made);
  }

  /** How the names of its files end, where that tells their format. */
  public String ending() {
    return this == CSV || this == TSV ? "." + this : "";
  }

  /** What stands before the records. */
  public String header() {
    return this == CSV ? SyntheticRecords.CSV_HEADER : "";
  }

  /** The same, without the records before number {@code first}. Those are made too, and dropped. */
  public void write(long first, long records, long seed, ByteSink out, LongConsumer made) {
    if (records < 0) {
      throw new IllegalArgumentException("the number of records is negative: " + records);
    }
    RecordBuffer buffer = new RecordBuffer(out);
    RecordBuffer dropped = first == 0 ? buffer : new RecordBuffer((bytes, offset, length) -> {});
    Consumer<RecordBuffer> source = source(seed);
    buffer.putAscii(header());
    for (long index = 0; index < records; index++) {
      RecordBuffer target = index < first ? dropped : buffer;
      source.accept(target);
      target.endRecord();
      if ((index + 1) % PROGRESS_INTERVAL_RECORDS == 0) {
        made.accept(index + 1);
      }
    }
    buffer.flush();
    made.accept(records);
  }

  /** The kind of a name on the command line. */
  public static DataKind named(String name) {
    for (DataKind kind : values()) {
      if (kind.toString().equals(name)) {
        return kind;
      }
    }
    throw SortException.usage(
        "unknown kind '" + name + "'; expected one of " + Arrays.toString(values()));
  }

  /** What appends the next record. */
  private Consumer<RecordBuffer> source(long seed) {
    return switch (this) {
      case GENSORT -> new GensortRecords(seed)::appendBinary;
      case GENSORT_ASCII -> new GensortRecords(seed)::appendAscii;
      case PAPER -> new SyntheticRecords(seed)::appendPaperKey;
      case TERA -> new SyntheticRecords(seed)::appendTeraLine;
      case LOGS -> new SyntheticRecords(seed)::appendLogLine;
      case URLS -> new SyntheticRecords(seed)::appendUrlLine;
      case WORDS -> new SyntheticRecords(seed)::appendWordLine;
      case TSV -> new SyntheticRecords(seed)::appendTsvRow;
      case CSV -> new SyntheticRecords(seed)::appendCsvRow;
    };
  }

  /** Returns the name on the command line, such as {@code gensort-ascii}. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
