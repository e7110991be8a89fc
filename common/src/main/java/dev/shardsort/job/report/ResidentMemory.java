package dev.shardsort.job.report;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;

/** How much of the machine's memory this process takes. */
public final class ResidentMemory {
  private static final String FIELD = "VmRSS:";

  private ResidentMemory() {}

  /** The resident set, where the system tells it as Linux does; else the size of the heap. */
  public static long bytes() {
    try (InputStream in = new FileInputStream("/proc/self/status")) {
      String status = new String(in.readAllBytes(), ISO_8859_1);
      int at = status.indexOf(FIELD);
      if (at >= 0) {
        String kibibytes = status.substring(at + FIELD.length(), status.indexOf("kB", at));
        return Long.parseLong(kibibytes.strip()) << 10;
      }
    } catch (IOException otherSystem) {
      // The heap is most of it.
    }
    return Runtime.getRuntime().totalMemory();
  }
}
