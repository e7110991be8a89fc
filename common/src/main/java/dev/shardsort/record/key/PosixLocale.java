package dev.shardsort.record.key;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shardsort.SortException;
import dev.shardsort.options.LocaleNames;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.posix.LibC;
import dev.shardsort.posix.NativeLocale;
import dev.shardsort.posix.NativeLocale.Category;
import dev.shardsort.posix.StrcollKeys;
import dev.shardsort.support.bytes.Ascii;
import dev.shardsort.support.bytes.Sha256;
import dev.shardsort.support.text.Printable;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What GNU sort takes from a locale: the order of text, the marks in numbers, the months' names and
 * the classes of single bytes. The C locale needs no native code.
 */
public final class PosixLocale {
  /** A thousands separator that no byte equals. */
  static final int NO_SEPARATOR = Integer.MIN_VALUE;

  private static final List<String> ENGLISH_MONTHS =
      List.of("JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC");

  /** The index of ABMON_1 among the items of LC_TIME. */
  private static final int FIRST_MONTH_ITEM = 14;

  /** The index of CODESET among the items of LC_CTYPE. */
  private static final int CODESET_ITEM = 14;

  /** Later planes are not hashed: their ideographs and private use are ordered by rule. */
  private static final int FINGERPRINTED_CODE_POINTS = 0x20000;

  private static final int PROBE_CODE_POINTS = 256;
  private static final int FINGERPRINT_DIGITS = 16;
  private static final Map<List<String>, PosixLocale> LOADED = new ConcurrentHashMap<>();

  /** The locale in which text is bytes. */
  public static final PosixLocale C = new PosixLocale();

  private final @Nullable NativeLocale collation;
  private final boolean collatesUtf8;
  private final byte decimalPoint;
  private final int thousandsSeparator;
  private final byte[][] months = new byte[ENGLISH_MONTHS.size()][];
  private final boolean[] lettersAndDigits = new boolean[256];
  private final boolean[] printable = new boolean[256];
  private final byte[] upperCase = new byte[256];
  private volatile String fingerprint = "";

  private PosixLocale() {
    collation = null;
    collatesUtf8 = false;
    decimalPoint = '.';
    thousandsSeparator = NO_SEPARATOR;
    for (int value = 0; value < upperCase.length; value++) {
      lettersAndDigits[value] = Ascii.isLetter(value) || Ascii.isDigit(value);
      printable[value] = value >= ' ' && value <= '~';
      upperCase[value] = (byte) Ascii.toUpper(value);
    }
    for (int month = 0; month < months.length; month++) {
      months[month] = ENGLISH_MONTHS.get(month).getBytes(US_ASCII);
    }
  }

  /** Like GNU sort, this ignores a decimal point or thousands separator of several bytes. */
  private PosixLocale(LocaleNames names) {
    collation = isC(names.collate()) ? null : load(Category.COLLATE, names.collate());
    collatesUtf8 = isUtf8(load(Category.CTYPE, names.collate()));
    NativeLocale numeric = load(Category.NUMERIC, names.numeric());
    decimalPoint = numeric.item(0).length == 1 ? numeric.item(0)[0] : (byte) '.';
    thousandsSeparator = numeric.item(1).length == 1 ? numeric.item(1)[0] : NO_SEPARATOR;
    NativeLocale characters = load(Category.CTYPE, names.characters());
    boolean utf8 = isUtf8(characters);
    for (int value = 0; value < upperCase.length; value++) {
      // Calls to the C library delay the start. In UTF-8 only a letter's upper case can differ from
      // the C locale, so only that is asked.
      lettersAndDigits[value] = utf8 ? C.isLetterOrDigit(value) : characters.isLetterOrDigit(value);
      printable[value] = utf8 ? C.isPrintable(value) : characters.isPrintable(value);
      upperCase[value] =
          (byte) (utf8 && C.toUpper(value) == (byte) value ? value : characters.toUpper(value));
    }
    NativeLocale time = load(Category.TIME, names.time());
    for (int month = 0; month < months.length; month++) {
      ByteArrayOutputStream name = new ByteArrayOutputStream();
      for (byte value : time.item(FIRST_MONTH_ITEM + month)) {
        if (!Ascii.isBlank(value)) {
          name.write(toUpper(value));
        }
      }
      months[month] = name.toByteArray();
    }
  }

  /** The job's locale. It fails on a node that lacks it, or where it differs from the user's. */
  public static PosixLocale of(SortOptions options) {
    LocaleNames names = options.get(Settings.LOCALE_NAMES).orElse(null);
    if (names == null || isC(names)) {
      return C;
    }
    PosixLocale locale =
        LOADED.computeIfAbsent(
            List.of(names.collate(), names.numeric(), names.time(), names.characters()),
            absent -> new PosixLocale(names));
    if (!names.fingerprint().isEmpty() && !names.fingerprint().equals(locale.fingerprint())) {
      throw SortException.cluster(
          "the locale "
              + names.collate()
              + " orders text differently there than on the client; use the same C library and locales on all nodes");
    }
    return locale;
  }

  /** Whether text is ordered otherwise than by its bytes. */
  public boolean collates() {
    return collation != null;
  }

  /** The key of plain text, for one thread. */
  public KeyEncoder textKey(SortOptions options) {
    if (collation == null) {
      return (text, from, to, key) -> key.putText(text, from, to);
    }
    boolean dropsEqual = options.is(Settings.UNIQUE) || options.is(Settings.COUNT);
    return new CollationKey(
        new StrcollKeys(collation, collatesUtf8), dropsEqual && !options.is(Settings.AS_SORT));
  }

  /** Whether a locale orders text by its bytes. C.UTF-8 does, as UTF-8 sorts by code point. */
  static boolean isC(String name) {
    return name.equals(LocaleNames.C)
        || name.equals("POSIX")
        || name.replace("-", "").equalsIgnoreCase("C.UTF8");
  }

  static boolean isC(LocaleNames names) {
    return isC(names.collate())
        && isC(names.numeric())
        && isC(names.time())
        && isC(names.characters());
  }

  static boolean isInstalled(Category category, String name) {
    if (!LibC.isAvailable()) {
      throw SortException.cluster(
          "the locale "
              + Printable.of(name)
              + " needs 64-bit Linux and JNA's native library; use --locale C for byte order");
    }
    // A name with a slash would be taken for a path.
    return !name.isEmpty() && !name.contains("/") && NativeLocale.load(category, name).isPresent();
  }

  @Nullable NativeLocale collation() {
    return collation;
  }

  byte decimalPoint() {
    return decimalPoint;
  }

  int thousandsSeparator() {
    return thousandsSeparator;
  }

  /** The abbreviations, in upper case. */
  byte[][] months() {
    return months;
  }

  boolean isLetterOrDigit(int value) {
    return lettersAndDigits[value & 0xff];
  }

  boolean isPrintable(int value) {
    return printable[value & 0xff];
  }

  byte toUpper(int value) {
    return upperCase[value & 0xff];
  }

  /** A hash of all that decides the order, with the weights of characters and digraphs. */
  String fingerprint() {
    if (fingerprint.isEmpty()) {
      Sha256 hash = new Sha256();
      hash.write(upperCase);
      hash.write(
          (""
                  + decimalPoint
                  + thousandsSeparator
                  + Arrays.toString(lettersAndDigits)
                  + Arrays.toString(printable)
                  + Arrays.deepToString(months))
              .getBytes(US_ASCII));
      if (collation != null) {
        hashCollation(collation, hash);
      }
      fingerprint = hash.hex().substring(0, FINGERPRINT_DIGITS);
    }
    return fingerprint;
  }

  private void hashCollation(NativeLocale locale, Sha256 hash) {
    NativeLocale.Transformer transformer = locale.newTransformer();
    List<byte[]> probes = new ArrayList<>();
    for (int first = 1; first < FINGERPRINTED_CODE_POINTS; first += PROBE_CODE_POINTS) {
      int[] points = IntStream.range(first, first + PROBE_CODE_POINTS).toArray();
      String text = new String(points, 0, points.length);
      probes.add(text.getBytes(UTF_8));
      probes.add(text.getBytes(ISO_8859_1));
    }
    for (char first = 'A'; first <= 'z'; first++) {
      for (char second = 'A'; second <= 'z'; second++) {
        probes.add(new byte[] {(byte) first, (byte) second});
      }
    }
    for (byte[] probe : probes) {
      int length = transformer.transform(probe, 0, probe.length);
      hash.write(transformer.key(), 0, length);
    }
    StrcollKeys corrected = new StrcollKeys(locale, collatesUtf8);
    int length = corrected.transform("1,B".getBytes(US_ASCII), 0, 3);
    hash.write(corrected.key(), 0, length);
  }

  private static NativeLocale load(Category category, String name) {
    String loaded = isC(name) ? LocaleNames.C : name;
    if (!isInstalled(category, loaded)) {
      throw SortException.cluster(
          "the locale " + Printable.of(name) + " is not installed there; install it on all nodes");
    }
    return NativeLocale.load(category, loaded).orElseThrow();
  }

  private static boolean isUtf8(NativeLocale characters) {
    return new String(characters.item(CODESET_ITEM), US_ASCII).equals("UTF-8");
  }
}
