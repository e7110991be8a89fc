package dev.shardsort.tools.generate;

import java.util.List;
import java.util.SplittableRandom;

/**
 * The text shapes and the paper's keys. Published measurements depend on these exact bytes, so the
 * order of the random draws is part of the contract: even kinds without words draw the vocabulary.
 */
final class SyntheticRecords {
  static final String CSV_HEADER = "id,city,amount,note\n";

  private static final int VOCABULARY_WORDS = 200_000;
  private static final int PAPER_KEY_BYTES = 32;
  private static final List<String> LOG_LEVELS =
      List.of("INFO", "INFO", "INFO", "DEBUG", "WARN", "ERROR");
  private static final String LOG_MONTH = "2026-01-";
  private static final long LOG_DAYS = 30;
  private static final long SECOND_MILLIS = 1000;
  private static final long MINUTE_MILLIS = 60 * SECOND_MILLIS;
  private static final long HOUR_MILLIS = 60 * MINUTE_MILLIS;
  private static final long DAY_MILLIS = 24 * HOUR_MILLIS;

  private final SplittableRandom random;
  private final byte[][] vocabulary = new byte[VOCABULARY_WORDS][];
  private final byte[] paperKey = new byte[PAPER_KEY_BYTES];
  private final byte[] teraKey = new byte[10];
  private final byte[] teraFiller = new byte[89];
  private long nextRowId;

  SyntheticRecords(long seed) {
    random = new SplittableRandom(seed);
    for (int rank = 0; rank < vocabulary.length; rank++) {
      vocabulary[rank] = fill(new byte[3 + random.nextInt(9)], 'a', 26);
    }
  }

  void appendPaperKey(RecordBuffer buffer) {
    random.nextBytes(paperKey);
    buffer.put(paperKey);
  }

  void appendTeraLine(RecordBuffer buffer) {
    buffer.put(fill(teraKey, ' ', 95));
    buffer.put(fill(teraFiller, 'A', 16));
    buffer.put('\n');
  }

  void appendLogLine(RecordBuffer buffer) {
    putTime(buffer);
    buffer.put(' ');
    buffer.putAscii(LOG_LEVELS.get(random.nextInt(LOG_LEVELS.size())));
    buffer.put(' ');
    putWords(buffer, ' ', 7);
    buffer.put('\n');
  }

  void appendUrlLine(RecordBuffer buffer) {
    buffer.putAscii("https://www.");
    buffer.put(nextWord());
    buffer.putAscii(".example.org/catalog/");
    putWords(buffer, '/', 3);
    buffer.put('\n');
  }

  void appendWordLine(RecordBuffer buffer) {
    buffer.put(nextWord());
    buffer.put('\n');
  }

  void appendTsvRow(RecordBuffer buffer) {
    putIdCityAndAmount(buffer, '\t');
    putWords(buffer, ' ', 4);
    buffer.put('\n');
  }

  void appendCsvRow(RecordBuffer buffer) {
    putIdCityAndAmount(buffer, ',');
    buffer.put('"');
    putWords(buffer, ',', 4);
    buffer.putAscii("\"\n");
  }

  private void putIdCityAndAmount(RecordBuffer buffer, char separator) {
    buffer.putDecimal(nextRowId++);
    buffer.put(separator);
    buffer.put(nextWord());
    buffer.put(separator);
    buffer.putDecimal(random.nextInt(-100_000, 1_000_000));
    buffer.put('.');
    buffer.put('0' + random.nextInt(10));
    buffer.put('0' + random.nextInt(10));
    buffer.put(separator);
  }

  /** Writes a time as {@link java.time.Instant} does: a whole second has no fraction. */
  private void putTime(RecordBuffer buffer) {
    long millis = random.nextLong(LOG_DAYS * DAY_MILLIS);
    buffer.putAscii(LOG_MONTH);
    buffer.putDigits(1 + millis / DAY_MILLIS, 2);
    buffer.put('T');
    buffer.putDigits(millis % DAY_MILLIS / HOUR_MILLIS, 2);
    buffer.put(':');
    buffer.putDigits(millis % HOUR_MILLIS / MINUTE_MILLIS, 2);
    buffer.put(':');
    buffer.putDigits(millis % MINUTE_MILLIS / SECOND_MILLIS, 2);
    if (millis % SECOND_MILLIS != 0) {
      buffer.put('.');
      buffer.putDigits(millis % SECOND_MILLIS, 3);
    }
    buffer.put('Z');
  }

  private void putWords(RecordBuffer buffer, char separator, int count) {
    buffer.put(nextWord());
    for (int i = 1; i < count; i++) {
      buffer.put(separator);
      buffer.put(nextWord());
    }
  }

  /** A rank whose logarithm is uniform follows Zipf's law. */
  private byte[] nextWord() {
    return vocabulary[(int) Math.pow(VOCABULARY_WORDS, random.nextDouble()) - 1];
  }

  private byte[] fill(byte[] letters, char first, int alphabetSize) {
    for (int i = 0; i < letters.length; i++) {
      letters[i] = (byte) (first + random.nextInt(alphabetSize));
    }
    return letters;
  }
}
