package dev.shardsort.parquet;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import dev.shardsort.SortException;
import dev.shardsort.parquet.read.RowRange;
import dev.shardsort.parquet.schema.ArrowSchema;
import dev.shardsort.parquet.schema.Column;
import dev.shardsort.parquet.schema.Field;
import dev.shardsort.parquet.schema.ValueText;
import dev.shardsort.support.text.Printable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The one schema of all files and their folders. Fields are matched by name, and keep the order in
 * which they first appear.
 */
final class Table {
  private final Footers footers;
  private final HiveFolders folders;
  private final Map<String, Member> members = new LinkedHashMap<>();
  private final List<Leaf> leaves = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();

  /**
   * A field of the root.
   *
   * @param type as {@link FileSchema.Member#describeType} has it
   * @param origin the name of the file that it is taken from
   */
  record Member(
      String key, Field field, String type, Optional<ArrowSchema.Entry> arrow, String origin) {
    Member asOptional() {
      return new Member(key, field.asOptional(), type, arrow, origin);
    }
  }

  record Leaf(ColumnTraits.Id id, Column column) {}

  /** Unless it {@code unites} them, all files must have the same fields. */
  Table(Footers footers, HiveFolders folders, boolean unites) {
    this.footers = footers;
    this.folders = folders;
    Map<List<Object>, FileSummary> kinds = new LinkedHashMap<>();
    footers
        .files()
        .forEach(
            file ->
                kinds.putIfAbsent(
                    List.of(file.schema(), folders.valuesOf(file.file()).keySet()), file));
    for (FileSummary file : kinds.values()) {
      file.schema().members().values().forEach(member -> add(member, file.file().name(), unites));
    }
    for (String name : folders.names()) {
      Field field = folders.fieldOf(name);
      members.putIfAbsent(
          name,
          new Member(
              name, field, field.describeType(), Optional.empty(), "the folders of other files"));
    }
    kinds.values().forEach(file -> allowForLacking(file, unites));
    members.values().forEach(this::addLeaves);
  }

  Collection<Member> members() {
    return members.values();
  }

  /** In the schema's order. */
  List<Leaf> leaves() {
    return leaves;
  }

  List<String> warnings() {
    return warnings;
  }

  /** Where a file has each of these leaves. */
  RowRange.ColumnMap columnMap(FileSummary file, List<Leaf> inRow) {
    RowRange.ColumnMap map =
        new RowRange.ColumnMap(
            file.schema().columns().size(),
            new int[inRow.size()],
            new byte[inRow.size()],
            new ArrayList<>());
    for (int i = 0; i < inRow.size(); i++) {
      Leaf leaf = inRow.get(i);
      Field field = requireNonNull(members.get(leaf.id.field())).field;
      FileSchema.Member own = file.schema().members().get(leaf.id.field());
      if (own == null || (own.field().isOfNullType() && !field.isOfNullType())) {
        map.chunks()[i] = -1;
        map.constants().add(cellOfFolder(file.file(), leaf));
      } else {
        map.chunks()[i] = own.firstColumn() + leaf.id.leaf();
        map.addedDefinitions()[i] =
            (byte) (own.field().isRequired() && !field.isRequired() ? 1 : 0);
      }
    }
    return map;
  }

  private void add(FileSchema.Member own, String file, boolean unites) {
    Member added = new Member(own.key(), own.field(), own.describeType(), own.arrow(), file);
    Member known = members.putIfAbsent(own.key(), added);
    if (known == null) {
      return;
    }
    boolean hasOnlyNulls = known.field.isOfNullType() != added.field.isOfNullType();
    if (!hasOnlyNulls && !known.type.equals(added.type)) {
      throw SortException.input(
          "column '"
              + Printable.of(own.field().name())
              + "' is "
              + Printable.of(added.type)
              + " in "
              + file
              + ", but "
              + Printable.of(known.type)
              + " in "
              + known.origin
              + "; write them again with one type");
    }
    if (hasOnlyNulls || known.field.isRequired() != added.field.isRequired()) {
      if (!unites) {
        throw differs(
            "column '"
                + Printable.of(own.field().name())
                + "' "
                + (hasOnlyNulls ? "has no type" : "may be null")
                + " in only one of "
                + known.origin
                + " and "
                + file);
      }
      members.put(own.key(), (known.field.isOfNullType() ? added : known).asOptional());
    }
  }

  private void allowForLacking(FileSummary file, boolean unites) {
    for (Map.Entry<String, Member> each : members.entrySet()) {
      Member member = each.getValue();
      if (!file.schema().members().containsKey(member.key)
          && !folders.valuesOf(file.file()).containsKey(member.key)) {
        if (!unites) {
          throw differs(
              file.file().name()
                  + " lacks the column '"
                  + Printable.of(member.field.name())
                  + "' of "
                  + member.origin);
        }
        each.setValue(member.asOptional());
      }
    }
  }

  private void addLeaves(Member member) {
    List<Column> columns = member.field.columns();
    for (int leaf = 0; leaf < columns.size(); leaf++) {
      ColumnTraits.Id id = new ColumnTraits.Id(member.key, leaf);
      Column column = columns.get(leaf);
      Optional<Categories> categories = footers.traitsOf(id).flatMap(ColumnTraits::categories);
      leaves.add(
          new Leaf(
              id,
              categories
                  .map(
                      found ->
                          column.withCategories(
                              found.values(), found.isOrdered() && !found.values().isEmpty()))
                  .orElse(column)));
      categories
          .flatMap(Categories::doubt)
          .ifPresent(
              doubt -> warnings.add("column '" + Printable.of(column.name()) + "' " + doubt));
    }
  }

  private byte[] cellOfFolder(ParquetFile file, Leaf leaf) {
    Column column = leaf.column;
    Optional<String> text = folders.valuesOf(file).getOrDefault(leaf.id.field(), Optional.empty());
    if (text.isEmpty() && column.maxDefinition() > 0) {
      return column.nullCell();
    }
    return text.filter(any -> column.path().size() == 1 && !column.isRepeated())
        .flatMap(found -> ValueText.parse(column.type(), found.getBytes(ISO_8859_1)))
        .map(column::cellOf)
        .orElseThrow(
            () ->
                SortException.input(
                    file.name()
                        + ": the value of '"
                        + Printable.of(leaf.id.field())
                        + "' in its folder's name does not fit the type that other files have for that column"));
  }

  private static SortException differs(String how) {
    return SortException.input(how + "; to sort files whose columns differ, use --union-columns");
  }
}
