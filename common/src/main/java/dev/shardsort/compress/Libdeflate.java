package dev.shardsort.compress;

import com.fulcrumgenomics.jlibdeflate.LibdeflateDecompressor;
import dev.shardsort.posix.NativeLibraries;
import java.io.File;

/** Whether libdeflate can be used. Where it cannot, the JDK's slower zlib does its work. */
final class Libdeflate {
  private static final boolean AVAILABLE = load();

  private Libdeflate() {}

  static boolean isAvailable() {
    return AVAILABLE;
  }

  private static boolean load() {
    NativeLibraries.locate("jlibdeflate.library.path", "libjlibdeflate.so", File::getParent);
    try {
      new LibdeflateDecompressor().close();
      return true;
    } catch (LinkageError | RuntimeException absent) {
      return false;
    }
  }
}
