package dev.shardsort.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;

class ResultTest {
  @Test
  void takesTheMiddleRunOrTheMeanOfTheMiddleTwo() {
    assertThat(result("one", 4).medianSeconds()).isEqualTo(4);
    assertThat(result("odd", 9, 1, 2).medianSeconds()).isEqualTo(2);
    assertThat(result("even", 9, 1, 3, 2).medianSeconds()).isEqualTo(2.5);
  }

  @Test
  void tabulatesRatiosToTheFirstRowAndTheHighestPeak() {
    Result measured =
        new Result(
            "fast",
            List.of(
                new Run(1, 4, OptionalLong.of(300L << 20), "", List.of()),
                new Run(3, 5, OptionalLong.of(100L << 20), "", List.of())));
    assertThat(MarkdownTable.render("title", List.of(measured, result("slow", 7, 6, 20))))
        .contains("### title")
        .endsWith(
            """
            | fast | 2.000 | 1.000 to 3.000 | 1.00 | 4.50 | 300 |
            | slow | 7.000 | 6.000 to 20.000 | 3.50 | n/a | n/a |
            """);
  }

  private static Result result(String name, double... seconds) {
    return new Result(
        name,
        Arrays.stream(seconds)
            .mapToObj(time -> new Run(time, Double.NaN, OptionalLong.empty(), "", List.of()))
            .toList());
  }
}
