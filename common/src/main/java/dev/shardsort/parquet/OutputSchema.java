package dev.shardsort.parquet;

import dev.shardsort.SortException;
import dev.shardsort.memory.MemoryBudget;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortColumn;
import dev.shardsort.options.SortOptions;
import dev.shardsort.parquet.format.PageCodec;
import dev.shardsort.parquet.schema.ArrowSchema;
import dev.shardsort.parquet.schema.ArrowSchemaWriter;
import dev.shardsort.parquet.schema.Field;
import dev.shardsort.parquet.schema.ValueType;
import dev.shardsort.parquet.write.ParquetEncoding;
import dev.shardsort.support.text.HumanUnits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.parquet.format.FieldRepetitionType;

/**
 * Decides what the output has beside its rows: the input's schema and metadata, less the columns of
 * partitions and with that of a count.
 */
record OutputSchema(Footers footers, Table table, RowLayout layout, SortOptions options) {
  /** For an input whose files have one row group each, which shows no typical size. */
  private static final long USUAL_ROWS = 122_880;

  private static final long USUAL_BYTES = 128 << 20;

  private static final String COUNT = "count";

  /**
   * The memory that a column chunk's metadata takes, with its copies, until the footer is written.
   */
  private static final int CHUNK_BYTES = 512;

  ParquetEncoding encoding(MemoryBudget budget) {
    Set<String> partitions =
        layout.keys().stream()
            .filter(key -> key.role() == SortColumn.Role.PARTITION)
            .map(key -> layout.leafOf(key).id().field())
            .collect(Collectors.toSet());
    List<Table.Member> kept =
        table.members().stream().filter(member -> !partitions.contains(member.key())).toList();
    List<Field> fields = new ArrayList<>(kept.stream().map(Table.Member::field).toList());
    List<ParquetEncoding.OutputColumn> columns = new ArrayList<>();
    Map<ColumnTraits.Id, Integer> numbers = new HashMap<>();
    int first = options.is(Settings.COUNT) ? 1 : 0;
    table.leaves().stream()
        .filter(leaf -> !partitions.contains(leaf.id().field()))
        .forEach(leaf -> numbers.put(leaf.id(), first + numbers.size()));
    PageCodec usual = usualCodec();
    for (Table.Leaf leaf : layout.leaves()) {
      Optional<ColumnTraits> traits = footers.traitsOf(leaf.id());
      columns.add(
          new ParquetEncoding.OutputColumn(
              leaf.column(),
              numbers.getOrDefault(leaf.id(), -1),
              options.has(Settings.PARQUET_CODEC)
                  ? usual
                  : traits.flatMap(ColumnTraits::codec).map(PageCodec::written).orElse(usual),
              traits.filter(ColumnTraits::hasBloomFilter).isPresent()
                  && !leaf.column().type().isBoolean()));
    }
    if (first > 0) {
      if (table.members().stream().anyMatch(member -> member.key().equals(COUNT))) {
        throw SortException.usage(
            "the input has a column 'count' already, and --count would add a second; use -u");
      }
      fields.add(0, Field.of(COUNT, ValueType.Kind.SIGNED, FieldRepetitionType.REQUIRED));
      columns.add(
          new ParquetEncoding.OutputColumn(fields.get(0).columns().get(0), 0, usual, false));
    } else if (numbers.isEmpty()) {
      throw SortException.usage(
          "--partition-by would move every column into the folders' names, and leave none for the files");
    }
    FileSchema model = footers.files().get(0).schema();
    boolean isSame = fields.equals(model.root().children());
    return new ParquetEncoding(
        columns,
        rowGroupRows(columns.size(), budget),
        sorting(numbers),
        (isSame ? model.root() : model.root().withChildren(fields)).elements(),
        isSame
            ? footers.keyValues().toStructs()
            : footers.keyValues().toStructs(arrowSchema(fields, kept)));
  }

  /** What the user should know of the codec. */
  Optional<String> warning() {
    return Optional.of(
            "Brotli can only be read, so the output has zstd; to choose, use --parquet-codec")
        .filter(
            any ->
                !options.has(Settings.PARQUET_CODEC)
                    && codecs().anyMatch(codec -> codec == PageCodec.BROTLI));
  }

  private Stream<PageCodec> codecs() {
    return table.leaves().stream()
        .flatMap(leaf -> footers.traitsOf(leaf.id()).flatMap(ColumnTraits::codec).stream());
  }

  private PageCodec usualCodec() {
    return options
        .get(Settings.PARQUET_CODEC)
        .map(PageCodec::valueOf)
        .or(() -> codecs().findFirst())
        .orElse(PageCodec.SNAPPY)
        .written();
  }

  /** Refuses so many row groups that their metadata would not fit. */
  private long rowGroupRows(int columns, MemoryBudget budget) {
    long groupRows = options.get(Settings.ROW_GROUP_ROWS).orElseGet(this::typicalRows);
    long rows =
        options.has(Settings.PER)
            ? inputRows()
            : Math.min(inputRows(), options.get(Settings.LIMIT).orElse(Long.MAX_VALUE));
    double bytes = Math.ceil((double) rows / (double) groupRows) * columns * CHUNK_BYTES;
    if (bytes > Math.max(budget.reserveBytes(), budget.totalBytes() / 4)) {
      throw SortException.usage(
          "for "
              + rows
              + " rows in row groups of "
              + groupRows
              + ", the output's footer needs "
              + HumanUnits.bytes(bytes)
              + " of memory, and may take a quarter of -S; raise --row-group-rows or -S");
    }
    return groupRows;
  }

  private long inputRows() {
    return footers.files().stream()
        .flatMap(file -> file.groups().stream())
        .mapToLong(FileSummary.Group::rows)
        .sum();
  }

  /**
   * The size of the median row's group, among the groups that are full, since another follows them
   * in their file. It counts only if those hold a quarter of all rows.
   */
  private long typicalRows() {
    long[] full =
        footers.files().stream()
            .flatMap(file -> file.groups().stream().limit(Math.max(0, file.groups().size() - 1)))
            .mapToLong(FileSummary.Group::rows)
            .sorted()
            .toArray();
    long fullRows = Arrays.stream(full).sum();
    long seen = 0;
    for (int i = 0; i < full.length && 4 * fullRows >= inputRows(); i++) {
      seen += full[i];
      if (2 * seen >= fullRows) {
        return full[i];
      }
    }
    double rowBytes =
        footers.files().stream()
            .flatMap(file -> file.groups().stream())
            .mapToDouble(group -> (double) group.expectedBytes() / (double) group.rows())
            .average()
            .orElse(1);
    return Math.max(1, Math.min(USUAL_ROWS, (long) (USUAL_BYTES / rowBytes)));
  }

  /**
   * Readers believe this, so it ends before the first key that is not in its column's own order.
   */
  private List<ParquetEncoding.Sorting> sorting(Map<ColumnTraits.Id, Integer> numbers) {
    List<ParquetEncoding.Sorting> sorting = new ArrayList<>();
    boolean isByKeys = !options.is(Settings.SHUFFLE) && !options.is(Settings.KEEP_ORDER);
    for (SortColumn key : isByKeys ? layout.keys() : List.<SortColumn>of()) {
      Table.Leaf leaf = layout.leafOf(key);
      Integer number = numbers.get(leaf.id());
      if (number == null || sorting.stream().anyMatch(earlier -> earlier.number() == number)) {
        continue;
      }
      if (!ParquetKey.hasDefinedOrder(key, leaf.column(), options)
          || (key.role() == SortColumn.Role.ORDER && options.has(Settings.CURVE))) {
        break;
      }
      sorting.add(
          new ParquetEncoding.Sorting(number, key.descending() != options.is(Settings.REVERSE)));
    }
    return sorting;
  }

  private Optional<String> arrowSchema(List<Field> fields, List<Table.Member> kept) {
    IdentityHashMap<Field, ArrowSchema.Entry> entries = new IdentityHashMap<>();
    kept.forEach(member -> member.arrow().ifPresent(entry -> entries.put(member.field(), entry)));
    return footers.files().stream()
        .flatMap(file -> file.schema().arrow().stream())
        .findFirst()
        .flatMap(model -> ArrowSchemaWriter.write(model, fields, entries));
  }
}
