package dev.shardsort.coordinator.page;

import static dev.shardsort.coordinator.page.HtmlElement.element;
import static dev.shardsort.coordinator.page.HtmlElement.number;
import static dev.shardsort.coordinator.page.HtmlElement.svg;

import dev.shardsort.SortReport;
import dev.shardsort.support.bytes.Proportion;
import dev.shardsort.support.text.HumanUnits;
import java.util.Collections;
import java.util.List;

/** The size of every bucket, against the mean and the paper's bound. */
final class BucketChart {
  /** No screen shows more columns. With more buckets, each column shows the largest of several. */
  private static final int MAX_COLUMNS = 2000;

  /** Up to this many columns are drawn with gaps between them. */
  private static final int MAX_SPACED_COLUMNS = 100;

  private static final double GAP = 0.15;
  private static final double HEIGHT = 1000;
  private static final double HEADROOM = 1.08;

  /** A bound this far above the buckets, as with few records, would flatten them if drawn. */
  private static final double MAX_BOUND_OVER_LARGEST = 4;

  private final List<Long> sizes;
  private final int columns;
  private final long largest;
  private final long bound;
  private final boolean showsBound;
  private final double top;

  private BucketChart(SortReport report) {
    sizes = report.bucketRecords();
    columns = Math.min(MAX_COLUMNS, sizes.size());
    largest = Collections.max(sizes);
    bound = report.bucketBound();
    showsBound = bound > 0 && (double) bound <= MAX_BOUND_OVER_LARGEST * (double) largest;
    top = HEADROOM * (double) Math.max(1, showsBound ? Math.max(bound, largest) : largest);
  }

  static HtmlElement of(SortReport report) {
    return new BucketChart(report).draw((double) report.records() / report.bucketRecords().size());
  }

  private HtmlElement draw(double mean) {
    HtmlElement chart =
        svg("buckets", columns, HEIGHT, "Records in each of " + sizes.size() + " buckets")
            .add(element("path.bucket").with("d", outline()), level("mean", mean));
    HtmlElement legend =
        element("ul.legend")
            .add(
                Page.key("bucket", "largest " + HumanUnits.count(largest)),
                Page.key("mean", "mean " + HumanUnits.count(Math.round(mean))));
    if (showsBound) {
      chart.add(level("bound", (double) bound));
    }
    if (bound > 0) {
      legend.add(
          Page.key(
              "bound",
              "bound " + HumanUnits.count(bound) + (showsBound ? "" : ", above the chart")));
    }
    HtmlElement axis =
        element("div.axis")
            .add(
                element("span", "bucket 1"),
                element("span", "bucket " + HumanUnits.count(sizes.size())));
    return element("figure").add(chart, axis, legend);
  }

  /** One path for all columns, so that no seams show between thin ones. */
  private String outline() {
    StringBuilder path = new StringBuilder("M0 " + number(HEIGHT));
    for (int column = 0; column < columns; column++) {
      int from = (int) Proportion.of(sizes.size(), column, columns);
      int to = (int) Proportion.of(sizes.size(), column + 1, columns);
      String y = y((double) Collections.max(sizes.subList(from, to)));
      if (columns <= MAX_SPACED_COLUMNS) {
        path.append("H" + number(column + GAP / 2) + "V" + y + "h" + number(1 - GAP) + "V" + y(0));
      } else {
        path.append("V" + y + "h1");
      }
    }
    return path.append("V" + y(0) + "Z").toString();
  }

  private HtmlElement level(String kind, double records) {
    return element("path.level." + kind).with("d", "M0 " + y(records) + "H" + columns);
  }

  private String y(double records) {
    return number(HEIGHT * (1 - records / top));
  }
}
