package dev.shardsort.record.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.shardsort.options.CellType;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortColumn;
import dev.shardsort.options.SortOptions;
import dev.shardsort.options.ValueStyle;
import dev.shardsort.record.key.KeyBuffer;
import dev.shardsort.testing.Case;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each line lists cells in their order; equals signs join those that tie. */
class CellReadersTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "NUM | false | -1e70 < (1,000.50) = -$1,000.5 = $-1000.5 = 1000.5- < −2 < -0 = 0.0 < 1e-70 < 50% = .5 = 5E-1 < +1 = 001 = € 1 < 1,23,456 = 123 456 USD < 90071992547409930 < 90071992547409931 < 1e70",
        "NUM | true | 0,5 < 3,75 € < 1.200,5 = 1\u00a0200,50 = 1'200,5",
        "DATE | true | 31/12/69 < 2024-02-29 < Jan 2025 = Jan-25 = 2025-01 = 20250101 < 2/1/2025 = 02.01.2025 = 2nd January, 2025 = Thu, Jan 2 2025 = 02-Jan-25 < 2025-01-02T10:00+02:00 = 2025-01-02 08:00:00Z = 2/1/2025 8:00 AM < 2025-01-02T08:00:00.5 < 2025/01/02 12:30 pm",
        "DATE | false | 1/2/2025 < 2/1/2025 = 1 Feb 2025",
        "NOCASE | false | a = A < straße = STRASSE < É = é",
        "NATURAL | false | a < a02 < a2 < a2b < a10 < b1"
      })
  void orders(CellType type, boolean way, String cells) {
    String previous = "";
    for (String tied : cells.split(" < ")) {
      List<String> keys =
          Arrays.stream(tied.split(" = "))
              .map(cell -> key(type, way, cell, SortOptions.DEFAULTS))
              .distinct()
              .toList();
      assertThat(keys).as(tied).singleElement().asString().isGreaterThan(previous);
      previous = keys.get(0);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "NUM | 1,5",
        "NUM | 1.2.3",
        "NUM | 12-34",
        "NUM | abc1",
        "NUM | 1x",
        "NUM | -",
        "NUM | (5",
        "NUM | 0,123",
        "NUM | 1234,567",
        "DATE | 2025-02-29",
        "DATE | 13/13/2025",
        "DATE | 2025-01-01 25:00",
        "DATE | Marble 2025",
        "DATE | 1.2.3",
        "DATE | 2025-01-01 noon"
      })
  void refuses(CellType type, String cell) {
    assertThat(key(type, false, cell, SortOptions.DEFAULTS)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "dd/MM/yyyy, 2/03/2025",
    "MM/DD/YYYY, 03/02/2025",
    "%d %b %Y %H:%M, 02 mar 2025 00:00",
    "ddMMyy, 020325"
  })
  void patternReadsItsDates(String pattern, String cell) {
    assertThat(key(CellType.DATE, false, cell, Case.options("date-format=" + pattern)))
        .isEqualTo(key(CellType.DATE, false, "2025-03-02", SortOptions.DEFAULTS));
  }

  private static String key(CellType type, boolean way, String cell, SortOptions options) {
    KeyBuffer key = new KeyBuffer();
    boolean fits =
        CellReader.of(SortColumn.reading(type, style(type, way, options), ""), options)
            .read(Cell.of(cell), key);
    return fits ? new String(key.bytes(), 0, key.length(), ISO_8859_1) : "";
  }

  /** {@code european} is a decimal comma, or the day before the month. */
  private static ValueStyle style(CellType type, boolean european, SortOptions options) {
    if (type != CellType.DATE) {
      return european ? ValueStyle.DECIMAL_COMMA : ValueStyle.USUAL;
    }
    return options.has(Settings.DATE_FORMAT)
        ? ValueStyle.PATTERN
        : european ? ValueStyle.USUAL : ValueStyle.MONTH_FIRST;
  }

  @Test
  void plainNumbersHaveTheKeysOfTheirOtherSpellings() {
    Random random = new Random(1);
    NumberReader reader = new NumberReader(false, "");
    for (int i = 0; i < 20_000; i++) {
      String number =
          (random.nextBoolean() ? "-" : "")
              + Case.text(random, "0019", 1 + random.nextInt(14))
              + (random.nextBoolean() ? "." + Case.text(random, "005", random.nextInt(5)) : "");
      KeyBuffer plain = new KeyBuffer();
      KeyBuffer other = new KeyBuffer();

      assertThat(reader.read(Cell.of(number), plain)).isTrue();
      assertThat(reader.read(Cell.of(number + "e0"), other)).isTrue();

      assertThat(Arrays.copyOf(plain.bytes(), plain.length()))
          .as(number)
          .isEqualTo(Arrays.copyOf(other.bytes(), other.length()));
    }
  }
}
