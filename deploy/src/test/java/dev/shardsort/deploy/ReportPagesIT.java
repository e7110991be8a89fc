package dev.shardsort.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shardsort.SortReport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** Reports, in a real browser. */
@EnabledIfSystemProperty(
    named = "shardsort.browser",
    matches = "true",
    disabledReason = "needs -Pbrowser")
class ReportPagesIT extends InBrowser {

  @Test
  void reportOfThousandBuckets() throws Exception {
    shell.run(
        "shardsort sort *.csv --by '"
            + MARKUP
            + "' --mode threads --parallel 4 --shards 1000 --oversampling 4 -o out --report r.html --report report");

    browser.driver.get(directory.resolve("r.html").toUri().toString());

    assertThat(browser.text("h1")).isEqualTo("Sort of " + MARKUP + ".csv");
    assertThat(browser.text(".remarks")).contains("column '" + MARKUP + "'", "Warning: ");
    assertThat(browser.text("main")).contains("bucket 1,000", "from thread-1");
    assertThat(browser.text(".about"))
        .contains(
            shell.report().job().started().substring(0, 10),
            "Keys: " + MARKUP,
            "--by='" + MARKUP + "' --mode=threads");
    for (SortReport.WorkerShare thread : shell.report().workers()) {
      assertThat(
              shell.report().transfers().stream()
                  .anyMatch(sent -> sent.from().equals(thread.name())))
          .isEqualTo(thread.shards() > 0);
    }
    assertThat(shell.report().transfers()).anyMatch(sent -> !sent.from().equals(sent.to()));
    assertThat(browser.count("svg.tasks")).isEqualTo(4);
    assertThat(browser.number("document.querySelector('path.bucket').getBBox().width"))
        .isEqualTo(1000);
    browser.assertReadsWell("report");
  }

  @Test
  void reportOfComparison() throws Exception {
    Shell.Ended ended =
        shell.run(
            "shardsort compare *.csv --by id --modes sequential,multicore --runs 1 --report r.html");

    browser.driver.get(directory.resolve("r.html").toUri().toString());

    assertThat(browser.text("h1")).isEqualTo("Comparison on " + MARKUP + ".csv");
    assertThat(ended.out()).endsWith("\n" + browser.text(".verdict") + "\n");
    assertThat(browser.count("svg.buckets")).isEqualTo(2);
    assertThat(browser.count(".level.bound")).isEqualTo(2);
    browser.assertReadsWell("comparison");
  }
}
