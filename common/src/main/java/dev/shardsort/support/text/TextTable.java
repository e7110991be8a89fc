package dev.shardsort.support.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Rows of text under headings, for a terminal or a page. The first column names its row. */
public record TextTable(List<String> headings, List<List<String>> rows) {
  /** Aligned lines: names to the left, and figures to the right. */
  public String toText() {
    List<List<String>> lines = new ArrayList<>(List.of(headings));
    lines.addAll(rows);
    int[] widths = new int[headings.size()];
    for (List<String> line : lines) {
      Arrays.setAll(widths, column -> Math.max(widths[column], line.get(column).length()));
    }
    StringBuilder text = new StringBuilder();
    for (List<String> line : lines) {
      for (int column = 0; column < widths.length; column++) {
        String cell = line.get(column);
        String padding = " ".repeat(widths[column] - cell.length());
        text.append(column == 0 ? cell + padding : "  " + padding + cell);
      }
      text.append('\n');
    }
    return text.toString();
  }
}
