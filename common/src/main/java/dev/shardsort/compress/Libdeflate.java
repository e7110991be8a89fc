package dev.shardsort.compress;

import com.fulcrumgenomics.jlibdeflate.LibdeflateDecompressor;
import dev.shardsort.posix.NativeLibraries;

/** Whether libdeflate can be used. Where it cannot, the JDK's slower zlib does its work. */
final class Libdeflate {
  private static final boolean AVAILABLE = load();

  private Libdeflate() {}

  static boolean isAvailable() {
    return AVAILABLE;
  }

  private static boolean load() {
    NativeLibraries.locateFolder("jlibdeflate.library.path", "libjlibdeflate.so");
    try {
      new LibdeflateDecompressor().close();
      return true;
    } catch (LinkageError | RuntimeException absent) {
      return false;
    }
  }
}
