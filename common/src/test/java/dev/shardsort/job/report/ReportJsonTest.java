package dev.shardsort.job.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.shardsort.SortReport;
import dev.shardsort.support.text.HumanUnits;
import dev.shardsort.support.text.Json;
import dev.shardsort.support.text.JsonObject;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReportJsonTest {
  @Test
  void reportWithOnlyTheFirstFieldsStillOpensWhole() throws IOException {
    JsonObject stored;
    try (InputStream in = getClass().getResourceAsStream("version-1.json")) {
      stored = Json.read(new String(in.readAllBytes(), UTF_8));
    }

    SortReport report = ReportJson.fromJson(stored);

    assertThat(report.workers()).containsExactly(new SortReport.WorkerShare("main", 4242, 1, 1, 1));
    assertThat(report.timeline()).isEmpty();
    Map<?, ?> again = Json.read(Json.write(ReportJson.toMap(report))).members();
    for (String name : stored.names()) {
      if (!name.equals("workers")) {
        assertThat(again.get(name)).as(name).isEqualTo(stored.members().get(name));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "0,0 B",
    "999,999 B",
    "1000,1.00 kB",
    "99949,99.9 kB",
    "999500,1.00 MB",
    "1.25e12,1.25 TB"
  })
  void sizesHaveThreeDigits(double bytes, String text) {
    assertThat(HumanUnits.bytes(bytes)).isEqualTo(text);
  }
}
