package dev.shardsort.testing;

import java.util.ArrayList;
import java.util.List;

/** The contract's inputs for locales, and for bytes that are not valid text. */
final class TextCases {
  private TextCases() {}

  static List<Case> all() {
    List<Case> cases = new ArrayList<>();
    cases.add(
        of(
            "M\374l\nM\366l\nM\374l\nab\na\302\255b\n",
            "ab\na\302\255b\nM\366l\nM\374l\n",
            "locale=de",
            "unique"));
    cases.add(
        of(
            "k\nM\374l\nm\366L\nm\374L\n",
            "k\nm\366L\nM\374l\n",
            "by=k:nocase",
            "encoding=UTF-8",
            "unique"));
    if (TestLocales.canBeInstalled()) {
      TestLocales.install();
      String swedish = "detected-locale=sv_SE.UTF-8/sv_SE.UTF-8/sv_SE.UTF-8/sv_SE.UTF-8//";
      cases.add(
          of(
              "\303\245 1,5\nZ 1,5\nb 1,25\na 1,5\n",
              "b 1,25\na 1,5\nZ 1,5\n\303\245 1,5\n",
              "locale=system",
              swedish,
              "key=2n"));
    }
    return cases;
  }

  private static Case of(String input, String expected, String... options) {
    return new Case(
        String.join(" ", options),
        Case.options(options),
        List.of(Case.bytes(input)),
        Case.bytes(expected));
  }
}
