package dev.shardsort.record.key;

import dev.shardsort.options.Curve;
import dev.shardsort.options.Pass;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortColumn;
import dev.shardsort.options.SortOptions;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The columns of a table that the key of one pass has.
 *
 * @param groupColumns so many of the first make the key's {@link Groups group}
 * @param hasWholeRow whether the whole row follows them, since no column gives an order
 * @param hasSpelling see {@link Spelling}
 * @param curves makes the key of {@code --curve} for each thread
 */
public record PassColumns(
    List<SortColumn> columns,
    int groupColumns,
    boolean hasWholeRow,
    boolean hasSpelling,
    @Nullable Supplier<CurveKey> curves) {
  public static PassColumns of(Findings findings, SortOptions options, Pass pass) {
    List<SortColumn> named = findings.columns();
    int dimensions = count(named, SortColumn.Role.ORDER);
    int before = named.size() - dimensions;
    if (pass.samples()) {
      CurveKey.checkDimensions(dimensions);
      return new PassColumns(
          named.subList(before, named.size()),
          0,
          false,
          false,
          () -> CurveKey.ofSample(dimensions));
    }
    Curve curve =
        pass.isFirst() && !findings.quantiles().isEmpty()
            ? options.get(Settings.CURVE).orElse(null)
            : null;
    int partitions = count(named, SortColumn.Role.PARTITION);
    boolean hasOrder = named.size() > partitions;
    // With partitions and nothing else to do, rows keep their order.
    boolean needsOrder = partitions == 0 || options.joinsEqualKeys() || options.has(Settings.LIMIT);
    return new PassColumns(
        pass.isFirst() ? named : named.subList(0, partitions),
        pass.limitsGroups(options)
            ? partitions + count(named, SortColumn.Role.GROUP)
            : pass.partitions() ? partitions : 0,
        pass.isFirst() && pass.order() == Pass.Order.STABLE && !hasOrder && needsOrder,
        pass.isFirst() && options.joinsEqualKeys() && hasOrder,
        curve == null ? null : () -> CurveKey.of(curve, before, findings.quantiles()));
  }

  public @Nullable CurveKey newCurveKey() {
    return curves == null ? null : curves.get();
  }

  /**
   * A missing cell is worth a warning only where it changes what {@code --limit} keeps of a group.
   */
  public static @Nullable Anomaly ifMissing(SortColumn column, SortOptions options, Pass pass) {
    if (!pass.limitsGroups(options)) {
      return null;
    }
    if (column.role() == SortColumn.Role.GROUP) {
      return Anomaly.missingGroup(column);
    }
    return options.keepsLast() ? Anomaly.missingButLast(column) : null;
  }

  public Ordering ordering(Supplier<KeyEncoder> encoders) {
    return new Ordering(
        encoders, /* coversRecord= */ false, 0, 0, /* descending= */ false, hasSpelling);
  }

  private static int count(List<SortColumn> columns, SortColumn.Role role) {
    int count = 0;
    for (SortColumn column : columns) {
      count += column.role() == role ? 1 : 0;
    }
    return count;
  }
}
