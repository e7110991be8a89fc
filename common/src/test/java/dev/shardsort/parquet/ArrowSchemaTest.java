package dev.shardsort.parquet;

import static dev.shardsort.parquet.HandMadePage.fixed;
import static dev.shardsort.parquet.HandMadePage.join;
import static dev.shardsort.parquet.HandMadePage.strings;
import static org.assertj.core.api.Assertions.assertThat;

import dev.shardsort.parquet.schema.ArrowSchema;
import java.util.Base64;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** Arrow's copy of a schema is only a hint, so one that cannot be read is passed over. */
class ArrowSchemaTest {
  @Test
  void fieldsMayShareAName() {
    assertThat(ArrowSchema.parse(sharing(2, "k")).orElseThrow().fields())
        .extracting(ArrowSchema.Entry::name)
        .containsExactly("k", "k");
  }

  @Test
  void sharedTextIsNotReadWithoutEnd() {
    assertThat(ArrowSchema.parse(sharing(1000, "k".repeat(100_000))).isPresent()).isFalse();
  }

  @Test
  void cutSchemaIsPassedOver() {
    String whole = sharing(2, "name");
    for (int length = 0; length < whole.length() - 4; length++) {
      assertThat(ArrowSchema.parse(whole.substring(0, length))).isEmpty();
    }
  }

  /** A schema whose fields are all one table. Each table follows the list of its fields' places. */
  private static String sharing(int fields, String name) {
    byte[] message = join(fixed(2, 10, 8, 0, 0, 4, 0), fixed(4, 12, 12));
    byte[] schema = join(fixed(2, 8, 8, 0, 4), fixed(4, 8, 4));
    long[] items = LongStream.range(0, fields).map(i -> 4 * (fields - i) + 8).toArray();
    byte[] field = join(fixed(2, 6, 8, 4, 0), fixed(4, 8, 4), strings(name));
    return Base64.getEncoder()
        .encodeToString(
            join(fixed(4, -1, 0, 16), message, schema, fixed(4, fields), fixed(4, items), field));
  }
}
