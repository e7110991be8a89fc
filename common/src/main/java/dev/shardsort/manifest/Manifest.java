package dev.shardsort.manifest;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shardsort.SortException;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.text.HiveNames;
import dev.shardsort.support.text.Json;
import dev.shardsort.support.text.JsonObject;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The list of an output's parts, in order. It is a stored format: members may only be added.
 *
 * @param workers if the parts lie in workers' own folders: the identity of each one's
 */
public record Manifest(List<Part> parts, List<String> workers) {
  /** The file that holds it. Hadoop and Spark skip names that start so. */
  public static final String FILE_NAME = "_manifest.json";

  /** How the name starts of a prefix in S3 that holds the record of a commit. */
  public static final String STAGING_PREFIX = "_shardsort-";

  /** As many as five digits can number, so that names sort as the parts do. */
  public static final int MAX_PARTS = 100_000;

  /** A few more, since a partition has a part in each bucket that it reaches into. */
  public static final int MAX_PARTITIONED_PARTS = MAX_PARTS + 900;

  /** What may follow a part's number. */
  public static final String SUFFIX_PATTERN = "(\\.[A-Za-z0-9_.-]{1,63})?";

  /** A partition's folder. It cannot lead out of the output. */
  private static final String FOLDER_PATTERN =
      "[^./=\\\\\\p{Cntrl}][^/=\\\\\\p{Cntrl}]*=[^/=\\\\\\p{Cntrl}]*/";

  private static final Pattern PART_NAME =
      Pattern.compile(
          "(part-[0-9]{5}|(?:" + FOLDER_PATTERN + ")++part-[0-9]{5,6})" + SUFFIX_PATTERN);
  private static final int FORMAT_VERSION = 1;
  private static final String ALGORITHM = "crc32c";
  private static final int MAX_BYTES = 1 << 26;

  /** Of parts that all lie in one place. */
  public Manifest(List<Part> parts) {
    this(parts, List.of());
  }

  /** Whether it can be a worker's identity. */
  public static boolean isWorker(String id) {
    return id.matches("[A-Za-z0-9][A-Za-z0-9.-]{0,63}");
  }

  public static String partName(int number, String suffix) {
    return String.format(Locale.ROOT, "part-%05d%s", number, suffix);
  }

  /** The folders of a part's path, with their last slash; or nothing. */
  public static String folderOf(String path) {
    return path.substring(0, path.lastIndexOf('/') + 1);
  }

  /** A part's path without its folders. */
  public static String fileOf(String path) {
    return path.substring(path.lastIndexOf('/') + 1);
  }

  /** Whether it is a part's path within an output. */
  public static boolean isPartName(String name) {
    return PART_NAME.matcher(name).matches();
  }

  /** Whether a name in a prefix of S3 is that of something which an unfinished commit has left. */
  public static boolean isStaged(String name) {
    return name.startsWith(STAGING_PREFIX);
  }

  /**
   * Whether a name in a prefix of S3 is no data, as Hadoop and Spark have it: a folder, or anything
   * in which a name starts with a dot or, unless it is a partition's, with an underscore.
   */
  public static boolean isMarker(String name) {
    return name.isEmpty()
        || name.endsWith("/")
        || name.endsWith("_$folder$")
        || Arrays.stream(name.split("/"))
            .anyMatch(
                each -> each.startsWith(".") || (each.startsWith("_") && !each.contains("=")));
  }

  /** Reads the manifest of a folder. */
  public static Manifest in(Path folder) {
    return at(folder.resolve(FILE_NAME));
  }

  /** Reads a manifest from a file of any name. */
  public static Manifest at(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      return read(file.toString(), ByteSource.of(in.readNBytes(MAX_BYTES + 1)));
    } catch (IOException e) {
      throw SortException.io(SortException.Kind.INPUT, "cannot read " + file, e);
    }
  }

  /** {@code name} is what messages call the file. */
  public static Manifest read(String name, ByteSource file) {
    if (file.length() > MAX_BYTES) {
      throw SortException.input(
          "cannot read " + name + ": it is larger than " + MAX_BYTES + " bytes");
    }

    try {
      return fromJson(Json.read(new String(file.toArray(0, file.length()), UTF_8)));
    } catch (SortException e) {
      throw new SortException(
          SortException.Kind.INPUT, "cannot use " + name + ": " + e.getMessage(), e);
    }
  }

  public static Manifest fromJson(JsonObject json) {
    json.checkFormatVersion(FORMAT_VERSION);
    List<Part> parts = new ArrayList<>();
    List<String> workers = new ArrayList<>();
    for (JsonObject part : json.objects("parts")) {
      parts.add(partOf(part, parts.size()));
      if (part.has("worker")) {
        workers.add(part.text("worker"));
      }
    }
    if (!workers.isEmpty()
        && (workers.size() != parts.size() || !workers.stream().allMatch(Manifest::isWorker))) {
      throw SortException.usage("the worker of a part is missing or damaged");
    }
    Manifest manifest = new Manifest(parts, workers);
    if (parts.isEmpty()
        || manifest.records() != json.number("records")
        || manifest.bytes() != json.number("bytes")) {
      throw SortException.usage("its parts do not add up to its totals");
    }
    return manifest;
  }

  /** The parts under some folders, which end in a slash, by their paths from there. */
  public Manifest within(String folders) {
    int[] kept =
        IntStream.range(0, parts.size())
            .filter(i -> parts.get(i).name().startsWith(folders))
            .toArray();
    return new Manifest(
        Arrays.stream(kept)
            .mapToObj(parts::get)
            .map(part -> part.named(part.name().substring(folders.length())))
            .toList(),
        workers.isEmpty() ? workers : Arrays.stream(kept).mapToObj(workers::get).toList());
  }

  /** What follows the number in each part's name. */
  public String suffix() {
    return fileOf(parts.get(0).name()).replaceFirst("part-[0-9]+", "");
  }

  public Map<String, Object> toJson() {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("formatVersion", FORMAT_VERSION);
    json.put("records", records());
    json.put("bytes", bytes());
    json.put("checksumAlgorithm", ALGORITHM);
    json.put("parts", IntStream.range(0, parts.size()).mapToObj(this::jsonOf).toList());
    return json;
  }

  /** The content of its file. */
  public byte[] toBytes() {
    byte[] text = Json.write(toJson()).getBytes(UTF_8);
    if (text.length > MAX_BYTES) {
      throw SortException.usage(
          "the manifest would be larger than "
              + MAX_BYTES
              + " bytes; make fewer partitions, or shorter ones");
    }
    return text;
  }

  private long records() {
    return parts.stream().mapToLong(Part::records).sum();
  }

  private long bytes() {
    return parts.stream().mapToLong(Part::bytes).sum();
  }

  private Map<String, Object> jsonOf(int number) {
    Part part = parts.get(number);
    Map<String, Object> json = Json.membersOf(part);
    json.put("checksum", HexFormat.of().toHexDigits(part.checksum()));
    if (part.name().contains("/")) {
      json.put("partition", HiveNames.valuesOf(folderOf(part.name())));
    }
    if (!workers.isEmpty()) {
      json.put("worker", workers.get(number));
    }
    return json;
  }

  private static Part partOf(JsonObject json, int number) {
    String name = json.text("name");
    long headerBytes = json.number("headerBytes");
    if (!isPartName(name)
        || !fileOf(name).startsWith(partName(number, ""))
        || headerBytes < 0
        || headerBytes > json.number("bytes")
        || !json.text("checksum").matches("[0-9a-f]{8}")) {
      throw SortException.usage("the entry for " + partName(number, "") + " is missing or damaged");
    }
    return new Part(
        name,
        json.number("records"),
        json.number("bytes"),
        headerBytes,
        HexFormat.fromHexDigits(json.text("checksum")));
  }
}
