package dev.shardsort.record.table;

import static dev.shardsort.record.table.TextCursor.NONE;

import dev.shardsort.record.key.KeyBuffer;
import dev.shardsort.support.bytes.Ascii;
import java.util.Arrays;
import java.util.HexFormat;

/**
 * IP addresses, IPv4 before IPv6, with a prefix length or a port if they have one. No name is
 * looked up.
 */
final class AddressReader implements CellReader {
  private static final int GROUPS = 8;

  private final int[] groups = new int[GROUPS];
  private final TextCursor text = new TextCursor();

  @Override
  public boolean read(Cell cell, KeyBuffer key) {
    int start = Ascii.skipBlanks(cell.bytes(), cell.from(), cell.to());
    text.reset(cell.bytes(), start, Ascii.trimBlanks(cell.bytes(), start, cell.to()));
    long version4 = readVersion4();
    if (version4 != NONE) {
      key.put(4);
      key.putBytes(version4, Integer.BYTES);
      return readSuffix(key);
    }
    text.moveTo(start);
    boolean bracketed = text.take('[');
    if (!readVersion6()) {
      return false;
    }
    key.put(6);
    for (int group : groups) {
      key.putBytes(group, Short.BYTES);
    }
    int zone = text.position();
    if (text.take('%')) {
      while (!text.isAtEnd() && text.peek(0) != ']' && text.peek(0) != '/') {
        text.next();
      }
    }
    key.putText(cell.bytes(), zone, text.position());
    return (!bracketed || text.take(']')) && readSuffix(key);
  }

  private long readVersion4() {
    long address = 0;
    for (int octet = 0; octet < Integer.BYTES; octet++) {
      int value = octet == 0 || text.take('.') ? text.number(3) : NONE;
      if (value == NONE || value > 0xff) {
        return NONE;
      }
      address = address << Byte.SIZE | value;
    }
    return address;
  }

  private boolean readVersion6() {
    int count = 0;
    int gap = text.take("::") ? 0 : NONE;
    while (count < GROUPS && HexFormat.isHexDigit(text.peek(0))) {
      int start = text.position();
      long embedded = count <= GROUPS - 2 ? readVersion4() : NONE;
      if (embedded != NONE) {
        groups[count++] = (int) (embedded >> Short.SIZE);
        groups[count++] = (int) embedded & 0xffff;
        break;
      }
      text.moveTo(start);
      groups[count++] = readGroup();
      if (gap == NONE && text.take("::")) {
        gap = count;
      } else if (!HexFormat.isHexDigit(text.peek(1)) || !text.take(':')) {
        break;
      }
    }
    if (gap == NONE || count == GROUPS) {
      return gap == NONE && count == GROUPS;
    }
    System.arraycopy(groups, gap, groups, GROUPS - count + gap, count - gap);
    Arrays.fill(groups, gap, GROUPS - count + gap, 0);
    return true;
  }

  private boolean readSuffix(KeyBuffer key) {
    int mark = text.next();
    int value = mark == 0 ? 0 : text.number(5);
    key.put(mark);
    key.putBytes(value, 3);
    return (mark == 0 || mark == '/' || mark == ':') && value != NONE && text.isAtEnd();
  }

  private int readGroup() {
    int value = 0;
    for (int digits = 0; digits < 4 && HexFormat.isHexDigit(text.peek(0)); digits++) {
      value = value << 4 | HexFormat.fromHexDigit(text.next());
    }
    return value;
  }
}
