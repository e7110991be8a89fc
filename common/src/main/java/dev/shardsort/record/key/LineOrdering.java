package dev.shardsort.record.key;

import dev.shardsort.SortException;
import dev.shardsort.options.KeySpec;
import dev.shardsort.options.Separator;
import dev.shardsort.options.Setting;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.support.text.Printable;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Supplier;

/** GNU sort's ordering options, as one {@link Ordering} of lines. */
public final class LineOrdering {
  /** The bytes of salt that GNU sort takes from its random source. */
  public static final int SALT_BYTES = 16;

  private LineOrdering() {}

  /**
   * The ordering of lines that end in a one-byte terminator; {@code texts} encode keys with no
   * type. The first {@code groupKeys} keys make a {@link Groups group}.
   */
  public static Ordering of(SortOptions options, Supplier<KeyEncoder> texts, int groupKeys) {
    List<KeySpec> keys = keys(options);
    boolean lastResort = hasLastResort(options);
    boolean collates = PosixLocale.of(options).collates();
    if ((collates || options.locale().isPresent()) && (keys.isEmpty() || lastResort)) {
      keys.add(KeySpec.WHOLE_LINE.inheriting(options.is(Settings.REVERSE) ? "r" : ""));
    }
    boolean descending = options.is(Settings.REVERSE);
    if (keys.isEmpty()) {
      return Ordering.ofBytes(0, 1, descending);
    }
    Supplier<KeyEncoder> encoders = () -> joined(fieldKeys(keys, options, texts), groupKeys);
    // Lines that the C library finds equal keep their order, as in GNU sort.
    return new Ordering(
        encoders, lastResort && !collates, 0, 1, descending, /* hasSpelling= */ false);
  }

  /** An ordering by the path of each line's partition alone. */
  public static Ordering ofPartitions(SortOptions options) {
    List<String> names = options.all(Settings.PARTITION_BY);
    int separator = separator(options);
    List<KeySpec> keys =
        names.stream()
            .map(
                name ->
                    keyOf(Settings.PARTITION_BY, name.contains(",") ? name : name + "," + name)
                        .inheriting(separator == FieldKey.BLANKS ? "b" : ""))
            .toList();
    return Ordering.ofEncoded(
        () -> {
          FieldKey[] fields = new FieldKey[keys.size()];
          Arrays.setAll(
              fields,
              i ->
                  new FieldKey(
                      keys.get(i),
                      separator,
                      /* inverts= */ false,
                      new FolderKey(names.get(i)),
                      PosixLocale.C));
          return joined(fields, /* groupKeys= */ 0);
        });
  }

  private static KeyEncoder joined(FieldKey[] fields, int groupKeys) {
    return (line, from, to, key) -> {
      int start = key.length();
      for (int i = 0; i < fields.length; i++) {
        fields[i].encode(line, from, to - 1, key);
        if (i + 1 == groupKeys) {
          key.markGroup(start, key.length());
        }
      }
    };
  }

  /** Whether whole lines decide between equal keys. They do not where keys alone select records. */
  static boolean hasLastResort(SortOptions options) {
    return !options.is(Settings.STABLE)
        && !options.joinsEqualKeys()
        && !options.is(Settings.SHUFFLE)
        && !(options.has(Settings.PER) && options.has(Settings.LIMIT));
  }

  static FieldKey[] fieldKeys(List<KeySpec> keys, SortOptions options, Supplier<KeyEncoder> texts) {
    PosixLocale locale = PosixLocale.of(options);
    FieldKey[] fields = new FieldKey[keys.size()];
    for (int i = 0; i < fields.length; i++) {
      KeySpec key = keys.get(i);
      // -r already reverses the whole ordering, so a key is inverted only if its direction differs
      // from that.
      boolean inverts = key.has('r') != options.is(Settings.REVERSE);
      fields[i] =
          new FieldKey(key, separator(options), inverts, type(key, options, locale, texts), locale);
    }
    return fields;
  }

  /**
   * The options with a fresh seed or salt if {@code --shuffle} or {@code -R} needs one, so that all
   * workers shuffle alike.
   */
  public static SortOptions salted(SortOptions options) {
    if (options.is(Settings.SHUFFLE) && !options.has(Settings.SEED)) {
      return options.with(Settings.SEED, ThreadLocalRandom.current().nextLong());
    }
    if (options.has(Settings.RANDOM_SALT)
        || options.has(Settings.SEED)
        || keys(options).stream().noneMatch(key -> key.has('R'))) {
      return options;
    }
    byte[] salt = new byte[SALT_BYTES];
    ThreadLocalRandom.current().nextBytes(salt);
    return options.with(Settings.RANDOM_SALT, HexFormat.of().formatHex(salt));
  }

  /**
   * The keys of {@code --per} and {@code -k}, with the flags that they inherit; none if lines are
   * compared as they are.
   */
  public static List<KeySpec> keys(SortOptions options) {
    StringBuilder global = new StringBuilder();
    for (Setting<Boolean> flag : Settings.KEY_FLAGS) {
      global.append(options.is(flag) ? flag.letter() : "");
    }
    options.all(Settings.SORT).forEach(global::append);
    String flags = global.toString().replace("b", "bB");
    List<KeySpec> given = new ArrayList<>();
    for (String group : options.isTable() ? List.<String>of() : options.all(Settings.PER)) {
      given.add(keyOf(Settings.PER, group));
    }
    given.addAll(options.all(Settings.KEY));
    if (given.isEmpty() && !flags.replace("r", "").isEmpty()) {
      given = List.of(KeySpec.WHOLE_LINE);
    }
    List<KeySpec> keys = new ArrayList<>();
    for (KeySpec key : given) {
      keys.add(key.inheriting(flags));
      keys.get(keys.size() - 1).checkFlags();
    }
    return keys;
  }

  /** The byte that {@code -t} names, or -1. */
  public static int separator(SortOptions options) {
    Optional<Separator> given = Separator.of(options);
    if (given.isPresent() && !given.get().isByte()) {
      throw SortException.usage(
          "invalid --field-separator "
              + Printable.quoted(given.get().text())
              + ": expected one byte, \\t, \\0 or \\xHH; only --by takes longer delimiters");
    }
    return given.isEmpty() ? FieldKey.BLANKS : given.get().text().charAt(0);
  }

  private static KeySpec keyOf(Setting<String> option, String text) {
    try {
      return KeySpec.parse(text);
    } catch (IllegalArgumentException e) {
      throw SortException.usage(
          "for plain lines, --"
              + option.name()
              + " takes a key as -k does, such as 2,2; for a table's columns, use --by");
    }
  }

  private static KeyEncoder type(
      KeySpec key, SortOptions options, PosixLocale locale, Supplier<KeyEncoder> texts) {
    if (key.has('n') || key.has('h')) {
      return new DecimalKey(key.has('h'), locale);
    }
    if (key.has('g')) {
      return new FloatKey(locale);
    }
    if (key.has('M')) {
      return new MonthKey(locale);
    }
    if (key.has('R')) {
      byte[] ofSeed = ByteBuffer.allocate(SALT_BYTES).putLong(options.seed()).array();
      return new RandomKey(
          options.get(Settings.RANDOM_SALT).orElse(ofSeed), locale, locale.textKey(options));
    }
    return key.has('V') ? new VersionKey() : texts.get();
  }
}
