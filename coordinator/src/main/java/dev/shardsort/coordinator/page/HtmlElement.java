package dev.shardsort.coordinator.page;

import dev.shardsort.support.text.Printable;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Set;

/** An element of HTML or SVG. Text and attribute values are always escaped, so they stay text. */
final class HtmlElement {
  private static final Set<String> VOID_TAGS = Set.of("meta", "link");

  private final String tag;
  private final StringBuilder attributes = new StringBuilder();
  private final StringBuilder content = new StringBuilder();

  private HtmlElement(String tag) {
    this.tag = tag;
  }

  /** An element, named as in a selector: {@code p} or {@code p.note}. */
  static HtmlElement element(String selector) {
    String[] parts = selector.split("\\.", 2);
    HtmlElement element = new HtmlElement(parts[0]);
    return parts.length == 1 ? element : element.with("class", parts[1].replace('.', ' '));
  }

  static HtmlElement element(String selector, String text) {
    return element(selector).text(text);
  }

  /** A drawing that is stretched to fill its box. Labels go in HTML, which is not stretched. */
  static HtmlElement svg(String kind, double width, double height, String description) {
    return element("svg." + kind)
        .with("viewBox", "0 0 " + number(width) + " " + number(height))
        .with("preserveAspectRatio", "none")
        .with("role", "img")
        .with("aria-label", description);
  }

  /** A part of a drawing that is one unit high, with a tooltip. */
  static HtmlElement bar(String kind, double x, double width, String tooltip) {
    return element("rect." + kind)
        .with("x", number(x))
        .with("width", number(width))
        .with("height", "1")
        .add(element("title", tooltip));
  }

  static String number(double value) {
    return BigDecimal.valueOf(value)
        .setScale(2, RoundingMode.HALF_UP)
        .stripTrailingZeros()
        .toPlainString();
  }

  HtmlElement with(String name, String value) {
    attributes.append(' ').append(name).append("=\"").append(escape(value)).append('"');
    return this;
  }

  HtmlElement text(String text) {
    content.append(escape(text));
    return this;
  }

  /** Appends the children as they are now. Later changes to them have no effect here. */
  HtmlElement add(HtmlElement... children) {
    for (HtmlElement child : children) {
      content.append(child);
    }
    return this;
  }

  /** Adds one of this package's own files as it is. */
  HtmlElement include(String resource) {
    content.append(Page.resource(resource));
    return this;
  }

  @Override
  public String toString() {
    String open = "<" + tag + attributes + ">";
    return VOID_TAGS.contains(tag) ? open : open + content + "</" + tag + ">";
  }

  private static String escape(String text) {
    return Printable.of(text)
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }
}
