package dev.shardsort.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shardsort.parquet.format.FileFooter;
import dev.shardsort.parquet.format.ParquetException;
import dev.shardsort.parquet.schema.ArrowSchema;
import dev.shardsort.parquet.schema.Column;
import dev.shardsort.parquet.schema.Field;
import dev.shardsort.support.bytes.Sha256;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The schema of a file. Files that have the same share one instance. */
final class FileSchema {
  /**
   * Each column repeats the names of the fields that it lies in, so a small footer can make many.
   */
  private static final int MAX_NAME_CHARS = 1 << 23;

  private final Field root;
  private final Optional<ArrowSchema> arrow;
  private final Map<String, Member> members = new LinkedHashMap<>();
  private final List<Column> columns = new ArrayList<>();

  /**
   * A field of the root.
   *
   * @param key its name, made unique
   * @param firstColumn the number of its first leaf in the file
   */
  record Member(
      String key, Field field, int firstColumn, int columns, Optional<ArrowSchema.Entry> arrow) {
    /** Its type, for messages and for comparing. */
    String describeType() {
      return field.describeType()
          + arrow
              .map(ArrowSchema.Entry::unit)
              .filter(unit -> !unit.isEmpty())
              .map(unit -> " in " + unit)
              .orElse("");
    }

    Optional<ArrowSchema.Leaf> arrowLeaf(int leaf) {
      return arrow
          .map(ArrowSchema.Entry::leaves)
          .filter(leaves -> leaves.size() == columns)
          .map(leaves -> leaves.get(leaf));
    }
  }

  private FileSchema(Field root, Optional<ArrowSchema> given) {
    this.root = root;
    this.arrow = given.filter(schema -> schema.fields().size() == root.children().size());
    Map<String, Integer> repeats = new HashMap<>();
    for (Field field : root.children()) {
      String key = field.name();
      while (members.containsKey(key)) {
        key = field.name() + '\0' + repeats.merge(field.name(), 1, Integer::sum);
      }
      int number = members.size();
      List<Column> own = field.columns();
      members.put(
          key,
          new Member(
              key,
              field,
              columns.size(),
              own.size(),
              arrow.map(schema -> schema.fields().get(number))));
      columns.addAll(own);
    }
    if (columns.isEmpty()) {
      throw new ParquetException("it has no columns");
    }
    if (columns.stream().flatMap(column -> column.path().stream()).mapToLong(String::length).sum()
        > MAX_NAME_CHARS) {
      throw new ParquetException(
          "the full names of its columns are longer than the limit of "
              + MAX_NAME_CHARS
              + " characters in all");
    }
  }

  /** {@code known} are the schemas so far, by what tells them apart. */
  static FileSchema of(FileFooter footer, Map<String, FileSchema> known) {
    Optional<ArrowSchema> arrow =
        footer
            .keyValues()
            .getOrDefault(ArrowSchema.KEY, Optional.empty())
            .flatMap(ArrowSchema::parse);
    Sha256 identity = new Sha256();
    footer.schema().forEach(identity::write);
    for (ArrowSchema.Entry entry : arrow.map(ArrowSchema::fields).orElse(List.of())) {
      identity.write((entry.unit() + ";").getBytes(UTF_8));
      for (ArrowSchema.Leaf leaf : entry.leaves()) {
        identity.write((leaf.isCategorical() + " " + leaf.isOrdered()).getBytes(UTF_8));
        leaf.categories().forEach(identity::write);
      }
    }
    try {
      return known.computeIfAbsent(
          identity.hex(), same -> new FileSchema(Field.root(footer.schema()), arrow));
    } catch (ParquetException e) {
      throw new ParquetException(
          "its schema, in the footer at byte " + footer.start() + ": " + e.getMessage());
    }
  }

  Field root() {
    return root;
  }

  Optional<ArrowSchema> arrow() {
    return arrow;
  }

  /** By their keys. */
  Map<String, Member> members() {
    return members;
  }

  List<Column> columns() {
    return columns;
  }
}
