package dev.shardsort.coordinator.page;

import static dev.shardsort.coordinator.page.HtmlElement.element;

/** The coordinator's live page: an empty frame, which its script fills from the HTTP API. */
public final class DashboardPage {
  private DashboardPage() {}

  public static String html() {
    return Page.render(
        "shardsort cluster",
        "; script-src 'self'; connect-src 'self'",
        element("main").include("dashboard.html"),
        element("script").with("src", "/dashboard.js"));
  }

  public static String script() {
    return Page.resource("dashboard.js");
  }
}
