package dev.shardsort.bench;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * The sorters that shardsort is measured against, each at its best. They are installed when first
 * needed.
 */
final class Peers {
  private final Path scripts;
  private final Path folder;

  /** {@code root} is the project's. */
  Peers(Path root) {
    this.scripts = root.resolve("bench/peers").toAbsolutePath();
    this.folder = root.resolve("bench/target/peers").toAbsolutePath();
  }

  /** ClickHouse, Polars and DuckDB on whole lines. */
  List<SortProgram> ofLines(Path input) throws IOException {
    return List.of(
        onNode("ClickHouse", "lines", input),
        onNode("Polars", "lines", input),
        duckDb(input, DuckDbSort.Layout.LINES, "line"));
  }

  /** ClickHouse, Polars and DuckDB on generated CSV, by city and amount. */
  List<SortProgram> ofCsv(Path input) throws IOException {
    return List.of(
        onNode("ClickHouse", "csv", input),
        onNode("Polars", "csv", input),
        duckDb(input, DuckDbSort.Layout.CSV, "city, amount"));
  }

  /** Polars on the table of {@link ParquetScenario}. */
  SortProgram polarsOnParquet(Path input) throws IOException {
    return onNode("Polars", "parquet", input);
  }

  SortProgram duckDb(Path input, DuckDbSort.Layout layout, String orderBy) throws IOException {
    return duckDbQuery(input, layout, "SELECT * FROM INPUT ORDER BY " + orderBy);
  }

  SortProgram duckDbQuery(Path input, DuckDbSort.Layout layout, String query) throws IOException {
    Path driver = installed().resolve("duckdb");
    return new SortProgram(
        "DuckDB",
        List.of(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:+UseSerialGC",
            "-Djava.library.path=" + driver,
            "-cp",
            driver + File.pathSeparator + folder.resolveSibling("classes"),
            DuckDbSort.class.getName(),
            layout.name(),
            query),
        input);
  }

  private SortProgram onNode(String name, String layout, Path input) throws IOException {
    Path modules = installed().resolve("node_modules");
    Path script = scripts.resolve(name.toLowerCase(Locale.ROOT) + ".js");
    return new SortProgram(
        name,
        List.of(
            "env",
            "NODE_PATH=" + modules,
            folder.resolve("node/bin/node").toString(),
            script.toString(),
            layout),
        input);
  }

  /** Installs the peers, and again whenever the script differs from the copy that it left. */
  private Path installed() throws IOException {
    Path script = scripts.resolve("install");
    Path copy = folder.resolve("installed");
    if (!Files.exists(copy) || Files.mismatch(script, copy) >= 0) {
      System.err.println("bench: installing ClickHouse, Polars and DuckDB in " + folder);
      String jar =
          Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
              .filter(entry -> entry.contains("duckdb_jdbc"))
              .findFirst()
              .orElseThrow(() -> new IOException("DuckDB's driver is not on the class path"));
      ChildProcess.run(List.of(script.toString(), folder.toString(), jar));
    }
    return folder;
  }
}
