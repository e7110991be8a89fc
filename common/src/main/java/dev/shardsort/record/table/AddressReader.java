package dev.shardsort.record.table;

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
  private static final int NONE = -1;

  private final int[] groups = new int[GROUPS];
  private byte[] text = new byte[0];
  private int at;
  private int end;

  @Override
  public boolean read(Cell cell, KeyBuffer key) {
    text = cell.bytes();
    int start = Ascii.skipBlanks(text, cell.from(), cell.to());
    end = Ascii.trimBlanks(text, start, cell.to());
    at = start;
    long version4 = readVersion4();
    if (version4 != NONE) {
      key.put(4);
      key.putBytes(version4, Integer.BYTES);
      return readSuffix(key);
    }
    at = start;
    boolean bracketed = take('[');
    if (!readVersion6()) {
      return false;
    }
    key.put(6);
    for (int group : groups) {
      key.putBytes(group, Short.BYTES);
    }
    int zone = at;
    while (at < end && text[zone] == '%' && text[at] != ']' && text[at] != '/') {
      at++;
    }
    key.putText(text, zone, at);
    return (!bracketed || take(']')) && readSuffix(key);
  }

  private long readVersion4() {
    long address = 0;
    for (int octet = 0; octet < Integer.BYTES; octet++) {
      int value = octet == 0 || take('.') ? number(10, 3) : NONE;
      if (value == NONE || value > 0xff) {
        return NONE;
      }
      address = address << Byte.SIZE | value;
    }
    return address;
  }

  private boolean readVersion6() {
    int count = 0;
    int gap = takeGap() ? 0 : NONE;
    while (count < GROUPS && at < end && HexFormat.isHexDigit(text[at])) {
      int start = at;
      long embedded = count <= GROUPS - 2 ? readVersion4() : NONE;
      if (embedded != NONE) {
        groups[count++] = (int) (embedded >> Short.SIZE);
        groups[count++] = (int) embedded & 0xffff;
        break;
      }
      at = start;
      groups[count++] = number(16, 4);
      if (gap == NONE && takeGap()) {
        gap = count;
      } else if (at + 1 >= end || !HexFormat.isHexDigit(text[at + 1]) || !take(':')) {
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
    int mark = at < end ? text[at++] : 0;
    int value = mark == 0 ? 0 : number(10, 5);
    key.put(mark);
    key.putBytes(value, 3);
    return (mark == 0 || mark == '/' || mark == ':') && value != NONE && at == end;
  }

  private int number(int radix, int maxDigits) {
    int value = NONE;
    for (int stop = Math.min(end, at + maxDigits);
        at < stop && text[at] > 0 && Character.digit(text[at], radix) >= 0;
        at++) {
      value = Math.max(0, value) * radix + Character.digit(text[at], radix);
    }
    return value;
  }

  private boolean takeGap() {
    boolean there = Ascii.startsWith(text, at, end, "::");
    at += there ? 2 : 0;
    return there;
  }

  private boolean take(char character) {
    boolean there = at < end && text[at] == character;
    at += there ? 1 : 0;
    return there;
  }
}
