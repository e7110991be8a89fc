package dev.shardsort.posix;

import java.io.File;
import org.jspecify.annotations.Nullable;

/**
 * Points libraries with native code at the copies in an installation. Without that each unpacks its
 * own into the temporary folder, which is slow, and fails where that folder is noexec.
 */
public final class NativeLibraries {
  private NativeLibraries() {}

  /** Sets a library's property to its file, if the launcher named a folder that has one. */
  public static void locate(String property, String fileName) {
    File file = installed(fileName);
    if (file != null && System.getProperty(property) == null) {
      System.setProperty(property, file.getPath());
    }
  }

  /** Sets a library's property to the installed folder of its file, if there is one. */
  public static void locateFolder(String property, String fileName) {
    File file = installed(fileName);
    if (file != null && System.getProperty(property) == null) {
      System.setProperty(property, file.getParent());
    }
  }

  static @Nullable File installed(String fileName) {
    String folder = System.getProperty("shardsort.nativeFolder");
    File file = new File(folder + "/linux-" + System.getProperty("os.arch"), fileName);
    return folder != null && LibC.isLinux() && file.isFile() ? file : null;
  }
}
