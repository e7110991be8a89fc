package dev.shardsort.posix;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.jna.Function;
import com.sun.jna.Memory;
import com.sun.jna.Pointer;
import dev.shardsort.SortException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** One category of one of the C library's locales. It stays loaded, and any thread may use it. */
public final class NativeLocale {
  /** Declared in the order of Linux's LC_ numbers. Number 6 is skipped, since it is LC_ALL. */
  public enum Category {
    CTYPE,
    NUMERIC,
    TIME,
    COLLATE,
    MONETARY,
    MESSAGES,
    PAPER,
    NAME,
    ADDRESS,
    TELEPHONE,
    MEASUREMENT,
    IDENTIFICATION;

    int number() {
      return compareTo(PAPER) < 0 ? ordinal() : ordinal() + 1;
    }
  }

  private static final Map<List<Object>, NativeLocale> LOADED = new ConcurrentHashMap<>();

  private final Category category;
  private final long handle;

  private NativeLocale(Category category, long handle) {
    this.category = category;
    this.handle = handle;
  }

  /** Empty if the locale is not installed. Needs {@link LibC#isAvailable}. */
  public static Optional<NativeLocale> load(Category category, String name) {
    return Optional.ofNullable(
        LOADED.computeIfAbsent(
            List.of(category, name),
            absent -> {
              long handle =
                  LibC.callLong(
                      "newlocale",
                      1 << category.number(),
                      LibC.terminated(name.getBytes(UTF_8)),
                      0L);
              return handle == 0 ? null : new NativeLocale(category, handle);
            }));
  }

  /** The category's nl_langinfo item with this index. */
  public byte[] item(int index) {
    Pointer text =
        new Pointer(
            LibC.callLong("nl_langinfo_l", category.number() << Short.SIZE | index, handle));
    return text.getByteArray(0, (int) text.indexOf(0, (byte) 0));
  }

  public boolean isLetterOrDigit(int value) {
    return LibC.call("isalnum_l", value, handle) != 0;
  }

  public boolean isPrintable(int value) {
    return LibC.call("isprint_l", value, handle) != 0;
  }

  public int toUpper(int value) {
    return LibC.call("toupper_l", value, handle);
  }

  int compare(byte[] first, byte[] second) {
    return LibC.call("strcoll_l", LibC.terminated(first), LibC.terminated(second), handle);
  }

  /** A maker of collation keys, for one thread. */
  public Transformer newTransformer() {
    return new Transformer();
  }

  /** Calls strxfrm, through buffers outside the heap that grow as needed. */
  public final class Transformer {
    private static final int FIRST_BYTES = 1 << 12;

    private final Function strxfrm = LibC.function("strxfrm_l");
    private Memory text = new Memory(FIRST_BYTES);
    private Memory key = new Memory(FIRST_BYTES);
    private ByteBuffer textView = text.getByteBuffer(0, FIRST_BYTES);
    private ByteBuffer keyView = key.getByteBuffer(0, FIRST_BYTES);
    private byte[] result = new byte[FIRST_BYTES];

    private Transformer() {}

    /** Makes a key and returns its length. Neither the text nor the key has zero bytes. */
    public int transform(byte[] bytes, int from, int to) {
      if (to - from >= text.size()) {
        text.close();
        text = new Memory(to - from + 1L);
        textView = text.getByteBuffer(0, text.size());
      }
      textView.put(0, bytes, from, to - from).put(to - from, (byte) 0);
      long length = strxfrm();
      if (length >= key.size()) {
        if (length >= Integer.MAX_VALUE / 2) {
          throw SortException.input("a record's collation key exceeds 1 GiB");
        }
        key.close();
        key = new Memory(length + length / 4);
        keyView = key.getByteBuffer(0, key.size());
        result = new byte[(int) key.size()];
        strxfrm();
      }
      keyView.get(0, result, 0, (int) length);
      return (int) length;
    }

    /** The last key, which the next call overwrites. */
    public byte[] key() {
      return result;
    }

    private long strxfrm() {
      return strxfrm.invokeLong(new Object[] {key, text, key.size(), handle});
    }
  }
}
