package dev.shardsort.parquet;

import dev.shardsort.SortException;
import dev.shardsort.memory.MemoryPool;
import dev.shardsort.parquet.format.ChunkMetadata;
import dev.shardsort.parquet.format.FileFooter;
import dev.shardsort.parquet.format.ParquetException;
import dev.shardsort.parquet.read.PageCursor;
import dev.shardsort.parquet.schema.Column;
import dev.shardsort.resources.JobResources;
import dev.shardsort.s3.S3Objects;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.text.Printable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Reads the footers of all files, and keeps what a job needs of them. */
final class Footers {
  /** So many are read at once from a distant server. */
  private static final int BATCH = 64;

  /** What is kept of each row group, here and in its split. */
  private static final int GROUP_BYTES = 320;

  private final JobResources resources;
  private final Map<String, FileSchema> schemas = new ConcurrentHashMap<>();
  private final List<FileSummary> files = new ArrayList<>();
  private final Map<ColumnTraits.Id, ColumnTraits> traits = new HashMap<>();
  private final KeyValues keyValues = new KeyValues();
  private final Set<String> warnings = new LinkedHashSet<>();

  private record Found(
      FileSummary summary,
      Map<ColumnTraits.Id, ColumnTraits> traits,
      Map<String, Optional<String>> keyValues,
      Set<String> contradicted) {}

  Footers(List<ParquetFile> all, HiveFolders folders, JobResources resources) {
    this.resources = resources;
    MemoryPool.Reservation memory =
        resources.memory().reserve("Parquet row groups", MemoryPool.Region.GENERAL);
    boolean isDistant = all.stream().anyMatch(file -> file.bytes().startsInDistantPlace());
    for (int from = 0; from < all.size(); from += BATCH) {
      List<ParquetFile> batch = all.subList(from, Math.min(all.size(), from + BATCH));
      Found[] found = new Found[batch.size()];
      (isDistant ? S3Objects.REQUESTS : resources.cores())
          .forEach(found.length, i -> found[i] = read(batch.get(i), folders));
      for (Found each : found) {
        add(each);
        if (memory.grow((long) each.summary.groups().size() * GROUP_BYTES).bytes()
            > resources.budget().reserveBytes()) {
          throw SortException.input(
              "the inputs have more row groups than -S has room for; raise -S");
        }
      }
    }
    keyValues.warning().ifPresent(warnings::add);
  }

  List<FileSummary> files() {
    return files;
  }

  Optional<ColumnTraits> traitsOf(ColumnTraits.Id column) {
    return Optional.ofNullable(traits.get(column));
  }

  KeyValues keyValues() {
    return keyValues;
  }

  Set<String> warnings() {
    return warnings;
  }

  private void add(Found found) {
    files.add(found.summary);
    found.traits.forEach((column, later) -> traits.merge(column, later, ColumnTraits::with));
    for (String column : found.contradicted) {
      if (warnings.isEmpty()) {
        warnings.add(
            found.summary.file().name()
                + " has a column '"
                + Printable.of(column)
                + "' with other values than its folder's name gives; the output has the file's own");
      }
    }
    try {
      keyValues.add(found.keyValues);
    } catch (ParquetException e) {
      throw found.summary.file().explain(e);
    }
  }

  private Found read(ParquetFile file, HiveFolders folders) {
    List<MemoryPool.Reservation> memory = new ArrayList<>();
    try {
      FileFooter footer = FileFooter.read(file.bytes(), size -> memory.add(reserve(size)));
      FileSchema schema = FileSchema.of(footer, schemas);
      Map<ColumnTraits.Id, ColumnTraits> own = new LinkedHashMap<>();
      for (FileSchema.Member member : schema.members().values()) {
        for (int leaf = 0; leaf < member.columns(); leaf++) {
          own.put(
              new ColumnTraits.Id(member.key(), leaf),
              new ColumnTraits(
                  schema.columns().get(member.firstColumn() + leaf), member.arrowLeaf(leaf)));
        }
      }
      ByteSource pages = file.bytes().slice(0, footer.start());
      Set<String> contradicted = new HashSet<>();
      FileSummary summary =
          FileSummary.of(
              file,
              footer,
              schema,
              group -> {
                Iterator<ColumnTraits> next = own.values().iterator();
                for (int i = 0; i < schema.columns().size(); i++) {
                  Column column = schema.columns().get(i);
                  ChunkMetadata chunk = group.chunks().get(i);
                  next.next()
                      .add(
                          chunk,
                          maxBytes ->
                              PageCursor.dictionaryOf(pages, chunk, column, maxBytes, resources));
                  if (folders.contradict(file, column, chunk)) {
                    contradicted.add(column.name());
                  }
                }
              });
      return new Found(summary, own, footer.keyValues(), contradicted);
    } catch (ParquetException e) {
      throw file.explain(e);
    } finally {
      memory.forEach(MemoryPool.Reservation::close);
    }
  }

  private MemoryPool.Reservation reserve(long footerBytes) {
    long limitBytes = resources.budget().reserveBytes();
    if (footerBytes > limitBytes) {
      throw new ParquetException(
          "its footer of "
              + footerBytes
              + " bytes is larger than the limit of "
              + limitBytes
              + "; raise -S: a footer may take a quarter of it");
    }
    return resources.memory().await("a Parquet footer", footerBytes, resources.cancellation());
  }
}
