package dev.shardsort.record.key;

import static java.util.Objects.requireNonNull;

import dev.shardsort.options.LocaleNames;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.posix.LibC;
import dev.shardsort.posix.NativeLocale.Category;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;

/** Reads {@code --locale system} from the environment, once a job, in the user's process. */
public final class SystemLocale {
  private SystemLocale() {}

  /** Adds the names of the environment's locales, if the options need them and have none. */
  public static SortOptions resolve(SortOptions options) {
    return options.usesSystemLocale() && !options.has(Settings.LOCALE_NAMES)
        ? options.with(Settings.LOCALE_NAMES, names(options).toText())
        : options;
  }

  /** Like {@link #resolve}, plus the fingerprint by which other nodes check their locales. */
  public static SortOptions resolveForCluster(SortOptions options) {
    SortOptions resolved = resolve(options);
    return resolved
        .get(Settings.LOCALE_NAMES)
        .map(names -> names.withFingerprint(PosixLocale.of(resolved).fingerprint()))
        .map(
            names ->
                resolved.without(Settings.LOCALE_NAMES).with(Settings.LOCALE_NAMES, names.toText()))
        .orElse(resolved);
  }

  /** Whether the environment orders text otherwise than by its bytes. */
  public static boolean needsLibC() {
    return !PosixLocale.isC(nameOf(Category.COLLATE));
  }

  /** Whether the environment's text is UTF-8. */
  public static boolean isUtf8(SortOptions resolved) {
    return resolved
        .get(Settings.LOCALE_NAMES)
        .map(names -> names.characters().matches("(?i).*\\.utf-?8.*"))
        .orElse(false);
  }

  /** The environment's locales. As with setlocale, all are C if any one is not installed. */
  private static LocaleNames names(SortOptions options) {
    Map<Category, String> names = new EnumMap<>(Category.class);
    for (Category category : Category.values()) {
      names.put(category, nameOf(category));
    }
    LocaleNames found =
        new LocaleNames(
            requireNonNull(names.get(Category.COLLATE)),
            requireNonNull(names.get(Category.NUMERIC)),
            requireNonNull(names.get(Category.TIME)),
            requireNonNull(names.get(Category.CTYPE)),
            "",
            "");
    if (PosixLocale.isC(found)) {
      return found;
    }
    if (!LibC.isLinux() && !options.has(Settings.LOCALE)) {
      return allC("");
    }
    for (Map.Entry<Category, String> named : names.entrySet()) {
      if (!PosixLocale.isC(named.getValue())
          && !PosixLocale.isInstalled(named.getKey(), named.getValue())) {
        return allC(named.getValue().replace('/', '?'));
      }
    }
    return found;
  }

  private static String nameOf(Category category) {
    for (String variable : new String[] {"LC_ALL", "LC_" + category, "LANG"}) {
      if (!variable(variable).isEmpty()) {
        return variable(variable);
      }
    }
    return LocaleNames.C;
  }

  private static LocaleNames allC(String missing) {
    return new LocaleNames(LocaleNames.C, LocaleNames.C, LocaleNames.C, LocaleNames.C, missing, "");
  }

  /** The launcher may change LC_ALL for file names, and then passes the user's as a property. */
  private static String variable(String name) {
    return System.getProperty(
        "shardsort." + name, Objects.requireNonNullElse(System.getenv(name), ""));
  }
}
