package dev.shardsort.support.bytes;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;

/** Several sources, one after another. */
public final class JoinedBytes implements ByteSource {
  private final NavigableMap<Long, ByteSource> byStart = new TreeMap<>();
  private final long length;

  public JoinedBytes(Collection<? extends ByteSource> sources) {
    long start = 0;
    for (ByteSource source : sources) {
      byStart.put(start, source);
      start += source.length();
    }
    this.length = start;
  }

  @Override
  public long length() {
    return length;
  }

  @Override
  public void read(long position, byte[] target, int offset, int count) {
    Objects.checkFromIndexSize(position, count, length);
    for (int done = 0; done < count; ) {
      Map.Entry<Long, ByteSource> source = requireNonNull(byStart.floorEntry(position + done));
      long inside = position + done - source.getKey();
      int size = (int) Math.min(count - done, source.getValue().length() - inside);
      source.getValue().read(inside, target, offset + done, size);
      done += size;
    }
  }

  @Override
  public Extent extentAt(long position) {
    Map.Entry<Long, ByteSource> source = requireNonNull(byStart.floorEntry(position));
    return source
        .getValue()
        .extentAt(position - source.getKey())
        .within(0, source.getValue().length(), source.getKey());
  }
}
