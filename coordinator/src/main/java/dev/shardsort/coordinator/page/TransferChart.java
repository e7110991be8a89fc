package dev.shardsort.coordinator.page;

import static dev.shardsort.coordinator.page.HtmlElement.bar;
import static dev.shardsort.coordinator.page.HtmlElement.element;
import static dev.shardsort.coordinator.page.HtmlElement.svg;

import dev.shardsort.SortReport;
import dev.shardsort.support.text.HumanUnits;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Who sent how much to whom: a row for each holder of blocks, and a column for each merger. */
final class TransferChart {
  private TransferChart() {}

  static HtmlElement of(SortReport report) {
    Map<List<String>, Long> bytesByPair = new HashMap<>();
    report
        .transfers()
        .forEach(sent -> bytesByPair.put(List.of(sent.from(), sent.to()), sent.bytes()));
    double most = (double) bytesByPair.values().stream().reduce(1L, Math::max);
    List<String> names = report.workers().stream().map(SortReport.WorkerShare::name).toList();
    List<String> headings = new ArrayList<>(List.of("Blocks"));
    List<HtmlElement> rows = new ArrayList<>();
    for (String from : names) {
      headings.add("to " + from);
      HtmlElement row = element("tr").add(element("th", "from " + from));
      for (String to : names) {
        double bytes = (double) bytesByPair.getOrDefault(List.of(from, to), 0L);
        String flow = from + " to " + to;
        HtmlElement bar = bar(from.equals(to) ? "kept" : "sent", 0, 100 * bytes / most, flow);
        row.add(
            element("td", HumanUnits.bytes(bytes))
                .with("data-label", "to " + to)
                .add(svg("gauge", 100, 1, flow).add(bar)));
      }
      rows.add(row);
    }
    return element("figure.stacking.exchange")
        .add(
            Page.table(headings, rows),
            element("ul.legend").add(Page.key("sent", "sent"), Page.key("kept", "kept")));
  }
}
