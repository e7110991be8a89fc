package dev.shardsort.coordinator.page;

import static dev.shardsort.coordinator.page.HtmlElement.element;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.shardsort.support.text.TextTable;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;

/** What all pages share. */
final class Page {
  /** A page may load nothing, unless it asks for more. */
  private static final String POLICY =
      "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

  private Page() {}

  static String render(String title, String morePolicy, HtmlElement... body) {
    HtmlElement head =
        element("head")
            .add(
                element("meta").with("charset", "utf-8"),
                element("meta")
                    .with("http-equiv", "Content-Security-Policy")
                    .with("content", POLICY + morePolicy),
                element("meta")
                    .with("name", "viewport")
                    .with("content", "width=device-width, initial-scale=1"),
                // Without an icon a browser asks the server for one.
                element("link").with("rel", "icon").with("href", "data:,"),
                element("title", title),
                element("style").include("page.css"));
    return "<!DOCTYPE html>\n"
        + element("html").with("lang", "en").add(head, element("body").add(body))
        + "\n";
  }

  static HtmlElement section(String heading, String note, HtmlElement... content) {
    return element("section").add(element("h2", heading), element("p.note", note)).add(content);
  }

  static HtmlElement table(TextTable table) {
    List<HtmlElement> rows = new ArrayList<>();
    for (List<String> cells : table.rows()) {
      HtmlElement row = element("tr").add(element("th", cells.get(0)));
      for (int i = 1; i < cells.size(); i++) {
        // A narrow screen shows each cell on a line of its own, beside this label.
        row.add(element("td", cells.get(i)).with("data-label", table.headings().get(i)));
      }
      rows.add(row);
    }
    return element("div.stacking").add(table(table.headings(), rows));
  }

  /** A table that scrolls sideways on a narrow screen, so that the page does not have to. */
  static HtmlElement table(List<String> headings, List<HtmlElement> rows) {
    HtmlElement top = element("tr");
    headings.forEach(heading -> top.add(element("th", heading)));
    HtmlElement body = element("tbody");
    rows.forEach(body::add);
    return element("div.scroll").add(element("table").add(element("thead").add(top), body));
  }

  /** One entry of a legend: a swatch of a kind's colour, and what it means. */
  static HtmlElement key(String kind, String meaning) {
    return element("li").add(element("span.swatch." + kind)).text(meaning);
  }

  static String resource(String name) {
    try (InputStream in = requireNonNull(Page.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
