package dev.shardsort.parquet;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.shardsort.SortException;
import dev.shardsort.input.Source;
import dev.shardsort.manifest.Manifest;
import dev.shardsort.parquet.format.ChunkMetadata;
import dev.shardsort.parquet.format.Words;
import dev.shardsort.parquet.schema.Column;
import dev.shardsort.parquet.schema.Field;
import dev.shardsort.parquet.schema.ValueText;
import dev.shardsort.parquet.schema.ValueType;
import dev.shardsort.support.text.HiveNames;
import dev.shardsort.support.text.LosslessText;
import dev.shardsort.support.text.Printable;
import java.io.File;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.parquet.format.FieldRepetitionType;

/**
 * The columns in the names of the files' folders, as in {@code day=2026-01-31/}. A name counts if
 * it lies below a folder that the user has named, or if the files differ in its value.
 */
final class HiveFolders {
  /** Longer statistics may have been cut short. */
  private static final int EXACT_BYTES = 60;

  private final Map<String, Map<String, Optional<String>>> valuesByFolder = new HashMap<>();

  /** The values of each column, in ISO-8859-1, so that any bytes stay as they are. */
  private final Map<String, Set<Optional<String>>> columns = new LinkedHashMap<>();

  HiveFolders(List<ParquetFile> files, List<Source> named) {
    Set<String> roots =
        named.stream()
            .map(source -> slashed(source.folder()).replaceFirst("/*$", "/"))
            .collect(Collectors.toSet());
    Set<String> below = new HashSet<>();
    for (ParquetFile file : files) {
      String folder = folderOf(file);
      if (!valuesByFolder.containsKey(folder)) {
        valuesByFolder.put(folder, readNames(folder, roots, below));
      }
    }
    columns
        .entrySet()
        .removeIf(column -> column.getValue().size() < 2 && !below.contains(column.getKey()));
    valuesByFolder.values().forEach(values -> values.keySet().retainAll(columns.keySet()));
  }

  Set<String> names() {
    return columns.keySet();
  }

  /** A file's value of each column that its folders have; empty for a null. */
  Map<String, Optional<String>> valuesOf(ParquetFile file) {
    return requireNonNull(valuesByFolder.get(folderOf(file)));
  }

  /**
   * The field for a column that no file has. It has integers or dates only if each of those reads
   * exactly as its folder does.
   */
  Field fieldOf(String name) {
    List<byte[]> texts =
        requireNonNull(columns.get(name)).stream()
            .flatMap(Optional::stream)
            .map(text -> text.getBytes(ISO_8859_1))
            .toList();
    for (ValueType.Kind kind : List.of(ValueType.Kind.SIGNED, ValueType.Kind.DATE)) {
      Field field = Field.of(name, kind, FieldRepetitionType.OPTIONAL);
      ValueType type = field.columns().get(0).type();
      if (!texts.isEmpty()
          && texts.stream()
              .allMatch(
                  text ->
                      ValueText.parse(type, text)
                          .filter(
                              value ->
                                  Arrays.equals(
                                      text,
                                      ValueText.format(type, Words.padded(value), 0, value.length)))
                          .isPresent())) {
        return field;
      }
    }
    boolean isText = texts.stream().allMatch(text -> LosslessText.isUtf8(text, 0, text.length));
    return Field.of(
        name, isText ? ValueType.Kind.STRING : ValueType.Kind.BINARY, FieldRepetitionType.OPTIONAL);
  }

  /** Whether a column has numbers such as 1.5 or 007, which {@link #fieldOf} makes strings. */
  boolean hasNumbersAsStrings(Table.Leaf leaf) {
    List<String> values =
        columns.getOrDefault(leaf.id().field(), Set.of()).stream()
            .flatMap(Optional::stream)
            .toList();
    return leaf.column().type().mayBeText()
        && values.size() > 1
        && values.stream().allMatch(text -> text.matches("-?[0-9]+(\\.[0-9]+)?(E-?[0-9]+)?"));
  }

  /**
   * Whether a file has a column that its folders have too, and its statistics show other values.
   */
  boolean contradict(ParquetFile file, Column column, ChunkMetadata chunk) {
    if (!columns.containsKey(column.name())
        || chunk.min().length == 0
        || chunk.min().length > EXACT_BYTES
        || !valuesOf(file).containsKey(column.name())) {
      return false;
    }
    byte[] value =
        valuesOf(file)
            .getOrDefault(column.name(), Optional.empty())
            .flatMap(text -> ValueText.parse(column.type(), text.getBytes(ISO_8859_1)))
            .orElse(new byte[0]);
    return !Arrays.equals(value, chunk.min()) || !Arrays.equals(value, chunk.max());
  }

  private Map<String, Optional<String>> readNames(
      String folder, Set<String> roots, Set<String> below) {
    Map<String, Optional<String>> values = new LinkedHashMap<>();
    boolean isBelow = false;
    for (int from = 0, to; from < folder.length(); from = to + 1) {
      to = folder.indexOf('/', from);
      int sign = folder.indexOf('=', from);
      if (sign > from && sign < to) {
        String name = new String(HiveNames.unescape(folder.substring(from, sign)), UTF_8);
        Optional<String> value =
            HiveNames.valueOf(folder.substring(sign + 1, to))
                .map(bytes -> new String(bytes, ISO_8859_1));
        if (values.containsKey(name) && below.contains(name) && !values.get(name).equals(value)) {
          throw SortException.input(
              folder
                  + " gives two values for the column '"
                  + Printable.of(name)
                  + "'; rename one of its folders");
        }
        values.put(name, value);
        if (isBelow) {
          below.add(name);
        }
      }
      isBelow |= roots.contains(folder.substring(0, to + 1));
    }
    values.forEach(
        (name, value) -> columns.computeIfAbsent(name, same -> new HashSet<>()).add(value));
    return values;
  }

  private static String folderOf(ParquetFile file) {
    return Manifest.folderOf(slashed(file.name()));
  }

  private static String slashed(String name) {
    return name.replace(File.separatorChar, '/');
  }
}
