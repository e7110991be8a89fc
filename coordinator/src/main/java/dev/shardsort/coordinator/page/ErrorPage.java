package dev.shardsort.coordinator.page;

import static dev.shardsort.coordinator.page.HtmlElement.element;

/** What a browser is shown in place of a page that it cannot have. */
public final class ErrorPage {
  private ErrorPage() {}

  public static String signIn() {
    return of(
        "Sign in",
        "To sign in, open the dashboard's link, which the coordinator prints when it starts. It ends in /?token= and a key. Then open this page again.");
  }

  public static String of(String heading, String message) {
    return Page.render(
        heading,
        "",
        element("main")
            .add(
                element("header").add(element("p.brand", "shardsort"), element("h1", heading)),
                element("p", message),
                element("a", "The dashboard").with("href", "/")));
  }
}
