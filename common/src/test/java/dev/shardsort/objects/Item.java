package dev.shardsort.objects;

import dev.shardsort.Codec;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Comparator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** An object to sort. Its id is its place in the input. */
record Item(int id, int key, String text) {
  static final Comparator<Item> BY_KEY = Comparator.comparingInt(Item::key);

  /** A codec whose reading a test can watch or spoil. */
  static class ItemCodec implements Codec<Item> {
    @Override
    public void write(Item item, DataOutput out) throws IOException {
      out.writeInt(item.id);
      out.writeInt(item.key);
      out.writeUTF(item.text);
    }

    @Override
    public Item read(DataInput in) throws IOException {
      return new Item(in.readInt(), in.readInt(), in.readUTF());
    }
  }

  /** Many have one key. Each is made when it is asked for. */
  static Stream<Item> many(int count, int textLength) {
    String text = "x".repeat(textLength);
    return IntStream.range(0, count).mapToObj(id -> new Item(id, id * 0x9e3779b9 >> 18, text));
  }
}
