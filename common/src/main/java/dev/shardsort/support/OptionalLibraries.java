package dev.shardsort.support;

import dev.shardsort.SortException;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** The libraries that only some features need, and that a user of the Java library adds. */
public final class OptionalLibraries {
  private static final Map<String, String> BY_PACKAGE =
      Map.ofEntries(
          Map.entry("com.esotericsoftware", "com.esotericsoftware:kryo"),
          Map.entry("com.fasterxml.jackson", "com.fasterxml.jackson.jr:jackson-jr-objects"),
          Map.entry("com.github.luben", "com.github.luben:zstd-jni"),
          Map.entry("com.google.re2j", "com.google.re2j:re2j"),
          Map.entry("com.ibm.icu", "com.ibm.icu:icu4j"),
          Map.entry("com.sun.jna", "net.java.dev.jna:jna"),
          Map.entry("net.jpountz", "at.yawk.lz4:lz4-java"),
          Map.entry("org.apache.commons.compress", "org.apache.commons:commons-compress"),
          Map.entry("org.apache.parquet", "org.apache.parquet:parquet-format-structures"),
          Map.entry("shaded.parquet", "org.apache.parquet:parquet-format-structures"),
          Map.entry("org.brotli", "org.brotli:dec"),
          Map.entry("org.tukaani", "org.tukaani:xz"),
          Map.entry("org.xerial", "org.xerial.snappy:snappy-java"),
          Map.entry("software.amazon", "software.amazon.awssdk:s3 and apache5-client"));

  private OptionalLibraries() {}

  /** Does some work, and says which library to add if that needs one. */
  public static <T> T using(Supplier<T> work) {
    try {
      return work.get();
    } catch (LinkageError e) {
      throw missing(e).orElseThrow(() -> e);
    }
  }

  /** The failure to report, if one of the libraries is what could not be loaded. */
  public static Optional<SortException> missing(Throwable thrown) {
    for (Throwable cause = thrown; cause != null; cause = cause.getCause()) {
      // A class that has failed to start once names the reason only in the text of its cause.
      String text = cause.toString().replace('/', '.');
      for (Map.Entry<String, String> library : BY_PACKAGE.entrySet()) {
        if (text.contains("NoClassDefFoundError: " + library.getKey())) {
          return Optional.of(
              new SortException(
                  SortException.Kind.USAGE,
                  "this needs a library that is not on the class path; add " + library.getValue(),
                  thrown));
        }
      }
    }
    return Optional.empty();
  }
}
