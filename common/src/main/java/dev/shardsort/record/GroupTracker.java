package dev.shardsort.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shardsort.record.format.RecordFormat;
import dev.shardsort.record.key.Groups;
import dev.shardsort.record.key.KeyPrefix;

/** Follows sorted records, and notices where a new {@link Groups group} starts. */
public final class GroupTracker {
  /** Most groups end within this much of their key. */
  private static final int USUAL_BYTES = 256;

  private final int keyFrom;
  private byte[] group = new byte[USUAL_BYTES + RecordFormat.PADDING];
  private byte[] next = group.clone();
  private int length;

  /** {@code keyFrom} is where keys start in a body. */
  public GroupTracker(int keyFrom) {
    this.keyFrom = keyFrom;
  }

  /** Takes the next record, and returns whether its group is another than the last one's. */
  public boolean startsGroup(SortedRecord record) {
    int most = Math.min(Groups.MAX_BYTES, record.encodedLength() - keyFrom);
    if (length > 0 && length <= most) {
      record.readEncoded(keyFrom, next, length);
      if (KeyPrefix.sharedBytes(group, 0, next, 0, length) == length) {
        return false;
      }
    }
    for (int read = Math.min(most, USUAL_BYTES); !load(record, read) && read < most; ) {
      read = most;
    }
    return true;
  }

  /** The current group, without its zero. */
  public String text() {
    return new String(group, 0, length - 1, UTF_8);
  }

  /** Whether the group ends within so many bytes. */
  private boolean load(SortedRecord record, int bytes) {
    if (group.length < bytes + RecordFormat.PADDING) {
      group = new byte[Groups.MAX_BYTES + RecordFormat.PADDING];
      next = group.clone();
    }
    record.readEncoded(keyFrom, group, bytes);
    length = Groups.end(group, 0, bytes);
    return length <= bytes;
  }
}
