package dev.shardsort.tools.generate;

import dev.shardsort.support.bytes.ByteSink;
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
    if (records < 0) {
      throw new IllegalArgumentException("the number of records is negative: " + records);
    }
    RecordBuffer buffer = new RecordBuffer(out);
    Consumer<RecordBuffer> source = source(seed);
    if (this == CSV) {
      buffer.putAscii(SyntheticRecords.CSV_HEADER);
    }
    for (long index = 0; index < records; index++) {
      source.accept(buffer);
      buffer.endRecord();
      if ((index + 1) % PROGRESS_INTERVAL_RECORDS == 0) {
        made.accept(index + 1);
      }
    }
    buffer.flush();
    made.accept(records);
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
