package dev.shardsort.parquet;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.shardsort.compress.BinaryFormats;
import dev.shardsort.encoding.RecordEncoding;
import dev.shardsort.input.Detection;
import dev.shardsort.input.JobSource;
import dev.shardsort.input.OpenInput;
import dev.shardsort.input.Source;
import dev.shardsort.input.SplitSource;
import dev.shardsort.memory.MemoryBudget;
import dev.shardsort.options.Setting;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortColumn;
import dev.shardsort.options.SortOptions;
import dev.shardsort.parquet.format.FileFooter;
import dev.shardsort.parquet.read.RowRange;
import dev.shardsort.parquet.schema.Column;
import dev.shardsort.record.SortSpec;
import dev.shardsort.record.key.Findings;
import dev.shardsort.record.key.SystemLocale;
import dev.shardsort.resources.JobResources;
import dev.shardsort.split.InputSplit;
import dev.shardsort.support.text.Printable;
import java.io.File;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A job's Parquet files. Their footers say all that there is to know, so nothing is guessed. */
public final class ParquetInput implements OpenInput, Detection {
  private final Footers footers;
  private final Table table;
  private final RowLayout layout;
  private final OutputSchema output;
  private final ParquetSplits splits;
  private final MemoryBudget budget;
  private final List<String> warnings = new ArrayList<>();
  private @Nullable List<InputSplit> ofEachSource;

  /** {@code named} are the inputs as the user gave them, with their folders. */
  public ParquetInput(
      SortOptions options, List<Source> named, List<JobSource> sources, JobResources resources) {
    List<ParquetFile> files = ParquetFile.all(sources, resources);
    HiveFolders folders =
        new HiveFolders(files, Stream.<Source>concat(named.stream(), sources.stream()).toList());
    this.footers = new Footers(files, folders, resources);
    this.table = new Table(footers, folders, options.is(Settings.UNION_COLUMNS));
    this.layout =
        RowLayout.of(table, options, Source.title(sources.stream().map(Source::name).toList()));
    this.output = new OutputSchema(footers, table, layout, SystemLocale.resolve(options));
    Map<List<Object>, RowRange.ColumnMap> maps = new HashMap<>();
    this.splits =
        new ParquetSplits(
            sources,
            footers.files(),
            file ->
                maps.computeIfAbsent(
                    List.of(file.schema(), folders.valuesOf(file.file())),
                    same -> table.columnMap(file, layout.leaves())),
            layout.columns(),
            resources);
    this.budget = resources.budget();
    warnings.addAll(table.warnings());
    named.stream().map(Source::folder).distinct().forEach(this::warnOfTableLog);
    for (SortColumn key : layout.keys()) {
      if (key.inferred()
          && key.role() == SortColumn.Role.ORDER
          && folders.hasNumbersAsStrings(layout.leafOf(key))) {
        warnings.add(
            "column '"
                + Printable.of(key.name())
                + "' is a string from the folders' names, and is sorted as text; to sort it by value, add :num");
      }
    }
  }

  private void warnOfTableLog(String folder) {
    for (String log : List.of("_delta_log", ".hoodie")) {
      if (new File(folder, log).isDirectory()) {
        warnings.add(
            folder
                + " has a "
                + log
                + ", which is not read; all its files are sorted, also those that the table has removed");
      }
    }
  }

  @Override
  public Detection detected() {
    return this;
  }

  @Override
  public SplitSource splits(SortSpec spec, Access access) {
    return splits;
  }

  @Override
  public NumberedReader read(int source, SortSpec spec, long place) {
    ofEachSource = ofEachSource != null ? ofEachSource : splits.eachInput(Optional.empty());
    return new NumberedReader(
        ofEachSource.get(source).open(spec, splits),
        (batch, record) -> splits.rowOf(batch.place(record)),
        splits::describe);
  }

  @Override
  public Findings findings() {
    return new Findings(
        null, layout.keys(), Findings.RowWatch.NONE, new ParquetRows(layout.columns()), List.of());
  }

  @Override
  public byte[] preamble() {
    return FileFooter.MAGIC.getBytes(US_ASCII);
  }

  /** What only concerns an output is warned of once this has been asked for. */
  @Override
  public RecordEncoding encoding() {
    warnings.addAll(footers.warnings());
    output.warning().ifPresent(warnings::add);
    footers
        .keyValues()
        .valueOf(PandasIndex.KEY)
        .flatMap(metadata -> PandasIndex.check(footers.files().get(0).file(), metadata))
        .ifPresent(warnings::add);
    return output.encoding(budget);
  }

  @Override
  public List<String> warnings() {
    return new ArrayList<>(warnings);
  }

  @Override
  public List<String> descriptions() {
    List<String> all = new ArrayList<>();
    all.add(
        BinaryFormats.PARQUET_DESCRIPTION
            + ", columns "
            + table.leaves().size()
            + ", row groups "
            + footers.files().stream().mapToInt(file -> file.groups().size()).sum());
    for (SortColumn key : layout.keys()) {
      Column column = layout.leafOf(key).column();
      all.add(
          "column '"
              + key.name()
              + "': "
              + (!key.inferred()
                  ? Setting.nameOf(key.type())
                  : column.isRanked()
                      ? "ordered categorical"
                      : Setting.nameOf(column.type().kind())));
    }
    return all;
  }
}
