package dev.shardsort.options;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shardsort.SortException;
import dev.shardsort.posix.FileNames;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** The values that give a column of type {@code listed} its order. */
public final class ValueList {
  private static final int MAX_BYTES = 4 << 20;

  private ValueList() {}

  /** The options with the content of {@code --value-list} in place of its name. */
  public static SortOptions resolve(SortOptions options) {
    Optional<String> name = options.get(Settings.VALUE_LIST);
    if (name.isEmpty()) {
      return options;
    }
    String values;
    try (BufferedReader lines =
        new BufferedReader(
            new InputStreamReader(
                new ByteArrayInputStream(read(name.get())), UTF_8.newDecoder()))) {
      values =
          join(
              lines
                  .lines()
                  .map(line -> line.replaceFirst("^\ufeff", "").split("\t", 2)[0])
                  .toList(),
              name.get());
    } catch (IOException e) {
      throw SortException.io(SortException.Kind.INPUT, "cannot read " + name.get(), e);
    } catch (UncheckedIOException e) {
      throw new SortException(
          SortException.Kind.INPUT, name.get() + " is not UTF-8, as --value-list must be", e);
    }
    if (values.isEmpty()) {
      throw SortException.usage(name.get() + " has no values for --value-list");
    }
    return options.without(Settings.VALUE_LIST).with(Settings.LISTED_VALUES, values);
  }

  /** The values as one text, a line each. */
  public static String join(List<String> values, String file) {
    String text =
        values.stream()
            .map(String::strip)
            .filter(value -> !value.isEmpty())
            .collect(Collectors.joining("\n"));
    if (text.length() > MAX_BYTES) {
      throw tooLarge(file);
    }
    return text;
  }

  private static byte[] read(String name) throws IOException {
    try (InputStream in = Files.newInputStream(FileNames.toPath(name))) {
      byte[] bytes = in.readNBytes(MAX_BYTES + 1);
      if (bytes.length > MAX_BYTES) {
        throw tooLarge(name);
      }
      return bytes;
    }
  }

  private static SortException tooLarge(String file) {
    return SortException.usage(
        file + ": a list of values for :listed may have at most " + MAX_BYTES + " bytes");
  }
}
