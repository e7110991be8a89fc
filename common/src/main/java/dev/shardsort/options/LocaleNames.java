package dev.shardsort.options;

/**
 * The C library's locales that {@code --locale system} found in the user's environment. A client
 * sends them to a cluster as the value of one setting.
 *
 * @param missing a locale that the environment names but the machine lacks, or empty
 * @param fingerprint a hash of how they order text on the user's machine; empty for a job that does
 *     not leave it
 */
public record LocaleNames(
    String collate,
    String numeric,
    String time,
    String characters,
    String missing,
    String fingerprint) {
  /** The locale in which text is bytes. */
  public static final String C = "C";

  static LocaleNames parse(String text) {
    String[] parts = text.split("/", -1);
    if (parts.length != 6) {
      throw new IllegalArgumentException("expected six parts");
    }
    return new LocaleNames(parts[0], parts[1], parts[2], parts[3], parts[4], parts[5]);
  }

  public String toText() {
    return String.join("/", collate, numeric, time, characters, missing, fingerprint);
  }

  public LocaleNames withFingerprint(String newFingerprint) {
    return new LocaleNames(collate, numeric, time, characters, missing, newFingerprint);
  }
}
