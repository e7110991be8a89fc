package dev.shardsort.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.shardsort.input.Source;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;

/** Input files, the options that say how to order them, and the bytes that must come out. */
public record Case(String name, SortOptions options, List<byte[]> files, byte[] expected) {
  /** Lines in byte order, with the JDK's stable sort as the oracle. */
  public static Case ofLines(String name, byte[]... files) {
    List<byte[]> lines = new ArrayList<>();
    for (byte[] file : files) {
      lines.addAll(split(file));
    }
    lines.sort((a, b) -> Arrays.compareUnsigned(a, 0, a.length - 1, b, 0, b.length - 1));
    return new Case(name, SortOptions.DEFAULTS, List.of(files), join(lines));
  }

  /** Binary records; the bytes outside the key show whether equal keys kept their order. */
  public static Case ofRecords(String name, byte[] file, int size, int keyOffset, int keySize) {
    List<byte[]> records = new ArrayList<>();
    for (int from = 0; from < file.length; from += size) {
      records.add(Arrays.copyOfRange(file, from, from + size));
    }
    int keyEnd = keyOffset + keySize;
    records.sort((a, b) -> Arrays.compareUnsigned(a, keyOffset, keyEnd, b, keyOffset, keyEnd));
    SortOptions options =
        SortOptions.DEFAULTS
            .with(Settings.RECORD_SIZE, size)
            .with(Settings.KEY_OFFSET, keyOffset)
            .with(Settings.KEY_SIZE, keySize);
    return new Case(name, options, List.of(file), join(records));
  }

  /** Options from words such as {@code key=2,2} and {@code reverse}. */
  public static SortOptions options(String... words) {
    return new SortOptions(
        Arrays.stream(words)
            .map(word -> (word + "=").split("=", -1))
            .map(pair -> new SortOptions.Choice(pair[0], pair[1]))
            .toList());
  }

  /** The bytes of {@code count} lines, one character a byte. */
  public static byte[] lines(int count, IntFunction<String> line) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < count; i++) {
      text.append(line.apply(i)).append('\n');
    }
    return bytes(text.toString());
  }

  public static byte[] bytes(String text) {
    return text.getBytes(ISO_8859_1);
  }

  public static String text(Random random, String alphabet, int length) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < length; i++) {
      text.append(alphabet.charAt(random.nextInt(alphabet.length())));
    }
    return text.toString();
  }

  /** The files as pipes. */
  public List<Source> streams() {
    List<Source> sources = new ArrayList<>();
    for (byte[] file : files) {
      sources.add(new Source.OfStream("pipe " + sources.size(), new ByteArrayInputStream(file)));
    }
    return sources;
  }

  /** The files on disk. */
  public List<Source> writeTo(Path directory) throws IOException {
    List<Source> sources = new ArrayList<>();
    for (byte[] file : files) {
      sources.add(new Source.OfPath(Files.write(directory.resolve("in" + sources.size()), file)));
    }
    return sources;
  }

  @Override
  public String toString() {
    return name;
  }

  private static List<byte[]> split(byte[] file) {
    List<byte[]> lines = new ArrayList<>();
    for (int from = 0, to = 0; from < file.length; from = ++to) {
      while (to < file.length && file[to] != '\n') {
        to++;
      }
      byte[] line = Arrays.copyOfRange(file, from, to + 1);
      line[line.length - 1] = '\n';
      lines.add(line);
    }
    return lines;
  }

  private static byte[] join(List<byte[]> records) {
    ByteArrayOutputStream joined = new ByteArrayOutputStream();
    records.forEach(joined::writeBytes);
    return joined.toByteArray();
  }
}
