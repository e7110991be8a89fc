package dev.shardsort.posix;

import com.sun.jna.Function;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import dev.shardsort.support.concurrent.DaemonThreads;
import java.io.File;
import java.io.IOException;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicBoolean;

/** The C library of 64-bit Linux. Pointers and sizes are longs, and names end in a zero. */
public final class LibC {
  private static final AtomicBoolean PRELOADED = new AtomicBoolean();

  private LibC() {}

  public static boolean isLinux() {
    return System.getProperty("os.name").equals("Linux");
  }

  /** Loads the library, and says whether that worked. */
  public static boolean isAvailable() {
    try {
      return isLinux() && Loaded.LIBRARY != null && Native.POINTER_SIZE == Long.BYTES;
    } catch (LinkageError noJna) {
      return false;
    }
  }

  /** Starts loading the library on another thread, for a use that comes later. */
  public static void preload() {
    if (isLinux() && !PRELOADED.getAndSet(true)) {
      DaemonThreads.start("libc", LibC::isAvailable);
    }
  }

  /** Closes a descriptor. Java's own way for the standard streams, dup2, discards the error. */
  public static void close(int descriptor) throws IOException {
    if (call("close", descriptor) != 0) {
      throw lastError();
    }
  }

  static byte[] terminated(byte[] name) {
    return Arrays.copyOf(name, name.length + 1);
  }

  static IOException lastError() {
    int number = Native.getLastError();
    return new IOException(
        function("strerror").invokeString(new Object[] {number}, /* wide= */ false));
  }

  /** Calls a function that returns an int. */
  static int call(String name, Object... arguments) {
    return function(name).invokeInt(arguments);
  }

  /** Calls a function that returns a size or a pointer. */
  static long callLong(String name, Object... arguments) {
    return function(name).invokeLong(arguments);
  }

  /**
   * JNA's direct mapping makes quicker calls, but takes a third of a small sort's time to set up.
   */
  static Function function(String name) {
    return Loaded.LIBRARY.getFunction(name);
  }

  private static final class Loaded {
    static final NativeLibrary LIBRARY = load();

    private static NativeLibrary load() {
      File installed = NativeLibraries.installed("libjnidispatch.so");
      if (installed != null) {
        System.setProperty("jna.boot.library.path", installed.getParent());
        // Otherwise JNA runs ldconfig to list library folders, though libc is already loaded.
        System.setProperty("jna.platform.library.path", "");
      }
      return NativeLibrary.getProcess();
    }
  }
}
