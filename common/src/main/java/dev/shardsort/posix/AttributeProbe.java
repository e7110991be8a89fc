package dev.shardsort.posix;

import java.lang.reflect.InaccessibleObjectException;
import java.lang.reflect.Method;
import java.nio.file.Path;
import java.util.Objects;

/**
 * Asks the JDK's own binding whether a file has extended attributes. Most files have none, and
 * loading the C library to learn that takes a quarter of a small sort's time.
 */
final class AttributeProbe {
  private static final int READ_ONLY = 0;

  private AttributeProbe() {}

  /** False also where it cannot tell, as in a JVM that has not opened {@code sun.nio.fs}. */
  static boolean findsNone(Path file) {
    try {
      Class<?> calls = Class.forName("sun.nio.fs.UnixNativeDispatcher");
      Method list = method(calls, "flistxattr", int.class, long.class, int.class);
      Method close = method(calls, "close", int.class);
      Object descriptor =
          method(calls, "open", file.getClass(), int.class, int.class)
              .invoke(null, file, READ_ONLY, 0);
      try {
        // With no buffer it returns the size of the list of names.
        return Objects.equals(list.invoke(null, descriptor, 0L, 0), 0);
      } finally {
        close.invoke(null, descriptor);
      }
    } catch (ReflectiveOperationException | InaccessibleObjectException unknown) {
      return false;
    }
  }

  private static Method method(Class<?> owner, String name, Class<?>... parameters)
      throws NoSuchMethodException {
    Method method = owner.getDeclaredMethod(name, parameters);
    method.setAccessible(true);
    return method;
  }
}
