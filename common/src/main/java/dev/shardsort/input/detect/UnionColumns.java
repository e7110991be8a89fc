package dev.shardsort.input.detect;

import static java.util.Objects.requireNonNull;

import dev.shardsort.SortException;
import dev.shardsort.input.DerivedSource;
import dev.shardsort.input.Source;
import dev.shardsort.options.Dialect;
import dev.shardsort.options.Settings;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * {@code --union-columns}: reads every file's header, and then gives each file as if it had the
 * columns of all.
 */
final class UnionColumns {
  private final SourceOpener opener;
  private final long maxRowBytes;
  private final List<String> names = new ArrayList<>();
  private final List<byte[]> headerCells = new ArrayList<>();
  private final IdentityHashMap<Source, Columns> columnsByFile = new IdentityHashMap<>();

  /** The pipes, whose start has been read. */
  private final IdentityHashMap<Source, PeekedSource> held = new IdentityHashMap<>();

  private @Nullable Layout first;

  /**
   * One file's header.
   *
   * @param from where its row of names starts
   * @param targets each of its columns' number among all
   */
  private record Columns(int from, List<Integer> targets) {}

  UnionColumns(List<? extends Source> sources, SourceOpener opener, long maxRowBytes) {
    this.opener = opener;
    this.maxRowBytes = maxRowBytes;
    // The columns of --by may be in any file, so they cannot help to find a header.
    LayoutReader layouts =
        new LayoutReader(
            opener
                .options()
                .without(Settings.PARTITION_BY)
                .without(Settings.PER)
                .without(Settings.BY)
                .with(Settings.BY, "1"),
            opener.memory(),
            Layout.JUDGED_ROWS,
            opener.warnings());
    for (Source source : sources) {
      PeekedSource file = opener.open(source);
      if (!layouts.isEmpty(file)) {
        Layout layout = first == null ? layouts.first(file, null) : layouts.later(file, first);
        first = first == null ? layout : first;
        file = layout.start().source();
        if (layout.dialect().hasCells()) {
          columnsByFile.put(source, addColumns(layout));
        }
      }
      if (source.isRepeatable()) {
        file.close();
      } else {
        held.put(source, file);
      }
      opener.memory().collectBefore(0);
    }
  }

  /** That of the files with all columns; null if all are empty. */
  @Nullable Dialect dialect() {
    if (first == null || !first.dialect().hasCells()) {
      return null;
    }
    return first.dialect().withCells(first.dialect().cells().withWidth(names.size()));
  }

  /** Opens a source, as {@link SourceOpener} does, but with all columns. */
  PeekedSource open(Source source) {
    PeekedSource kept = held.remove(source);
    PeekedSource file = kept != null ? kept : opener.open(source);
    Columns columns = columnsByFile.get(source);
    if (columns == null
        || columns.targets.equals(IntStream.range(0, names.size()).boxed().toList())) {
      return file;
    }
    return new PeekedSource(
        new DerivedSource(file) {

          @Override
          public InputStream open() throws IOException {
            return new RearrangedRows(
                file.open(),
                requireNonNull(dialect()),
                columns.from,
                headerCells,
                columns.targets,
                opener.memory(),
                maxRowBytes);
          }
        },
        FileStart.SAMPLE_BYTES);
  }

  /** A name that stands twice in a file is matched with its second column in the others. */
  private Columns addColumns(Layout layout) {
    int row = layout.header().namesRow();
    if (row == Header.NO_ROW || !layout.dialect().cells().isDelimited()) {
      throw refusal(
          layout,
          "has no row of names between delimiters; if its first row is one, use --header 1");
    }
    byte[] top = layout.rows().before(row + 1);
    List<byte[]> cells =
        RearrangedRows.cells(layout.dialect(), top, layout.rows().start(row), top.length);
    if (cells.size() != layout.header().names().size()) {
      throw refusal(layout, "has no name for its first column");
    }
    int known = names.size();
    List<Integer> targets = new ArrayList<>();
    for (String each : layout.header().names()) {
      String name = Header.normalize(each);
      int target = 0;
      while (target < names.size()
          && (!names.get(target).equals(name) || targets.contains(target))) {
        target++;
      }
      if (target == names.size()) {
        names.add(name);
        headerCells.add(cells.get(targets.size()));
      }
      targets.add(target);
    }
    if (known > 0 && Collections.min(targets) >= known) {
      throw refusal(
          layout,
          "shares no column with the files before it; it may lack its header, or have another delimiter");
    }
    return new Columns(layout.rows().start(row), targets);
  }

  private static SortException refusal(Layout layout, String problem) {
    return SortException.input("--union-columns: " + layout.rows().file() + " " + problem);
  }
}
