package dev.shardsort.bench;

import dev.shardsort.compress.BinaryFormats;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Sorts a table of taxi trips by zone and time. DuckDB writes it, and reads each output to check
 * it.
 */
final class ParquetScenario {
  private static final List<String> KEYS = List.of("pickup_zone", "pickup_at");
  private static final long USUAL_GROUP_ROWS = 122_880;

  /** Sixteen columns: numbers, times, decimals, and strings with few and with many values. */
  private static final String TRIPS =
      """
      WITH random AS (SELECT i, SHARES FROM range(ROWS) t(i)),
      trips AS (
        SELECT *, TIMESTAMP '2024-01-01' + to_seconds((u0 * 365 * 86400)::BIGINT) AS pickup,
          round(exp(0.7 + 0.9 * sqrt(-2 * ln(1 - u1)) * cos(2 * pi() * u2)), 2) AS miles
        FROM random)
      SELECT i AS trip_id,
        ['CMT', 'VeriFone', 'Curb', 'Myle'][1 + floor(u11 * 400)::INTEGER % 4] AS vendor,
        pickup AS pickup_at,
        pickup + to_seconds((60 + u3 * 3540)::BIGINT) AS dropoff_at,
        CASE WHEN u4 > 0.05 THEN ceil(u4 * 6)::INTEGER END AS passengers,
        miles AS distance,
        (floor(pow(266, u5)) * 101 % 265 + 1)::INTEGER AS pickup_zone,
        (floor(pow(266, u6)) * 101 % 265 + 1)::INTEGER AS dropoff_zone,
        -73.97 + 0.04 * sqrt(-2 * ln(1 - u7)) * cos(2 * pi() * u8) AS lon,
        40.75 + 0.03 * sqrt(-2 * ln(1 - u7)) * sin(2 * pi() * u8) AS lat,
        CASE WHEN u9 < 0.68 THEN 'card' WHEN u9 < 0.92 THEN 'cash' WHEN u9 < 0.95 THEN 'no charge'
          WHEN u9 < 0.97 THEN 'dispute' END AS payment,
        (3 + miles * 2.5)::DECIMAL(12, 2) AS fare,
        (u10 * 20)::DECIMAL(12, 2) AS tip,
        u11 < 0.1 AS shared,
        md5(u0::VARCHAR) AS ride_key,
        CASE WHEN u12 > 0.3 THEN concat_ws(' ', word(u12 * 7), word(u13), word(u14), word(u15)) END AS note
      FROM trips""";

  /** One of 2,000 words of three to nine letters. */
  private static final String WORD =
      """
      CREATE MACRO word(u) AS translate(
        left(md5((floor(u * 2000) % 2000)::VARCHAR), 3 + (floor(u * 2000) % 2000 % 7)::INTEGER),
        '0123456789', 'ghilmnorst')""";

  private static final int RANDOM_NUMBERS = 16;

  private ParquetScenario() {}

  static List<Comparison> prepare(ScenarioSetup setup, long records) throws IOException {
    long rows = records / 2;
    Path usual = generate(setup, rows);
    // DuckDB would write such a group in pages of 100 MB, and other writers keep theirs near 1 MB.
    Path huge =
        setup.outputOf(
            setup.shardsort(usual, "--by", "trip_id", "--row-group-rows", Long.toString(rows)));
    String title = String.format(Locale.ROOT, "%,d rows", rows);
    return List.of(
        Comparison.of(
            title,
            shardsort(setup, usual),
            setup.peers().polarsOnParquet(usual),
            duckDb(setup, usual)),
        inLittleMemory(title + " in 200 MB", setup, duckDb(setup, usual)),
        inLittleMemory(
            title + " in one row group, in 200 MB",
            setup,
            duckDb(setup, huge).withVariable("NO_PREFETCH=1")));
  }

  static boolean isParquet(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return BinaryFormats.isParquet("", in.readNBytes(BinaryFormats.PARQUET_BYTES), false);
    }
  }

  /** A digest of the sequence of keys and of the set of rows, which ignores the order of ties. */
  static String digest(Path file) throws IOException {
    String table = "read_parquet(" + DuckDbSort.literal(file.toString());
    return query(
        "SELECT (SELECT sum(hash(file_row_number, %s)) FROM %s, file_row_number = true)) || ' ' || (SELECT sum(hash(t)) FROM %s) t)"
            .formatted(String.join(", ", KEYS), table, table));
  }

  private static Comparison inLittleMemory(String title, ScenarioSetup setup, SortProgram duckDb) {
    return Comparison.of(
        title,
        shardsort(setup, duckDb.input()).with("-S200M"),
        duckDb.withVariable("MEMORY_MIB=200"));
  }

  private static SortProgram shardsort(ScenarioSetup setup, Path input) {
    return setup.shardsort(input, "--by", KEYS.get(0), "--by", KEYS.get(1)).named("shardsort");
  }

  private static SortProgram duckDb(ScenarioSetup setup, Path input) throws IOException {
    return setup.peers().duckDb(input, DuckDbSort.Layout.PARQUET, String.join(", ", KEYS));
  }

  private static Path generate(ScenarioSetup setup, long rows) throws IOException {
    Path file = setup.newInput();
    String shares =
        IntStream.range(0, RANDOM_NUMBERS)
            .mapToObj(
                n ->
                    "(md5_number_lower(concat_ws(' ', %d, %d, i)) >> 11) / pow(2, 53) AS u%d"
                        .formatted(setup.seed(), n, n))
            .collect(Collectors.joining(", "));
    query(
        "%s; COPY (%s) TO %s (FORMAT parquet, ROW_GROUP_SIZE %d); SELECT ''"
            .formatted(
                WORD,
                TRIPS.replace("SHARES", shares).replace("ROWS", Long.toString(rows)),
                DuckDbSort.literal(file.toString()),
                USUAL_GROUP_ROWS));
    return file;
  }

  /** The one value that the last of the statements gives. */
  private static String query(String statements) throws IOException {
    try (Connection connection = DriverManager.getConnection("jdbc:duckdb:");
        Statement statement = connection.createStatement();
        ResultSet result = statement.executeQuery(statements)) {
      result.next();
      return result.getString(1);
    } catch (SQLException e) {
      throw new IOException(e);
    }
  }
}
