package dev.shardsort.testing;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** An independent reader and writer of Parquet. It never fetches an extension. */
public final class DuckDb {
  private static Connection connection;

  private DuckDb() {}

  /**
   * Writes a query's rows to a file or folder, with options such as {@code ROW_GROUP_SIZE 2048}.
   */
  public static Path write(Path file, String query, String... options) {
    String more = Stream.of(options).map(option -> ", " + option).collect(Collectors.joining());
    rows("COPY (%s) TO %s (FORMAT parquet%s)".formatted(query, literal(file), more));
    return file;
  }

  /** The rows of a query, with their cells joined by bars. Each {@code %s} is a file's name. */
  public static synchronized List<String> rows(String query, Path... files) {
    Object[] names = Stream.of(files).map(DuckDb::literal).toArray();
    List<String> rows = new ArrayList<>();
    try (Statement statement = connection().createStatement()) {
      if (statement.execute(files.length == 0 ? query : query.formatted(names))) {
        ResultSet result = statement.getResultSet();
        int columns = result.getMetaData().getColumnCount();
        while (result.next()) {
          StringJoiner row = new StringJoiner("|");
          for (int column = 1; column <= columns; column++) {
            row.add(result.getString(column));
          }
          rows.add(row.toString());
        }
      }
    } catch (SQLException e) {
      throw new AssertionError(e);
    }
    return rows;
  }

  private static String literal(Path file) {
    return "'" + file.toString().replace("'", "''") + "'";
  }

  private static Connection connection() throws SQLException {
    if (connection == null) {
      Properties settings = new Properties();
      settings.setProperty("autoinstall_known_extensions", "false");
      settings.setProperty("autoload_known_extensions", "false");
      settings.setProperty("threads", "1");
      connection = DriverManager.getConnection("jdbc:duckdb:", settings);
      // Tests write one name several times within a second.
      rows("SET enable_external_file_cache = false");
    }
    return connection;
  }
}
