package dev.shardsort.support.text;

import dev.shardsort.SortException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A parsed JSON object. Asking for a member that is missing or of another type is a usage error.
 */
public record JsonObject(Map<?, ?> members) {
  public List<String> names() {
    return members.keySet().stream().map(String::valueOf).toList();
  }

  public boolean has(String name) {
    return members.get(name) != null;
  }

  public String text(String name) {
    return as(String.class, members.get(name), name, "a string");
  }

  /** Whether a member is there and true. */
  public boolean is(String name) {
    return has(name) && as(Boolean.class, members.get(name), name, "true or false");
  }

  /** Refuses a stored format of another version. */
  public void checkFormatVersion(int known) {
    long found = number("formatVersion");
    if (found != known) {
      throw SortException.usage(
          "it has formatVersion " + found + ", and this release reads " + known);
    }
  }

  public long number(String name) {
    return as(Number.class, members.get(name), name, "a number").longValue();
  }

  public long numberOr(String name, long absent) {
    return has(name) ? number(name) : absent;
  }

  public int count(String name) {
    return (int) Math.max(Integer.MIN_VALUE, Math.min(Integer.MAX_VALUE, number(name)));
  }

  public JsonObject object(String name) {
    return new JsonObject(as(Map.class, members.get(name), name, "an object"));
  }

  public List<JsonObject> objects(String name) {
    return list(name).stream()
        .map(item -> new JsonObject(as(Map.class, item, name, "objects")))
        .toList();
  }

  public List<Long> numbers(String name) {
    return list(name).stream()
        .map(item -> as(Number.class, item, name, "numbers").longValue())
        .toList();
  }

  /** A string, number or boolean, or an array of them, as text. */
  public List<String> texts(String name) {
    List<String> texts = new ArrayList<>();
    for (Object item :
        members.get(name) instanceof List<?> items
            ? items
            : Collections.singleton(members.get(name))) {
      if (!(item instanceof String || item instanceof Number || item instanceof Boolean)) {
        throw wrongType(name, "a string, a number, a boolean or an array of them");
      }
      texts.add(item.toString());
    }
    return texts;
  }

  private List<?> list(String name) {
    return as(List.class, members.get(name), name, "an array");
  }

  private static <T> T as(Class<T> type, @Nullable Object value, String name, String expected) {
    if (value == null || !type.isInstance(value)) {
      throw wrongType(name, expected);
    }
    return type.cast(value);
  }

  private static SortException wrongType(String name, String expected) {
    return SortException.usage("expected " + expected + " for \"" + name + "\"");
  }
}
