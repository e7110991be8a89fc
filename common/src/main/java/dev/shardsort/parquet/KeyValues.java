package dev.shardsort.parquet;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shardsort.parquet.format.PageBuffer;
import dev.shardsort.parquet.format.ParquetException;
import dev.shardsort.parquet.format.Thrift;
import dev.shardsort.parquet.schema.ArrowSchema;
import dev.shardsort.support.text.Printable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * The key-value metadata of all files together. Of a key that they disagree on, the first value is
 * kept.
 */
final class KeyValues {
  /**
   * Other programs' copies of the schema, which would hide or invent columns once those have
   * changed.
   */
  private static final Set<String> SCHEMAS =
      Set.of(
          "org.apache.spark.sql.parquet.row.metadata",
          "parquet.avro.schema",
          "avro.schema",
          ArrowSchema.KEY);

  private static final String GEO = "geo";
  private static final int MAX_BYTES = 16 << 20;

  private final Map<String, Optional<String>> values = new LinkedHashMap<>();
  private final Set<String> differing = new LinkedHashSet<>();
  private long bytes;

  void add(Map<String, Optional<String>> ofFile) {
    ofFile.forEach(
        (key, value) -> {
          Optional<String> known = values.putIfAbsent(key, value);
          if (known == null) {
            bytes += key.length() + value.map(String::length).orElse(0);
          } else if (!known.equals(value)
              && !SCHEMAS.contains(key)
              && !key.equals(PandasIndex.KEY)) {
            // That of pandas has the number of a file's rows, and so differs in nearly every file.
            Optional<String> both =
                key.equals(GEO)
                    ? withoutExtent(known)
                        .filter(rest -> withoutExtent(value).equals(Optional.of(rest)))
                    : Optional.empty();
            if (both.isPresent()) {
              values.put(key, both);
            } else {
              differing.add(key);
            }
          }
        });
    if (bytes > MAX_BYTES) {
      throw new ParquetException(
          "the key-value metadata is larger than the limit of " + MAX_BYTES + " bytes");
    }
  }

  Optional<String> valueOf(String key) {
    return values.getOrDefault(key, Optional.empty());
  }

  Optional<String> warning() {
    return differing.stream()
        .findFirst()
        .map(
            key ->
                "the inputs differ in the metadata "
                    + Printable.quoted(new String(key.getBytes(ISO_8859_1), UTF_8))
                    + (differing.size() > 1 ? " and " + (differing.size() - 1) + " more" : "")
                    + "; the output has the first file's");
  }

  /** As a footer has them. */
  List<byte[]> toStructs() {
    return toStructs(values);
  }

  /** For a table whose fields have changed, and that has this schema for Arrow. */
  List<byte[]> toStructs(Optional<String> arrowSchema) {
    Map<String, Optional<String>> kept = new LinkedHashMap<>(values);
    kept.keySet().removeAll(SCHEMAS);
    arrowSchema.ifPresent(schema -> kept.put(ArrowSchema.KEY, arrowSchema));
    return toStructs(kept);
  }

  private static List<byte[]> toStructs(Map<String, Optional<String>> pairs) {
    List<byte[]> structs = new ArrayList<>();
    pairs.forEach(
        (key, value) -> {
          PageBuffer pair = new PageBuffer();
          Thrift.putBinary(pair, key.getBytes(ISO_8859_1));
          value.ifPresent(text -> Thrift.putBinary(pair, text.getBytes(ISO_8859_1)));
          Thrift.endStruct(pair);
          structs.add(pair.toArray());
        });
    return structs;
  }

  /**
   * GeoParquet's metadata without what holds for one file only. Readers skip a file by its box, so
   * a wrong one would hide rows.
   */
  private static Optional<String> withoutExtent(Optional<String> json) {
    String box = "\"bbox\"\\s*:\\s*\\[[-+0-9.eE,\\s]*]";
    return json.map(
        text ->
            text.replaceAll(box + "\\s*,\\s*|,\\s*" + box, "")
                .replaceAll("(\"geometry_types\"\\s*:\\s*\\[)[^\\]]*", "$1"));
  }
}
