package dev.shardsort.record.key;

import dev.shardsort.options.LocaleNames;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.posix.LibC;
import dev.shardsort.posix.NativeLocale.Category;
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

    LocaleNames found =
        new LocaleNames(
            nameOf(Category.COLLATE),
            nameOf(Category.NUMERIC),
            nameOf(Category.TIME),
            nameOf(Category.CTYPE),
            "",
            "");
    if (PosixLocale.isC(found)) {
      return found;
    }
    if (!LibC.isLinux() && !options.has(Settings.LOCALE)) {
      return allC("");
    }
    for (Category category : Category.values()) {
      String name = nameOf(category);
      if (!PosixLocale.isC(name) && !PosixLocale.isInstalled(category, name)) {
        return allC(name.replace('/', '?'));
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
