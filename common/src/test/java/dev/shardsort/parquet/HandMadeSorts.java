package dev.shardsort.parquet;

import dev.shardsort.ShardSort;
import dev.shardsort.testing.DuckDb;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;

/** Sorts in.parquet by its column k into out.parquet, and has DuckDB read that. */
abstract class HandMadeSorts {
  @TempDir Path folder;

  List<String> sorted(HandMadeFile file) throws IOException {
    return rowsOf(sort(file.toBytes()));
  }

  static List<String> rowsOf(Path file) {
    return DuckDb.rows("SELECT COLUMNS(*)::VARCHAR FROM %s", file);
  }

  Path sort(byte[] file) throws IOException {
    Path output = folder.resolve("out.parquet");
    ShardSort.builder()
        .option("by", "k")
        .sortFiles(List.of(Files.write(folder.resolve("in.parquet"), file)), output);
    return output;
  }
}
