package dev.shardsort.parquet;

import dev.shardsort.parquet.format.ChunkMetadata;
import dev.shardsort.parquet.format.PageCodec;
import dev.shardsort.parquet.schema.ArrowSchema;
import dev.shardsort.parquet.schema.Column;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** What the row groups show of a column, beside its type, and the output should have too. */
final class ColumnTraits {
  private @Nullable PageCodec codec;
  private @Nullable Categories categories;
  private boolean hasBloomFilter;
  private boolean categoriesAreListed;

  /** A column, by the key of its field and its number among that field's leaves. */
  record Id(String field, int leaf) {}

  /** Of a column about which Arrow may have said something. */
  ColumnTraits(Column column, Optional<ArrowSchema.Leaf> arrow) {
    if (arrow.isPresent() && arrow.get().isCategorical() && column.type().width() == 0) {
      categories = new Categories(arrow.get().isOrdered());
      categories.add(Optional.of(arrow.get().categories()));
      categoriesAreListed = !arrow.get().categories().isEmpty();
    }
  }

  /** {@code dictionary} reads the chunk's, unless that has more than so many bytes. */
  void add(ChunkMetadata chunk, IntFunction<Optional<List<byte[]>>> dictionary) {
    codec = codec != null ? codec : chunk.codec();
    hasBloomFilter |= chunk.hasBloomFilter();
    if (categories != null && !categoriesAreListed && categories.maxBytes() >= 0) {
      categories.add(dictionary.apply(categories.maxBytes()));
    }
  }

  /** Adds what a later file has shown, and returns this. */
  ColumnTraits with(ColumnTraits later) {
    codec = codec != null ? codec : later.codec;
    hasBloomFilter |= later.hasBloomFilter;
    if (categories != null && later.categories != null) {
      categories.add(later.categories);
    }
    return this;
  }

  Optional<PageCodec> codec() {
    return Optional.ofNullable(codec);
  }

  Optional<Categories> categories() {
    return Optional.ofNullable(categories);
  }

  boolean hasBloomFilter() {
    return hasBloomFilter;
  }
}
