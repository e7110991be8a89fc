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

/** Reads {@code --locale system} from the environment, once for a job, where its user is. */
public final class SystemLocale {
  private SystemLocale() {}

  /** The options with the names of the environment's locales, if they need and lack them. */
  public static SortOptions resolve(SortOptions options) {
    return options.usesSystemLocale() && !options.has(Settings.LOCALE_NAMES)
        ? options.with(Settings.LOCALE_NAMES, names(options).toText())
        : options;
  }

  /** The same for a job that leaves this process, with what other nodes check their locales by. */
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

  /** As with setlocale, one category that is not installed leaves all of them C. */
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

  /** The launcher may replace LC_ALL, for the sake of file names, and then passes on the user's. */
  private static String variable(String name) {
    return System.getProperty(
        "shardsort." + name, Objects.requireNonNullElse(System.getenv(name), ""));
  }
}
