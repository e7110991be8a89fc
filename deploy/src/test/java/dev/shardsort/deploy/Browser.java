package dev.shardsort.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.openqa.selenium.By;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** Headless Chromium, found on the path. Screenshots go to {@code target/screenshots}. */
final class Browser implements AutoCloseable {
  /** A name that would come alive if a page took it for HTML. */
  static final String MARKUP = "<img src=x onerror=alert(1)>&amp;";

  final ChromeDriver driver;

  Browser(Path profile) {
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(onPath("chromium"))
            .addArguments(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                "--user-data-dir=" + profile);
    // A cluster's certificate is its own.
    options.setAcceptInsecureCerts(true);
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    driver =
        new ChromeDriver(
            new ChromeDriverService.Builder().usingDriverExecutable(onPath("chromedriver")).build(),
            options);
  }

  /** Makes the screen this wide, and light or dark. */
  void emulate(int width, String scheme) {
    driver.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", 900, "deviceScaleFactor", 1, "mobile", false));
    driver.executeCdpCommand(
        "Emulation.setEmulatedMedia",
        Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", scheme))));
  }

  String text(String selector) {
    return (String)
        driver.executeScript(
            "return document.querySelector(arguments[0])?.innerText ?? ''", selector);
  }

  int count(String selector) {
    return driver.findElements(By.cssSelector(selector)).size();
  }

  void click(String selector) {
    driver.findElement(By.cssSelector(selector)).click();
  }

  double number(String expression) {
    return ((Number) driver.executeScript("return " + expression)).doubleValue();
  }

  /** The lightness of a colour of the page's body, from 0 to 255. */
  double lightness(String property) {
    return number(
        "getComputedStyle(document.body)."
            + property
            + ".match(/\\d+/g).reduce((sum, part) => sum + part / 3, 0)");
  }

  /** Failed loads, refused loads and errors of scripts since the last call. */
  List<String> complaints() {
    return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
        .map(LogEntry::getMessage)
        .toList();
  }

  /**
   * On a desk in light and on a phone in dark: no markup has come alive, and nothing sticks out or
   * is clipped.
   */
  void assertReadsWell(String name) throws IOException {
    emulate(1000, "light");
    screenshot(name + "-light");
    assertThat(lightness("backgroundColor") - lightness("color")).isGreaterThan(150);
    emulate(360, "dark");
    screenshot(name + "-phone-dark");
    assertThat(lightness("color") - lightness("backgroundColor")).isGreaterThan(150);
    assertThat(number("document.documentElement.scrollWidth")).isLessThanOrEqualTo(360);
    assertThat(
            number(
                "[...document.querySelectorAll('.scroll')].filter(each => each.scrollWidth > each.clientWidth).length"))
        .as("tables clipped on a phone")
        .isZero();
    assertThat(count("img")).isZero();
    assertThat(
            number(
                "performance.getEntriesByType('resource').filter(each => !each.name.startsWith(location.origin)).length"))
        .isZero();
    assertThat(complaints()).isEmpty();
  }

  /** Clicks a button, and answers its question with yes. */
  void confirm(String selector) {
    click(selector);
    driver.switchTo().alert().accept();
  }

  void screenshot(String name) throws IOException {
    Path folder = Files.createDirectories(Shell.ROOT.resolve("deploy/target/screenshots"));
    Object png =
        driver
            .executeCdpCommand("Page.captureScreenshot", Map.of("captureBeyondViewport", true))
            .get("data");
    Files.write(folder.resolve(name + ".png"), Base64.getDecoder().decode((String) png));
  }

  @Override
  public void close() {
    driver.quit();
  }

  private static File onPath(String program) {
    return Stream.of(System.getenv("PATH").split(File.pathSeparator))
        .map(folder -> new File(folder, program))
        .filter(File::canExecute)
        .findFirst()
        .orElseThrow(() -> new AssertionError(program + " is not on the path"));
  }
}
