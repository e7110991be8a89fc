package dev.shardsort.support.text;

import com.fasterxml.jackson.jr.ob.JSON;
import dev.shardsort.SortException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.RecordComponent;
import java.util.LinkedHashMap;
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

  /** Reads a JSON object, or says what is wrong with the text. */
  public static JsonObject read(String text) {
    Map<String, Object> members;
    try {
      members = JSON.std.mapFrom(text);
    } catch (IOException e) {
      String reason = String.valueOf(e.getMessage()).lines().findFirst().orElse("");
      throw SortException.usage("expected a JSON object: " + reason);
    }
    if (members == null) {
      throw SortException.usage("expected a JSON object");
    }
    return new JsonObject(members);
  }

  /** A public record's components as members, in their order. The caller may change the map. */
  public static Map<String, Object> membersOf(Record record) {
    Map<String, Object> members = new LinkedHashMap<>();
    try {
      for (RecordComponent component : record.getClass().getRecordComponents()) {
        members.put(component.getName(), component.getAccessor().invoke(record));
      }
    } catch (ReflectiveOperationException e) {
      throw new IllegalArgumentException("cannot read " + record.getClass(), e);
    }
    return members;
  }
}
