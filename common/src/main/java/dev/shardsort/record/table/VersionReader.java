package dev.shardsort.record.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.shardsort.record.key.DecimalKey;
import dev.shardsort.record.key.KeyBuffer;
import dev.shardsort.support.bytes.Ascii;
import java.util.regex.Pattern;

/**
 * Dotted versions, such as v1.10.2. A pre-release, such as 2.0-rc1 or 2.0b1, comes before its
 * release, and any other suffix after.
 */
final class VersionReader implements CellReader {
  private static final int PRE_RELEASE = 1;
  private static final int END = 2;
  private static final int SUFFIX = 3;
  private static final int NUMBER = 4;

  private static final Pattern ANY_SUFFIX = Pattern.compile("[-+~._]?[0-9A-Za-z][-+~._0-9A-Za-z]*");
  private static final Pattern BEFORE_RELEASE =
      Pattern.compile(
          "(?i)~.*|[-._]?(alpha|beta|rc|cr|pre|dev|snapshot|nightly|canary|next|ea|[abm][0-9]).*");

  @Override
  public boolean read(Cell cell, KeyBuffer key) {
    byte[] text = cell.bytes();
    int at = Ascii.skipBlanks(text, cell.from(), cell.to());
    int end = Ascii.trimBlanks(text, at, cell.to());
    at += at < end && Ascii.toUpper(text[at]) == 'V' ? 1 : 0;
    int parts = 0;
    for (int first = at;
        first < end && Ascii.isDigit(text[first]);
        first = at < end && text[at] == '.' ? at + 1 : end) {
      at = DecimalKey.putWhole(text, first, end, NUMBER, key);
      parts++;
    }
    if (at == end) {
      key.put(END);
      return parts > 0;
    }
    String suffix = new String(text, at, end - at, ISO_8859_1);
    key.put(BEFORE_RELEASE.matcher(suffix).matches() ? PRE_RELEASE : SUFFIX);
    TextKeys.putNatural(text, at, end, key);
    return parts > 1 && ANY_SUFFIX.matcher(suffix).matches();
  }
}
