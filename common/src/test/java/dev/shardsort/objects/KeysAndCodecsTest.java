package dev.shardsort.objects;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.shardsort.Codec;
import dev.shardsort.KeyWriter;
import dev.shardsort.Mode;
import dev.shardsort.ShardSort;
import dev.shardsort.testing.Case;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UTFDataFormatException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class KeysAndCodecsTest {
  private final Random random = new Random(5);

  private record Trip(
      String city, LocalDate day, List<String> stops, UUID id, Map<String, Integer> fares) {}

  /** It has no constructor without arguments, and refers to itself. */
  private static class Node {
    final int value;
    final Node self = this;

    Node(int value) {
      this.value = value;
    }
  }

  @Test
  void numbersOrderAsTheirCompareMethodsDo() {
    assertOrder(
        () -> random.nextLong() >> random.nextInt(64),
        KeyWriter::add,
        Long::compare,
        Long.MIN_VALUE,
        Long.MAX_VALUE,
        0L,
        -1L,
        255L,
        256L,
        -256L,
        -257L);
    assertOrder(
        () -> Double.longBitsToDouble(random.nextLong()),
        KeyWriter::add,
        Double::compare,
        0.0,
        -0.0,
        Double.NaN,
        Double.longBitsToDouble(-1),
        1 / 0.0,
        -1 / 0.0);
    assertOrder(random::nextBoolean, KeyWriter::add, Boolean::compare);
  }

  @Test
  void stringsAndBytesOrderAsTheirCompareMethodsDo() {
    assertOrder(
        () ->
            Case.text(
                random, "\0\1\2a\177\200\u0100\u3fff\u4000\ud800\udc00\uffff", random.nextInt(4)),
        KeyWriter::add,
        String::compareTo);
    Supplier<byte[]> bytes =
        () -> Case.bytes(Case.text(random, "\0\1\2\177\200\201\202\377", random.nextInt(4)));
    assertOrder(bytes, KeyWriter::add, Arrays::compare);
    assertOrder(bytes, KeyWriter::addUnsigned, Arrays::compareUnsigned);
  }

  @Test
  void codecSeesWhatTheJdksStreamsWouldGiveIt() throws IOException {
    Codec<String> everything =
        new Codec<>() {
          @Override
          public void write(String text, DataOutput out) throws IOException {
            out.writeUTF(text);
            out.writeBoolean(true);
            out.writeByte(-2);
            out.writeShort(-3);
            out.writeChars("\u20ac");
            out.writeInt(-4);
            out.writeLong(Long.MIN_VALUE + 5);
            out.writeFloat(1.5f);
            out.writeDouble(-2.5);
            out.write(new byte[] {1, 2, 3}, 1, 2);
            out.writeBytes("one\r\ntwo");
          }

          @Override
          public String read(DataInput in) throws IOException {
            return Arrays.asList(
                    in.readUTF(),
                    in.readBoolean(),
                    in.readUnsignedByte(),
                    in.readShort(),
                    in.readChar(),
                    in.readInt(),
                    in.readLong(),
                    in.readFloat(),
                    in.readDouble(),
                    in.skipBytes(1),
                    in.readByte(),
                    in.readLine(),
                    in.readLine(),
                    in.readLine())
                .toString();
          }
        };

    for (String text : List.of("", "plain", "a\0é\ud800", "x".repeat(0xffff))) {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      everything.write(text, new DataOutputStream(bytes));
      assertThat(copy(text, everything))
          .isEqualTo(
              everything.read(new DataInputStream(new ByteArrayInputStream(bytes.toByteArray()))));
    }
    assertThatThrownBy(() -> copy("x".repeat(0x10000), everything))
        .hasCauseInstanceOf(UTFDataFormatException.class);
  }

  @Test
  void kryoTakesRecordsAndOrdinaryClasses() {
    Trip trip =
        new Trip(
            "Oslo",
            LocalDate.of(2026, 1, 2),
            Stream.of("a", null).toList(),
            new UUID(1, 2),
            Collections.unmodifiableMap(new TreeMap<>(Map.of("k", 1))));
    Node node = copy(new Node(7), Codec.kryo(Node.class));

    assertThat(copy(trip, Codec.kryo(Trip.class))).isEqualTo(trip);
    assertThat(copy(1.5, Codec.kryo(Number.class))).isEqualTo(1.5);
    assertThat(copy(null, Codec.kryo(Trip.class))).isNull();
    assertThat(node.value).isEqualTo(7);
    assertThat(node.self).isSameAs(node);
  }

  @Test
  void kryoTakesSpecialCollectionsOrRefusesAtOnce() {
    Map<Mode, Integer> byMode = new EnumMap<>(Map.of(Mode.AUTO, 1));
    Codec<Object> any = Codec.kryo(Object.class);

    assertThat(copy(byMode, any)).isEqualTo(byMode);
    for (Object view :
        List.of(
            new HashMap<>(byMode).keySet(),
            new ArrayList<>(List.of(1, 2)).subList(0, 1),
            Path.of("a"))) {
      assertThatThrownBy(() -> any.write(view, new DataOutputStream(new ByteArrayOutputStream())))
          .hasMessageContaining("write a Codec");
    }
  }

  @Test
  void descendingWithoutPartIsRefusedAndTheSourceClosed() {
    AtomicBoolean closed = new AtomicBoolean();
    Stream<Integer> source = Stream.of(1).onClose(() -> closed.set(true));

    assertThatThrownBy(
            () ->
                ShardSort.builder()
                    .sortedByKey(
                        source, Codec.kryo(Integer.class), (i, key) -> key.add(i).descending()))
        .hasMessageContaining("put it before add");
    assertThat(closed).isTrue();
  }

  private static <T> T copy(T value, Codec<T> codec) {
    return ShardSort.builder()
        .sortedByKey(Stream.of(value), codec, (any, key) -> {})
        .toList()
        .get(0);
  }

  /** Each value is also a first part that descends, before one that ascends. */
  @SafeVarargs
  private static <T> void assertOrder(
      Supplier<T> values, BiConsumer<KeyWriter, T> add, Comparator<T> order, T... edges) {
    List<T> all = new ArrayList<>(Stream.generate(values).limit(3000).toList());
    for (T edge : edges) {
      all.add(edge);
    }
    List<Integer> places = IntStream.range(0, all.size()).boxed().toList();
    Comparator<Integer> expected = Comparator.comparing(all::get, order);
    Codec<Integer> codec = Codec.kryo(Integer.class);

    assertThat(
            ShardSort.builder()
                .sortedByKey(places.stream(), codec, (i, key) -> add.accept(key, all.get(i)))
                .toList())
        .isEqualTo(places.stream().sorted(expected).toList());
    assertThat(
            ShardSort.builder()
                .sortedByKey(
                    places.stream(),
                    codec,
                    (i, key) -> {
                      add.accept(key.descending(), all.get(i));
                      key.add(i % 7);
                    })
                .toList())
        .isEqualTo(places.stream().sorted(expected.reversed().thenComparing(i -> i % 7)).toList());
  }
}
