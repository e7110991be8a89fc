package dev.shardsort.coordinator.page;

/** The coordinator's live page: an empty frame, which its script fills from the HTTP API. */
public final class DashboardPage {
  private DashboardPage() {}

  public static String html() {
    return Page.render(
        "shardsort cluster",
        "; script-src 'self'; connect-src 'self'",
        HtmlElement.of("main").include("dashboard.html"),
        HtmlElement.of("script").with("src", "/dashboard.js"));
  }

  public static String script() {
    return Page.resource("dashboard.js");
  }
}
