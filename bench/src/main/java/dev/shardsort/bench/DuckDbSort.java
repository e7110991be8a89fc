package dev.shardsort.bench;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;

/**
 * Sorts a file with DuckDB, as a process of its own: {@code LAYOUT QUERY -o OUTPUT INPUT}. The
 * query calls its table INPUT. {@code MEMORY_MIB} in the environment limits its memory, and {@code
 * NO_PREFETCH} stops it from fetching whole row groups.
 */
final class DuckDbSort {
  private static final String TABLE_COLUMNS =
      "{id: 'BIGINT', city: 'VARCHAR', amount: 'DECIMAL(9, 2)', note: 'VARCHAR'}";

  /** How a file is read and written. */
  enum Layout {
    /** One column, line. No generated line has a tab. */
    LINES("header = false, delim = '\t', quote = '', escape = ''", "{line: 'VARCHAR'}"),
    TSV("header = false, delim = '\t', quote = '', escape = ''", TABLE_COLUMNS),
    CSV("header = true, delim = ',', quote = '\"', escape = '\"'", TABLE_COLUMNS),
    PARQUET("", "");

    private final String dialect;
    private final String columns;

    Layout(String dialect, String columns) {
      this.dialect = dialect;
      this.columns = columns;
    }

    String reader(String file) {
      return this == PARQUET
          ? "read_parquet(" + file + ")"
          : "read_csv(%s, %s, columns = %s, auto_detect = false)".formatted(file, dialect, columns);
    }

    String writerOptions() {
      return this == PARQUET ? "FORMAT parquet" : "FORMAT csv, " + dialect.replace(" = ", " ");
    }
  }

  private DuckDbSort() {}

  public static void main(String[] arguments) throws SQLException {
    Layout layout = Layout.valueOf(arguments[0]);
    String query =
        "COPY (%s) TO %s (%s)"
            .formatted(
                arguments[1].replace("INPUT", layout.reader(literal(arguments[4]))),
                literal(arguments[3]),
                layout.writerOptions());
    try (Connection connection = DriverManager.getConnection("jdbc:duckdb:");
        Statement statement = connection.createStatement()) {
      String limit = System.getenv("MEMORY_MIB");
      if (limit != null) {
        statement.execute("SET memory_limit = " + literal(limit + "MiB"));
        statement.execute("SET temp_directory = " + literal(arguments[4] + ".duckdb"));
        if (System.getenv("NO_PREFETCH") != null) {
          statement.execute("SET disable_parquet_prefetching = true");
        }
      }
      statement.execute(query);
    }
  }

  static String literal(String text) {
    return "'" + text.replace("'", "''") + "'";
  }
}
