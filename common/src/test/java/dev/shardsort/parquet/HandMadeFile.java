package dev.shardsort.parquet;

import static dev.shardsort.parquet.HandMadePage.fixed;
import static dev.shardsort.parquet.HandMadePage.join;
import static dev.shardsort.parquet.HandMadePage.text;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.apache.parquet.format.FieldRepetitionType.REQUIRED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.shardsort.parquet.format.Thrift;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Type;
import shaded.parquet.org.apache.thrift.TBase;

/** Builds Parquet files that no writer at hand would: old forms, odd ones and wrong ones. */
final class HandMadeFile {
  private final List<SchemaElement> schema = new ArrayList<>();
  private final List<RowGroup> groups = new ArrayList<>();
  private final ByteArrayOutputStream pages = new ByteArrayOutputStream();
  private CompressionCodec codec = CompressionCodec.UNCOMPRESSED;
  private Consumer<FileMetaData> change = footer -> {};

  /** The elements follow a root that has so many fields. */
  HandMadeFile(int fields, SchemaElement... elements) {
    schema.add(new SchemaElement("schema").setNum_children(fields));
    schema.addAll(List.of(elements));
    pages.writeBytes(text("PAR1"));
  }

  /** Without row groups so far, and with one column, k. */
  static HandMadeFile ofIntegers() {
    return new HandMadeFile(1, key());
  }

  /** The column k of required integers. */
  static SchemaElement key() {
    return leaf("k", REQUIRED, Type.INT32);
  }

  static SchemaElement leaf(String name, FieldRepetitionType repetition, Type type) {
    return new SchemaElement(name).setRepetition_type(repetition).setType(type);
  }

  static SchemaElement string(String name, FieldRepetitionType repetition) {
    return leaf(name, repetition, Type.BYTE_ARRAY).setConverted_type(ConvertedType.UTF8);
  }

  static SchemaElement group(String name, FieldRepetitionType repetition, int fields) {
    return new SchemaElement(name).setRepetition_type(repetition).setNum_children(fields);
  }

  /** What the next chunks claim. Their pages must be compressed already. */
  HandMadeFile codec(CompressionCodec claimed) {
    codec = claimed;
    return this;
  }

  /** Starts a row group. */
  HandMadeFile rows(long count) {
    groups.add(new RowGroup(new ArrayList<>(), 0, count));
    return this;
  }

  /** Adds the next column to the last row group. */
  HandMadeFile chunk(HandMadePage... content) {
    RowGroup group = groups.get(groups.size() - 1);
    SchemaElement leaf =
        schema.stream().filter(SchemaElement::isSetType).toList().get(group.getColumnsSize());
    int start = pages.size();
    ColumnMetaData chunk =
        new ColumnMetaData(
            leaf.getType(),
            List.of(Encoding.PLAIN),
            List.of(leaf.getName()),
            codec,
            0,
            0,
            0,
            start);
    for (HandMadePage page : content) {
      pages.writeBytes(page.toBytes());
      chunk.num_values += page.values();
      chunk.total_uncompressed_size += page.header().getUncompressed_page_size();
      if (page.header().getType() == PageType.DICTIONARY_PAGE) {
        chunk.setDictionary_page_offset(start).setData_page_offset(pages.size());
      }
    }
    chunk.setTotal_compressed_size(pages.size() - start);
    group.addToColumns(new ColumnChunk(start).setMeta_data(chunk));
    return this;
  }

  HandMadeFile withFooter(Consumer<FileMetaData> next) {
    change = change.andThen(next);
    return this;
  }

  /** Changes what the footer says of the last chunk so far. */
  HandMadeFile withChunk(Consumer<ColumnMetaData> next) {
    List<ColumnChunk> chunks = groups.get(groups.size() - 1).getColumns();
    next.accept(chunks.get(chunks.size() - 1).getMeta_data());
    return this;
  }

  byte[] footer() {
    FileMetaData footer =
        new FileMetaData(1, schema, groups.stream().mapToLong(RowGroup::getNum_rows).sum(), groups)
            .deepCopy();
    change.accept(footer);
    return thrift(footer);
  }

  byte[] toBytes() {
    return endingIn(footer());
  }

  /** Its pages, with any bytes for a footer. */
  byte[] endingIn(byte[] footer) {
    return join(pages.toByteArray(), footer, fixed(4, footer.length), text("PAR1"));
  }

  static byte[] thrift(TBase<?, ?> struct) {
    return Thrift.toBytes(struct);
  }

  /** The bytes with others in the place of some that they have once. */
  static byte[] replaced(byte[] bytes, byte[] old, byte[] others) {
    String all = new String(bytes, ISO_8859_1);
    String part = new String(old, ISO_8859_1);
    assertThat(all).containsOnlyOnce(part);
    return all.replace(part, new String(others, ISO_8859_1)).getBytes(ISO_8859_1);
  }
}
