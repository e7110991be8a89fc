package dev.shardsort.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.shardsort.support.text.Json;
import dev.shardsort.support.text.JsonObject;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import java.util.zip.GZIPInputStream;

/** Reads an output in parts as another program would, with none of the product's readers. */
public final class PartFiles {
  private PartFiles() {}

  /** The first part and then the others without their headers, once all agree with the manifest. */
  public static byte[] joined(Path folder) throws IOException {
    ByteArrayOutputStream joined = new ByteArrayOutputStream();
    List<String> names = new ArrayList<>(List.of("_manifest.json"));
    for (JsonObject part :
        Json.read(Files.readString(folder.resolve(names.get(0)))).objects("parts")) {
      byte[] bytes = Files.readAllBytes(folder.resolve(part.text("name")));
      CRC32C checksum = new CRC32C();
      checksum.update(bytes);
      assertThat(part.number("bytes")).isEqualTo(bytes.length);
      assertThat(Long.parseLong(part.text("checksum"), 16)).isEqualTo(checksum.getValue());
      int skipped = names.size() == 1 ? 0 : part.count("headerBytes");
      joined.write(bytes, skipped, bytes.length - skipped);
      names.add(part.text("name"));
    }
    assertThat(paths(folder)).isEqualTo(names.stream().sorted().toList());
    return joined.toByteArray();
  }

  /** What each gzip part holds, in the order of their names. */
  public static List<String> texts(Path folder) throws IOException {
    List<String> texts = new ArrayList<>();
    for (String name : names(folder)) {
      if (name.startsWith("part-")) {
        texts.add(new String(gunzip(Files.readAllBytes(folder.resolve(name))), ISO_8859_1));
      }
    }
    return texts;
  }

  public static byte[] gunzip(byte[] members) throws IOException {
    return new GZIPInputStream(new ByteArrayInputStream(members)).readAllBytes();
  }

  /** Of everything in the folder, in order. */
  public static List<String> names(Path folder) throws IOException {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.map(entry -> entry.getFileName().toString()).sorted().toList();
    }
  }

  /** Of every file under the folder, in order. */
  public static List<String> paths(Path folder) throws IOException {
    try (Stream<Path> entries = Files.walk(folder)) {
      return entries
          .filter(Files::isRegularFile)
          .map(entry -> folder.relativize(entry).toString())
          .sorted()
          .toList();
    }
  }

  public static void flipBit(Path file) throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    bytes[bytes.length / 2] ^= 1;
    Files.write(file, bytes);
  }
}
