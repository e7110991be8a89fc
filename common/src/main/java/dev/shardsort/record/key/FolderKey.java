package dev.shardsort.record.key;

import dev.shardsort.support.text.HiveNames;

/** One column's part of the path of a record's partition. */
public final class FolderKey implements KeyEncoder {
  private final byte[] start;

  public FolderKey(String column) {
    this.start = HiveNames.start(column);
  }

  @Override
  public void encode(byte[] text, int from, int to, KeyBuffer key) {
    key.write(start);
    HiveNames.writeValue(text, from, to, start.length, key);
    key.put('/');
  }
}
