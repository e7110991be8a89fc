package dev.shardsort.parquet;

import static dev.shardsort.parquet.HandMadeFile.key;
import static dev.shardsort.parquet.HandMadeFile.leaf;
import static dev.shardsort.parquet.HandMadeFile.string;
import static dev.shardsort.parquet.HandMadePage.alp;
import static dev.shardsort.parquet.HandMadePage.bytes;
import static dev.shardsort.parquet.HandMadePage.deltas;
import static dev.shardsort.parquet.HandMadePage.dictionary;
import static dev.shardsort.parquet.HandMadePage.fixed;
import static dev.shardsort.parquet.HandMadePage.ids;
import static dev.shardsort.parquet.HandMadePage.join;
import static dev.shardsort.parquet.HandMadePage.levels;
import static dev.shardsort.parquet.HandMadePage.packed;
import static dev.shardsort.parquet.HandMadePage.plain;
import static dev.shardsort.parquet.HandMadePage.run;
import static dev.shardsort.parquet.HandMadePage.strings;
import static dev.shardsort.parquet.HandMadePage.v1;
import static dev.shardsort.parquet.HandMadePage.v2;
import static org.apache.parquet.format.Encoding.BYTE_STREAM_SPLIT;
import static org.apache.parquet.format.Encoding.DELTA_BINARY_PACKED;
import static org.apache.parquet.format.Encoding.PLAIN;
import static org.apache.parquet.format.Encoding.PLAIN_DICTIONARY;
import static org.apache.parquet.format.FieldRepetitionType.OPTIONAL;
import static org.apache.parquet.format.FieldRepetitionType.REPEATED;
import static org.apache.parquet.format.FieldRepetitionType.REQUIRED;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.zip.GZIPOutputStream;
import org.apache.parquet.format.Type;

/** Small valid files that several tests start from. Each has a column k. */
final class Samples {
  private Samples() {}

  /** The strings b, null, a, b as ids, and then c. */
  static HandMadeFile withDictionary() {
    return new HandMadeFile(1, string("k", OPTIONAL))
        .rows(5)
        .chunk(
            dictionary(2, PLAIN_DICTIONARY, strings("b", "a")),
            v1(4, PLAIN_DICTIONARY, levels(1, 1, 0, 1, 1), ids(1, 0, 1, 0)),
            v1(1, PLAIN, levels(1, 1), strings("c")));
  }

  /** Two vectors: 4 down to -2 and NaN, and then 12.5. */
  static HandMadeFile withAlp() {
    byte[] first =
        join(
            bytes(2, 2),
            fixed(2, 1),
            fixed(8, -2),
            bytes(3),
            packed(3, 6, 5, 4, 3, 2, 1, 0, 0),
            fixed(2, 7),
            fixed(8, Double.doubleToLongBits(Double.NaN)));
    byte[] second = join(bytes(1, 0), fixed(2, 0), fixed(8, 125), bytes(0));
    return new HandMadeFile(1, leaf("k", REQUIRED, Type.DOUBLE))
        .rows(9)
        .chunk(alp(9, bytes(0, 0, 3), fixed(4, 9, 8, 8 + first.length), first, second));
  }

  /** Four rows with k from 4 down to 1. The chunk of a repeated integer must follow. */
  static HandMadeFile withList() {
    return withList(Type.INT32);
  }

  static HandMadeFile withList(Type items) {
    return new HandMadeFile(2, key(), leaf("items", REPEATED, items))
        .rows(4)
        .chunk(plain(4, 3, 2, 1));
  }

  /** The lists [1], [2, 3, 4], [5] and [6]. */
  static HandMadeFile listInSecondVersion() {
    return withList()
        .chunk(
            v2(4, 2, PLAIN, run(1, 0, 0, 1, 1), run(1, 1, 1, 1, 1), fixed(4, 1, 2, 3, 4)),
            v2(1, 1, DELTA_BINARY_PACKED, run(1, 0), run(1, 1), deltas(5)),
            v2(1, 1, BYTE_STREAM_SPLIT, run(1, 0), run(1, 1), fixed(4, 6)));
  }

  static byte[] gzip(byte[] raw) {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(packed)) {
      out.write(raw);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return packed.toByteArray();
  }
}
