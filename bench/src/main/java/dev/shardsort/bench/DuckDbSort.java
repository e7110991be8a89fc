package dev.shardsort.bench;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;

/** Sorts a CSV file with DuckDB, as a process of its own: {@code COLUMNS -o OUTPUT INPUT}. */
final class DuckDbSort {
  private DuckDbSort() {}

  /**
   * Cells stay text, so that DuckDB writes the same bytes. The id, which is the input's order,
   * breaks ties.
   */
  public static void main(String[] arguments) throws SQLException {
    String query =
        "COPY (SELECT * FROM read_csv(%s, header = true, all_varchar = true) ORDER BY %s, id::BIGINT) TO %s (FORMAT csv, HEADER)"
            .formatted(literal(arguments[3]), arguments[0], literal(arguments[2]));
    try (Connection connection = DriverManager.getConnection("jdbc:duckdb:");
        Statement statement = connection.createStatement()) {
      statement.execute(query);
    }
  }

  private static String literal(String text) {
    return "'" + text.replace("'", "''") + "'";
  }
}
