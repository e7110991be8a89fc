package dev.shardsort.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;

/** Locales of the C library for tests, compiled into the folder that the build names in LOCPATH. */
public final class TestLocales {
  public static final List<String> NAMES =
      List.of("en_US.UTF-8", "de_DE.UTF-8", "sv_SE.UTF-8", "cs_CZ.ISO-8859-2");

  private TestLocales() {}

  /** Whether this machine has what it takes to compile them, as Debian's package locales. */
  public static boolean canBeInstalled() {
    return System.getenv("LOCPATH") != null
        && Files.exists(Path.of("/usr/share/i18n/locales/sv_SE"));
  }

  /** Compiles those that are missing, and returns their folder. It skips the test if it cannot. */
  public static synchronized Path install() {
    assumeTrue(canBeInstalled(), "needs the sources of locales");
    try {
      Path folder = Files.createDirectories(Path.of(System.getenv("LOCPATH")));
      try (FileChannel lock =
          FileChannel.open(
              folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
        lock.lock();
        for (String name : NAMES) {
          if (!Files.exists(folder.resolve(name))) {
            String[] parts = name.split("\\.");
            Path fresh = folder.resolve("fresh");
            Process localedef =
                new ProcessBuilder("localedef", "-i", parts[0], "-f", parts[1], fresh.toString())
                    .start();
            assertThat(localedef.waitFor()).isZero();
            Files.move(fresh, folder.resolve(name));
          }
        }
      }
      return folder;
    } catch (IOException | InterruptedException e) {
      throw new AssertionError(e);
    }
  }
}
