package dev.shardsort.support.bytes;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.concurrent.ConcurrentSkipListMap;

/** Several sources, one after another. */
public final class JoinedBytes implements ByteSource {
  private final NavigableMap<Long, ByteSource> byStart = new ConcurrentSkipListMap<>();

  public JoinedBytes(Collection<? extends ByteSource> sources) {
    sources.forEach(this::add);
  }

  /** Adds one at the end. The last may grow, until another is added. */
  public void add(ByteSource source) {
    byStart.put(length(), source);
  }

  @Override
  public long length() {
    Map.Entry<Long, ByteSource> last = byStart.lastEntry();
    return last == null ? 0 : last.getKey() + last.getValue().length();
  }

  @Override
  public void read(long position, byte[] target, int offset, int count) {
    Objects.checkFromIndexSize(position, count, length());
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
