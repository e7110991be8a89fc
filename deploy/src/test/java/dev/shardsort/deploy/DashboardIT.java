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
import dev.shardsort.support.text.JsonObject;
import java.io.ByteArrayInputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.openqa.selenium.By;

/** The dashboard, in a real browser, as an operator meets it. */
@EnabledIfSystemProperty(
    named = "shardsort.browser",
    matches = "true",
    disabledReason = "needs -Pbrowser")
class DashboardIT extends InBrowser {

  @AfterEach
  void leavePage() {
    browser.driver.get("about:blank");
    browser.complaints();
  }

  @Test
  void followsJobsAndWorkers() throws Exception {
    try (RealCluster cluster = new RealCluster(shell, "--worker-wait 600")) {
      browser.driver.get(cluster.dashboardLink());
      assertThat(browser.driver.getCurrentUrl()).isEqualTo(cluster.url() + "/");
      Shell.Running worker = jobsWaitSideBySide(cluster);
      cardsTellWhatBecameOfOutputs(cluster);
      Shell.Running unhealthy = comparisonWarnsOfUnhealthyWorker(cluster);
      workersComeAndGo(cluster, worker, unhealthy);
      pastJobsArePagedAndFound(cluster);

      browser.click("#past [data-state=done] a");
      eventually(() -> browser.text("h1").startsWith("Sort of " + MARKUP + ".csv"));
      assertThat(browser.text(".about"))
          .contains(", job " + cluster.client().jobs().get(1).text("id"), "Keys: id");
      assertThat(browser.text("main")).contains("Workers' folders");
      browser.assertReadsWell("cluster-report");
    }
  }

  @Test
  void signsInOverHttpsAndSaysWhenCancelFails() throws Exception {
    try (RealCluster cluster =
        new RealCluster(
            shell, "", "--worker-wait 600 --state-dir state", "-Dshardsort.test.https=true")) {
      assertThat(cluster.url()).startsWith("https://");
      Files.writeString(directory.resolve("tabs"), "true\tb\n2\t1\n");
      String id =
          shell
              .run("shardsort sort --detach tabs -t $'\\t' --by true -u --cluster " + cluster.url())
              .out()
              .strip();
      browser.driver.get(cluster.url() + "/api/v1/jobs/" + id + "/report");
      assertThat(browser.text("main")).contains("To sign in, open the dashboard's link");
      browser.screenshot("sign-in");

      cluster.coordinator().signal("KILL");
      cluster.coordinator().await();
      cluster.restartCoordinator();
      browser.driver.get(cluster.dashboardLink());
      eventually(() -> browser.text("#active .origin").endsWith("detached, restarted 1 time"));
      assertThat(browser.text("#active .options"))
          .isEqualTo("--field-separator=$'\\t' --by=true --unique");
      assertThat(browser.driver.manage().getCookies())
          .filteredOn(cookie -> cookie.getName().endsWith(cluster.url().replaceFirst(".*:", "")))
          .singleElement()
          .matches(cookie -> cookie.isSecure() && cookie.isHttpOnly());

      cluster.coordinator().close();
      browser.driver.executeCdpCommand(
          "Emulation.setDeviceMetricsOverride",
          Map.of("width", 360, "height", 250, "deviceScaleFactor", 1, "mobile", false));
      browser.driver.executeScript(
          "document.querySelector('#active .cancel').scrollIntoView({block: 'center'})");
      browser.confirm("#active .cancel");
      eventually(
          () ->
              browser.text("#active .failure").startsWith("The cancel failed.")
                  && browser.text("#notice").contains("does not answer"));
      assertThat(browser.number("scrollY")).isPositive();
      assertThat(browser.number("document.querySelector('#notice').getBoundingClientRect().top"))
          .isZero();
      browser.emulate(600, "light");
      browser.screenshot("cancel-failed");
    }
  }

  /** With no worker, both jobs wait. Returns the worker that then joins. */
  private Shell.Running jobsWaitSideBySide(RealCluster cluster) throws Exception {
    String sort = "sort --cluster " + cluster.url() + " *.csv --by ";
    assertThat(cluster.start(sort + "nothing").await().status()).isEqualTo(2);
    eventually(() -> browser.count("#past > li") == 1);
    Shell.Running first = cluster.start(sort + "id --output-dir workers://sorted");
    eventually(() -> browser.text("#active [data-state=waiting]").contains("Waiting for workers"));
    Shell.Running second = cluster.start(sort + "id");
    eventually(() -> browser.count("#active [data-state=waiting]") == 2);
    assertThat(browser.text("#active .name")).isEqualTo(MARKUP + ".csv");
    assertThat(browser.text("#active .files")).isEqualTo("Output: workers://sorted");
    assertThat(browser.text("#past [data-state=failed] .detail")).endsWith("it has id, " + MARKUP);
    browser.assertReadsWell("waiting");

    browser.click("#active > li:last-child .cancel");
    browser.driver.switchTo().alert().dismiss();
    assertThat(cluster.lastJob("state")).isEqualTo("running");
    browser.confirm("#active > li:last-child .cancel");
    assertThat(second.await().err()).contains("cancelled");

    Files.createDirectory(directory.resolve("data"));
    Shell.Running worker = cluster.addWorker("", "--local-dir data -S 200M --parallel 4");
    assertThat(first.await().status()).isZero();
    eventually(
        () ->
            browser.text("#past [data-state=done]").contains("20,001 records read")
                && browser.count("#workers [data-state=idle]") == 1);
    assertThat(browser.text("#workers li"))
        .contains("pid " + worker.process().pid(), "Own folder: ")
        .containsPattern(
            "[1-9][0-9]* MiB in use, within the 584 MiB that its budget of 200 MiB allows");
    assertThat(
            browser.number(
                "document.querySelector('meter').value / document.querySelector('meter').max"))
        .isBetween(0.05, 0.75);
    browser.click("#past [data-state=done] summary");
    assertThat(browser.count("#past [data-state=done] .phases .merge")).isOne();
    return worker;
  }

  private void cardsTellWhatBecameOfOutputs(RealCluster cluster) throws Exception {
    Files.writeString(directory.resolve("second.txt"), "b\n");
    String sort = "shardsort sort --cluster " + cluster.url() + " *.csv second.txt ";
    assertThat(shell.run(sort + "-o /dev/full").status()).isEqualTo(2);
    eventually(
        () ->
            browser
                .text("#past [data-state='given up']")
                .contains("Its client gave up: cannot write /dev/full"));
    assertThat(browser.text("#past .files"))
        .contains("second.txt", "Output: /dev/full, on the client");
    assertThat(shell.run("shardsort status --cluster " + cluster.url()).out())
        .contains("  given up  ", " of 584 allowed, budget 200 MiB");
    assertThat(
            shell
                .run("shardsort fetch " + cluster.lastJob("id") + " --cluster " + cluster.url())
                .err())
        .contains("its client gave up: cannot write /dev/full");

    shell.run(sort + "--detach --shards 40");
    eventually(() -> browser.text("#past .files").contains("kept on the coordinator"));
    JsonObject job = cluster.client().jobs().get(4);
    JsonObject phases = job.objects("workers").get(0).object("phaseMillis");
    assertThat(phases.names().stream().mapToLong(phases::number).sum())
        .isBetween(1L, job.number("totalMillis"));
    browser.assertReadsWell("dashboard");
    browser.confirm("#past .drop");
    eventually(() -> browser.text("#past .files").endsWith("Output: none is kept"));
    assertThat(shell.run("shardsort fetch " + job.text("id") + " --cluster " + cluster.url()).err())
        .contains("dropped on request");
  }

  private Shell.Running comparisonWarnsOfUnhealthyWorker(RealCluster cluster) throws Exception {
    Shell.Running unhealthy = cluster.addWorker("", "-T absent");
    Shell.Ended ended =
        shell.run(
            "shardsort compare second.txt --modes sequential,cluster --runs 1 --report c.html --cluster "
                + cluster.url());
    assertThat(ended.out())
        .contains("--mode sequential", "--cluster URL")
        .doesNotContain("--mode cluster");
    assertThat(ended.err()).contains("warning: cluster: worker ", "was left out");
    assertThat(directory.resolve("c.html")).content().contains("Warning: cluster: worker ");
    return unhealthy;
  }

  private void workersComeAndGo(RealCluster cluster, Shell.Running withFolder, Shell.Running other)
      throws Exception {
    other.signal("STOP");
    eventually(() -> browser.text("#lost [data-state=lost]").contains("silent"));
    other.signal("CONT");
    eventually(() -> browser.count("#workers li") == 2 && browser.count("#lost li") == 0);

    cluster.stop(other);
    cluster.stop(withFolder);
    eventually(
        () ->
            browser.count("#workers li") == 0
                && browser.text("#lost").contains("shardsort retire"));
    assertThat(browser.count("#lost li")).as("only a folder's absence is trouble").isOne();
    assertThat(browser.driver.findElement(By.id("workers")).getDomAttribute("data-empty"))
        .startsWith("None is left");
    browser.assertReadsWell("away");
  }

  private void pastJobsArePagedAndFound(RealCluster cluster) {
    for (int i = 0; i < 6; i++) {
      List<Source> table =
          List.of(
              new Source.OfStream(
                  "more.csv", new ByteArrayInputStream("a,b\n1,2\n".getBytes(UTF_8))));
      assertThatThrownBy(
              () ->
                  RemoteSort.run(
                      cluster.client(),
                      SortOptions.DEFAULTS.with(Settings.BY, "absent"),
                      table,
                      new Destination.OfStream("none", OutputStream.nullOutputStream()),
                      new Cancellation(),
                      new Progress()))
          .hasMessageContaining("absent");
    }
    eventually(() -> browser.text("#range").equals("1 to 10 of 12"));
    browser.click("#older");
    assertThat(browser.count("#past > li")).isEqualTo(2);
    assertThat(
            Stream.of("second.txt", "/dev/full", "was left out", "detached second", "by=id")
                .map(DashboardIT::found))
        .containsExactly(3, 1, 1, 1, 2);
    browser.click("#outcome option:nth-child(2)");
    assertThat(browser.count("#past > li")).isOne();
  }

  private static int found(String words) {
    browser.driver.findElement(By.id("search")).clear();
    browser.driver.findElement(By.id("search")).sendKeys(words);
    return browser.count("#past > li");
  }
}
