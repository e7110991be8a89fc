package dev.shardsort.parquet.schema;

import static java.util.Objects.requireNonNull;

import dev.shardsort.parquet.format.ParquetException;
import dev.shardsort.parquet.format.Thrift;
import dev.shardsort.parquet.format.ThriftStruct;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.StringJoiner;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.DateType;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.StringType;
import org.apache.parquet.format.Type;

/**
 * A node of a schema.
 *
 * @param bytes its SchemaElement as the file has it, with whatever this program does not know of
 */
public record Field(byte[] bytes, SchemaElement element, List<Field> children) {
  /** Each level adds at most one to the definition level, which must fit a signed byte. */
  private static final int MAX_DEPTH = 100;

  private static final int REPETITION_FIELD = 3;
  private static final int CHILDREN_FIELD = 5;

  /** The root of a footer's schema. */
  public static Field root(List<byte[]> elements) {
    Iterator<byte[]> rest = elements.iterator();
    Field root = read(rest, 0);
    ParquetException.check(!rest.hasNext(), "its schema has fields that belong nowhere");
    return root;
  }

  /** A new column of integers, dates or strings. */
  public static Field of(String name, ValueType.Kind kind, FieldRepetitionType repetition) {
    SchemaElement element = new SchemaElement(name).setRepetition_type(repetition);
    switch (kind) {
      case SIGNED -> element.setType(Type.INT64);
      case DATE ->
          element
              .setType(Type.INT32)
              .setConverted_type(ConvertedType.DATE)
              .setLogicalType(LogicalType.DATE(new DateType()));
      case STRING ->
          element
              .setType(Type.BYTE_ARRAY)
              .setConverted_type(ConvertedType.UTF8)
              .setLogicalType(LogicalType.STRING(new StringType()));
      default -> element.setType(Type.BYTE_ARRAY);
    }
    return new Field(Thrift.toBytes(element), element, List.of());
  }

  public String name() {
    return requireNonNull(element.getName());
  }

  public boolean isRequired() {
    return element.getRepetition_type() == FieldRepetitionType.REQUIRED;
  }

  /** Whether its type says that it has only nulls. */
  public boolean isOfNullType() {
    return element.isSetLogicalType()
        && requireNonNull(element.getLogicalType()).getSetField() == LogicalType._Fields.UNKNOWN;
  }

  public Field asOptional() {
    return isRequired()
        ? withNumber(REPETITION_FIELD, FieldRepetitionType.OPTIONAL.getValue(), children)
        : this;
  }

  public Field withChildren(List<Field> others) {
    return withNumber(CHILDREN_FIELD, others.size(), others);
  }

  /** Its leaves, if it is a field of the root. */
  public List<Column> columns() {
    List<Column> columns = new ArrayList<>();
    addColumns(List.of(), 0, 0, columns);
    return columns;
  }

  /** It and all below it, as a footer lists them. */
  public List<byte[]> elements() {
    List<byte[]> all = new ArrayList<>(List.of(bytes));
    children.forEach(child -> all.addAll(child.elements()));
    return all;
  }

  /**
   * Its type, for messages. Fields that can share a column have the same, whichever program wrote
   * them.
   */
  public String describeType() {
    String repeated =
        element.getRepetition_type() == FieldRepetitionType.REPEATED ? "repeated " : "";
    if (children.isEmpty()) {
      return repeated + LogicalTypes.describe(element);
    }
    // Programs differ in what they call the inner levels of a list or a map.
    String annotation = LogicalTypes.describeGroup(element);
    StringJoiner inner = new StringJoiner(", ", repeated + annotation + "<", ">");
    for (Field child : children) {
      boolean isWrapper =
          (annotation.equals("list") || annotation.equals("map")) && child.isStandardWrapper();
      for (Field item : isWrapper ? child.children : List.of(child)) {
        inner.add(
            (isWrapper ? "" : item.name() + ": ")
                + (item.isRequired() ? "required " : "")
                + item.describeType());
      }
    }
    return inner.toString();
  }

  private boolean isStandardWrapper() {
    return element.getRepetition_type() == FieldRepetitionType.REPEATED
        && !children.isEmpty()
        && List.of("list", "bag", "key_value", "map").contains(name());
  }

  private Field withNumber(int id, int value, List<Field> newChildren) {
    byte[] changed = ThriftStruct.withNumber(bytes, id, value);
    return new Field(changed, Thrift.read(new SchemaElement(), changed), newChildren);
  }

  private void addColumns(List<String> parent, int definition, int repetition, List<Column> all) {
    List<String> path = new ArrayList<>(parent);
    path.add(name());
    int ownDefinition = definition + (isRequired() ? 0 : 1);
    int ownRepetition =
        repetition + (element.getRepetition_type() == FieldRepetitionType.REPEATED ? 1 : 0);
    if (children.isEmpty() && element.isSetType()) {
      all.add(
          new Column(
              path,
              requireNonNull(element.getType()).getValue(),
              LogicalTypes.of(element),
              ownDefinition,
              ownRepetition,
              List.of(),
              false));
    }
    children.forEach(child -> child.addColumns(path, ownDefinition, ownRepetition, all));
  }

  private static Field read(Iterator<byte[]> rest, int depth) {
    if (depth > MAX_DEPTH) {
      throw new ParquetException("its fields are nested deeper than the limit of " + MAX_DEPTH);
    }
    ParquetException.check(rest.hasNext(), "its schema lacks fields");
    byte[] bytes = rest.next();
    SchemaElement element = Thrift.read(new SchemaElement(), bytes);
    ParquetException.check(
        depth == 0 || element.isSetRepetition_type(),
        "a field is neither required, optional nor repeated");
    ParquetException.check(
        depth == 0 || element.isSetType() || element.isSetNum_children(),
        "a field has no known type");
    ParquetException.check(element.getNum_children() >= 0, "a count of fields is out of range");
    List<Field> children = new ArrayList<>();
    for (int i = 0; i < element.getNum_children(); i++) {
      children.add(read(rest, depth + 1));
    }
    return new Field(bytes, element, children);
  }
}
