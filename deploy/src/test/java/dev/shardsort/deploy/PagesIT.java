package dev.shardsort.deploy;

import static dev.shardsort.deploy.RealCluster.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.shardsort.coordinator.http.client.RemoteSort;
import dev.shardsort.input.Source;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.output.Destination;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.progress.Progress;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;

/** The report and the dashboard, in a real browser. */
@EnabledIfSystemProperty(
    named = "shardsort.browser",
    matches = "true",
    disabledReason = "needs -Pbrowser")
class PagesIT {
  private static final String MARKUP = "<img src=x onerror=alert(1)>&amp;";

  @TempDir static Path profile;
  private static Browser browser;

  @TempDir Path directory;
  private Shell shell;

  @BeforeAll
  static void openBrowser() {
    browser = new Browser(profile);
  }

  @AfterAll
  static void closeBrowser() {
    browser.close();
  }

  @BeforeEach
  void writeTable() throws IOException {
    shell = new Shell(directory);
    String rows =
        IntStream.range(0, 20_000)
            .mapToObj(i -> i + "," + i * 7919 % 10_007 + "\n")
            .collect(Collectors.joining());
    Files.writeString(
        directory.resolve(MARKUP + ".csv"), "id," + MARKUP + "\nlast,unknown\n" + rows);
  }

  @Test
  void reportOfThousandBuckets() throws Exception {
    shell.run(
        "shardsort sort *.csv --by '"
            + MARKUP
            + "' --mode multicore --parallel 2 --shards 1000 --oversampling 4 -o out --report r.html");

    browser.driver.get(directory.resolve("r.html").toUri().toString());

    assertThat(browser.text("h1")).isEqualTo("Sort of " + MARKUP + ".csv");
    assertThat(browser.text(".remarks")).contains("column '" + MARKUP + "'", "Warning: ");
    assertThat(browser.text("main")).contains("bucket 1,000", "to worker-2");
    assertThat(browser.count("svg.tasks")).isEqualTo(2);
    assertThat(browser.number("document.querySelector('path.bucket').getBBox().width"))
        .isEqualTo(1000);
    assertReadsWell("report");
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
    assertReadsWell("comparison");
    assertThat(
            browser.number(
                "[...document.querySelectorAll('.stacking .scroll')].filter(each => each.scrollWidth > each.clientWidth).length"))
        .as("tables clipped on a phone")
        .isZero();
  }

  @Test
  void dashboardFollowsAndCancelsJobs() throws Exception {
    try (RealCluster cluster = new RealCluster(shell)) {
      String sort = "sort --cluster " + cluster.url() + " *.csv -o /dev/null --by ";
      // Not in the browser, which would go on to ask for an icon and be refused at some later time.
      HttpResponse<String> signedOut =
          HttpClient.newHttpClient()
              .send(
                  HttpRequest.newBuilder(URI.create(cluster.url() + "/")).build(),
                  HttpResponse.BodyHandlers.ofString());
      assertThat(signedOut.body()).contains("to sign in");
      assertThat(signedOut.statusCode()).isEqualTo(401);

      browser.driver.get(cluster.dashboardLink());
      assertThat(browser.driver.getCurrentUrl()).isEqualTo(cluster.url() + "/");
      assertThat(cluster.start(sort + "nothing").await().status()).isEqualTo(2);
      // With no worker, the first job keeps running, and the second, which is not small, waits.
      Shell.Running first = cluster.start(sort + "id");
      eventually(() -> browser.count("#active [data-state=running] progress[value]") == 1);
      Shell.Running second = cluster.start(sort + "id" + " *.csv".repeat(25));
      eventually(() -> browser.text("#active [data-state=queued]").contains("1 ahead of it"));
      assertThat(browser.text("#active .options")).isEqualTo("--by=id");
      assertThat(browser.text("#active .name")).isEqualTo(MARKUP + ".csv");
      assertThat(browser.text("#past [data-state=failed] .detail"))
          .endsWith("it has id, " + MARKUP);

      browser.click("#active [data-state=queued] button");
      browser.driver.switchTo().alert().dismiss();
      assertThat(cluster.lastJob("state")).isEqualTo("queued");
      browser.click("#active [data-state=queued] button");
      browser.driver.switchTo().alert().accept();
      assertThat(second.await().err()).contains("cancelled");
      Shell.Running worker = cluster.addWorkers(1).get(0);
      assertThat(first.await().status()).isZero();
      eventually(() -> browser.text("#past [data-state=done]").contains("20,001 records"));
      eventually(() -> browser.count("#workers [data-state=idle]") == 1);
      assertThat(browser.text("#workers li"))
          .contains("pid " + worker.process().pid())
          .containsPattern("[1-9][0-9.]* MB in use");
      worker.signal("TERM");
      eventually(() -> browser.text("#lost li").contains("it stopped"));
      browser.click("#past [data-state=done] summary");
      assertThat(browser.count("#past [data-state=done] .phases .merge")).isOne();
      assertReadsWell("dashboard");
      assertPastJobsArePagedAndFiltered(cluster);

      browser.click("#past [data-state=done] a");
      eventually(() -> browser.text("h1").equals("Sort of " + MARKUP + ".csv"));
      assertThat(browser.complaints()).isEmpty();
      browser.driver.navigate().back();
      cluster.coordinator().close();
      eventually(() -> browser.text("#notice").contains("does not answer"));
    } finally {
      browser.driver.get("about:blank");
      browser.complaints();
    }
  }

  private void assertPastJobsArePagedAndFiltered(RealCluster cluster) throws Exception {
    for (int i = 0; i < 9; i++) {
      assertThatThrownBy(
              () ->
                  RemoteSort.run(
                      cluster.client(),
                      SortOptions.DEFAULTS.with(Settings.BY, "absent"),
                      List.of(
                          new Source.OfStream(
                              "more.csv", new ByteArrayInputStream("a,b\n1,2\n".getBytes(UTF_8)))),
                      new Destination.OfStream("none", OutputStream.nullOutputStream()),
                      new Cancellation(),
                      new Progress()))
          .hasMessageContaining("absent");
    }
    eventually(() -> browser.text("#range").equals("1 to 10 of 12"));
    browser.click("#older");
    assertThat(browser.count("#past > li")).isEqualTo(2);
    browser.driver.findElement(By.id("search")).sendKeys("by=id");
    assertThat(browser.count("#past > li")).isEqualTo(2);
    browser.click("#outcome option:nth-child(2)");
    assertThat(browser.count("#past > li")).isOne();
  }

  /**
   * On a desk in light and on a phone in dark: no markup has come alive, and nothing sticks out.
   */
  private static void assertReadsWell(String name) throws IOException {
    browser.emulate(1000, "light");
    browser.screenshot(name + "-light");
    assertThat(browser.lightness("backgroundColor") - browser.lightness("color"))
        .isGreaterThan(150);

    browser.emulate(360, "dark");
    browser.screenshot(name + "-phone-dark");
    assertThat(browser.lightness("color") - browser.lightness("backgroundColor"))
        .isGreaterThan(150);
    assertThat(browser.number("document.documentElement.scrollWidth")).isLessThanOrEqualTo(360);

    assertThat(browser.count("img")).isZero();
    assertThat(
            browser.number(
                "performance.getEntriesByType('resource').filter(each => !each.name.startsWith(location.origin)).length"))
        .isZero();
    assertThat(browser.complaints()).isEmpty();
  }
}
