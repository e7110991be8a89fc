package dev.shardsort.cli.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Which standard streams lead to a terminal. The JDK cannot tell, so the launcher says. */
final class Tty {
  private static final int USUAL_COLUMNS = 80;

  private Tty() {}

  static boolean givesInput() {
    return has("input");
  }

  static boolean showsMessages() {
    return has("messages");
  }

  static boolean mayShowOutput() {
    return has("output");
  }

  /** The width of the terminal that shows messages. */
  static int columns() {
    try {
      Process stty =
          new ProcessBuilder("stty", "size")
              .redirectInput(new File("/dev/stderr"))
              .redirectErrorStream(true)
              .start();
      Matcher size =
          Pattern.compile("[0-9]+ ([1-9][0-9]{0,3})\\s*")
              .matcher(new String(stty.getInputStream().readAllBytes(), UTF_8));
      return size.matches() ? Integer.parseInt(size.group(1)) : USUAL_COLUMNS;
    } catch (IOException noStty) {
      return USUAL_COLUMNS;
    }
  }

  private static boolean has(String stream) {
    return System.getProperty("shardsort.screen", "").contains(stream);
  }
}
