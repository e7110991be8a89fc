package dev.shardsort.tools.generate;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class DataKindTest {
  @ParameterizedTest
  @CsvSource({
    "PAPER, c9c120fb51dd1434",
    "TERA, 666aee355925cd06",
    "LOGS, 7a0f2cac4ee904b8",
    "URLS, d1c605bfc594b891",
    "WORDS, 4e15a2aaddfbed0e",
    "TSV, a93cc16a42809032",
    "CSV, 0b0755e55e69c30d",
  })
  void keepsTheBytesThatMeasurementsWereMadeOn(DataKind kind, String digestStart)
      throws IOException, NoSuchAlgorithmException {
    byte[] digest = MessageDigest.getInstance("SHA-256").digest(generate(kind, 20_000, 1));
    assertThat(HexFormat.of().formatHex(digest)).startsWith(digestStart);
  }

  @ParameterizedTest
  @EnumSource
  void dependsOnlyOnTheSeed(DataKind kind) throws IOException {
    byte[] data = generate(kind, 100, 7);
    assertThat(generate(kind, 200, 7)).startsWith(data);
    assertThat(generate(kind, 100, 8)).isNotEqualTo(data);
  }

  @ParameterizedTest
  @CsvSource({"GENSORT, 100", "GENSORT_ASCII, 100", "TERA, 100", "PAPER, 32"})
  void writesFixedSizeRecords(DataKind kind, int recordBytes) throws IOException {
    assertThat(generate(kind, 10_000, -3)).hasSize(10_000 * recordBytes);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "TERA; [ -~]{10}[A-P]{89}",
        "LOGS; \\S+Z (INFO|DEBUG|WARN|ERROR)( [a-z]+){7}",
        "URLS; https://www\\.[a-z]+\\.example\\.org/catalog(/[a-z]+){3}",
        "WORDS; [a-z]{3,11}",
        "TSV; \\d+\\t[a-z]+\\t-?\\d+\\.\\d\\d\\t[a-z]+( [a-z]+){3}",
      })
  void writesLinesOfItsShape(DataKind kind, String pattern) throws IOException {
    assertThat(lines(kind, 500)).hasSize(500).allMatch(line -> line.matches(pattern));
  }

  @Test
  void writesTimesAsInstantDoes() throws IOException {
    assertThat(lines(DataKind.LOGS, 10_000))
        .map(line -> line.substring(0, line.indexOf(' ')))
        .allMatch(time -> Instant.parse(time).toString().equals(time))
        .anyMatch(time -> !time.contains("."));
  }

  @Test
  void countsTheCsvHeaderAsNoRecord() throws IOException {
    assertThat(lines(DataKind.CSV, 0)).containsExactly("id,city,amount,note");
    assertThat(lines(DataKind.CSV, 3)).hasSize(4);
    assertThat(lines(DataKind.TSV, 0)).isEmpty();
  }

  @Test
  void refusesANegativeCount() {
    assertThatIllegalArgumentException().isThrownBy(() -> generate(DataKind.TERA, -1, 1));
  }

  @Test
  void printsItsCommandLineName() {
    assertThat(DataKind.GENSORT_ASCII).hasToString("gensort-ascii");
  }

  static byte[] generate(DataKind kind, long records, long seed) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    kind.write(records, seed, out::write, made -> {});
    return out.toByteArray();
  }

  private static List<String> lines(DataKind kind, long records) throws IOException {
    return new String(generate(kind, records, 5), US_ASCII).lines().toList();
  }
}
