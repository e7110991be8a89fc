package dev.shardsort.coordinator.page;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.shardsort.report.Table;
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

  static String render(String title, String morePolicy, Element... body) {
    Element head =
        Element.of("head")
            .add(
                Element.of("meta").with("charset", "utf-8"),
                Element.of("meta")
                    .with("http-equiv", "Content-Security-Policy")
                    .with("content", POLICY + morePolicy),
                Element.of("meta")
                    .with("name", "viewport")
                    .with("content", "width=device-width, initial-scale=1"),
                // Without an icon a browser asks the server for one.
                Element.of("link").with("rel", "icon").with("href", "data:,"),
                Element.of("title", title),
                Element.of("style").include("page.css"));
    return "<!DOCTYPE html>\n"
        + Element.of("html").with("lang", "en").add(head, Element.of("body").add(body))
        + "\n";
  }

  static Element section(String heading, String note, Element... content) {
    return Element.of("section")
        .add(Element.of("h2", heading), Element.of("p.note", note))
        .add(content);
  }

  static Element table(Table table) {
    List<Element> rows = new ArrayList<>();
    for (List<String> cells : table.rows()) {
      Element row = Element.of("tr").add(Element.of("th", cells.get(0)));
      cells.stream().skip(1).forEach(cell -> row.add(Element.of("td", cell)));
      rows.add(row);
    }
    return table(table.headings(), rows);
  }

  /** On a narrow screen it scrolls by itself, and the page does not. */
  static Element table(List<String> headings, List<Element> rows) {
    Element top = Element.of("tr");
    headings.forEach(heading -> top.add(Element.of("th", heading)));
    Element body = Element.of("tbody");
    rows.forEach(body::add);
    return Element.of("div.scroll")
        .add(Element.of("table").add(Element.of("thead").add(top), body));
  }

  /** One entry of a legend: a swatch of a kind's colour, and what it means. */
  static Element key(String kind, String meaning) {
    return Element.of("li").add(Element.of("span.swatch." + kind)).text(meaning);
  }

  static String resource(String name) {
    try (InputStream in = requireNonNull(Page.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
