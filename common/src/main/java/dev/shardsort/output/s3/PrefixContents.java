package dev.shardsort.output.s3;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shardsort.input.InputObject;
import dev.shardsort.manifest.Manifest;
import dev.shardsort.s3.MultipartUpload;
import dev.shardsort.s3.ObjectVersion;
import dev.shardsort.s3.S3Name;
import dev.shardsort.s3.S3Objects;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.text.Printable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * What shardsort has written under a prefix in S3. A part counts as its own only if the manifest or
 * a commit record names it.
 *
 * <p>A commit record is {@code _shardsort-ID/commit}. It has a line for each part that the commit
 * replaces, removes or makes: the name, and for a new part a space and the id of its upload.
 *
 * @param leftovers commit records, and what version 0.2.0 staged
 * @param uploads those that the commit records name
 */
record PrefixContents(
    Optional<ObjectVersion> manifest,
    List<ObjectVersion> parts,
    List<S3Name> leftovers,
    List<MultipartUpload> uploads) {
  private static final String RECORD = "/commit";

  /** Some servers list a folder as an object too. */
  private static final Pattern LEFTOVER =
      Pattern.compile(
          Manifest.STAGING_PREFIX
              + "[0-9a-f]{16}/(|commit|begun|bucket-[0-9]+(-attempt-[0-9]+)?-[0-9]+)");

  /** A partition's folder may have spaces, but a part's own name has none. */
  private static final Pattern RECORD_LINE =
      Pattern.compile("((?:[^/=]+=[^/=]+/)*[^ /]+)(?: (.*))?", Pattern.DOTALL);

  /** Room for the most parts that can be replaced, with long ids. */
  private static final int MAX_RECORD_BYTES = 1 << 26;

  /** It fails if the prefix holds any other object. */
  static PrefixContents of(S3Name prefix) throws IOException {
    List<ObjectVersion> all = S3Objects.list(prefix);
    Optional<ObjectVersion> manifest =
        all.stream()
            .filter(each -> each.name().equals(prefix.resolve(Manifest.FILE_NAME)))
            .findAny();
    PrefixContents found =
        new PrefixContents(manifest, new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    Set<String> own = new HashSet<>();
    Map<String, Long> listedBytes = new HashMap<>();
    manifest.ifPresent(
        file ->
            Manifest.read(file.name().toString(), new InputObject(file))
                .parts()
                .forEach(part -> listedBytes.put(part.name(), part.bytes())));
    // The commit records go first, since they name parts.
    List<ObjectVersion> recordsFirst =
        all.stream()
            .sorted(
                Comparator.comparing(
                    object -> !Manifest.isStaged(object.name().relativeTo(prefix))))
            .toList();
    for (ObjectVersion object : recordsFirst) {
      String name = object.name().relativeTo(prefix);
      if (LEFTOVER.matcher(name).matches()
          && (!name.endsWith(RECORD) || found.readRecord(prefix, object, own))) {
        found.leftovers.add(object.name());
      } else if (own.contains(name) || listedBytes.getOrDefault(name, -1L) == object.length()) {
        found.parts.add(object);
      } else if (listedBytes.containsKey(name)) {
        throw new IOException(
            name
                + " has changed since it was written; remove it, or give --output-dir another prefix");
      } else if (!name.isEmpty()
          && !name.equals(Manifest.FILE_NAME)
          && !isFolderOfPartition(name, object)) {
        throw new IOException(
            "it holds other objects, such as "
                + Printable.of(name)
                + "; give --output-dir a new or empty prefix");
      }
    }
    return found;
  }

  static S3Name newRecordName(S3Name prefix) {
    String id = HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong());
    return prefix.resolve(Manifest.STAGING_PREFIX + id + RECORD);
  }

  /** The record of a commit that replaces these contents. */
  ByteSource recordFor(S3Name prefix, List<MultipartUpload> newParts) {
    StringBuilder lines = new StringBuilder();
    parts.forEach(part -> lines.append(part.name().relativeTo(prefix)).append('\n'));
    for (MultipartUpload part : newParts) {
      lines.append(part.name().relativeTo(prefix) + " " + part.id() + "\n");
    }
    return ByteSource.of(lines.toString().getBytes(UTF_8));
  }

  /** The records of commits that are under way, or were stopped. */
  Set<S3Name> commits() {
    return leftovers.stream()
        .filter(name -> name.key().endsWith(RECORD))
        .collect(Collectors.toSet());
  }

  /** All bytes of a manifest or a commit record. */
  static byte[] read(ObjectVersion object) {
    return new InputObject(object).toArray(0, object.length());
  }

  /** Returns whether it is a commit record. */
  private boolean readRecord(S3Name prefix, ObjectVersion record, Set<String> names) {
    if (record.length() > MAX_RECORD_BYTES) {
      return false;
    }
    for (String line : new String(read(record), UTF_8).split("\n", 0)) {
      Matcher words = RECORD_LINE.matcher(line);
      if (!words.matches() || !Manifest.isPartName(words.group(1))) {
        return false;
      }
      names.add(words.group(1));
      if (words.group(2) != null) {
        uploads.add(new MultipartUpload(prefix.resolve(words.group(1)), words.group(2)));
      }
    }
    return true;
  }

  private static boolean isFolderOfPartition(String name, ObjectVersion object) {
    return object.length() == 0
        && name.endsWith("/")
        && Manifest.isPartName(name + Manifest.partName(0, ""));
  }
}
