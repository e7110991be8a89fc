package dev.shardsort.posix;

import java.io.File;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Points libraries with native code at the copies in an installation. Without that each unpacks its
 * own into the temporary folder, which is slow, and fails where that folder is noexec.
 */
public final class NativeLibraries {
  private NativeLibraries() {}

  /**
   * Sets a library's property, if the launcher named a folder that has its file. {@code value}
   * gives what the library wants: the file's path, or its folder.
   */
  public static void locate(String property, String fileName, Function<File, String> value) {
    File file = installed(fileName);
    if (file != null && System.getProperty(property) == null) {
      System.setProperty(property, value.apply(file));
    }
  }

  static @Nullable File installed(String fileName) {
    String folder = System.getProperty("shardsort.nativeFolder");
    File file = new File(folder + "/linux-" + System.getProperty("os.arch"), fileName);
    return folder != null && LibC.isLinux() && file.isFile() ? file : null;
  }
}
