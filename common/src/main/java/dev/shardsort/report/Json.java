package dev.shardsort.report;

import com.fasterxml.jackson.jr.ob.JSON;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;

/** Reads and writes JSON as plain maps, lists, strings and numbers. */
public final class Json {
  private Json() {}

  /** Indented JSON with a final newline. */
  public static String write(Object value) {
    try {
      return JSON.std.with(JSON.Feature.PRETTY_PRINT_OUTPUT).asString(value) + "\n";
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The members of a JSON object, in order. */
  public static Map<String, Object> readObject(String text) throws IOException {
    Map<String, Object> members = JSON.std.mapFrom(text);
    if (members == null) {
      throw new IOException("expected a JSON object");
    }
    return members;
  }
}
