package dev.shardsort.options;

import dev.shardsort.Baseline;
import dev.shardsort.Mode;
import dev.shardsort.compress.Compression;
import dev.shardsort.posix.FileNames;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;

/**
 * The settings chosen for one sort, as text and in the order given. Every value is checked when it
 * is added, so getters do not fail.
 *
 * @param choices each use of a setting; a repeated setting appears repeatedly
 */
public record SortOptions(List<Choice> choices) {
  /** No setting chosen: plain lines in byte order. */
  public static final SortOptions DEFAULTS = new SortOptions(List.of());

  /**
   * One use of a setting.
   *
   * @param name the setting's long name
   * @param text its value as a user would type it
   */
  public record Choice(String name, String text) {
    /** Rejects unknown names and bad values. */
    public Choice {
      Settings.named(name).parse(text);
    }
  }

  public SortOptions {
    choices = List.copyOf(choices);
  }

  /** These options and one more. */
  public SortOptions with(Setting<?> setting, Object value) {

    List<Choice> more = new ArrayList<>(choices);
    more.add(new Choice(setting.name(), Setting.textOf(value)));
    return new SortOptions(more);
  }

  /** These options with no value for a setting. */
  public SortOptions without(Setting<?> setting) {
    return new SortOptions(
        choices.stream().filter(each -> !each.name().equals(setting.name())).toList());
  }

  /** Every value given for a setting, in order. */
  public <T> List<T> all(Setting<T> setting) {
    List<T> values = new ArrayList<>();
    for (Choice choice : choices) {
      if (choice.name().equals(setting.name())) {
        values.add(setting.parse(choice.text()));
      }
    }
    return values;
  }

  /** The last value given for a setting. */
  public <T> Optional<T> get(Setting<T> setting) {
    List<T> values = all(setting);
    return values.isEmpty() ? Optional.empty() : Optional.of(values.get(values.size() - 1));
  }

  /** Whether a setting was given at all. */
  public boolean has(Setting<?> setting) {
    return !all(setting).isEmpty();
  }

  public boolean hasAny(List<? extends Setting<?>> settings) {
    for (Setting<?> setting : settings) {
      if (has(setting)) {
        return true;
      }
    }
    return false;
  }

  /** Whether a flag is on. */
  public boolean is(Setting<Boolean> flag) {
    return get(flag).orElse(false);
  }

  /** The mode asked for. */
  public Mode mode() {
    return get(Settings.MODE).orElse(Mode.AUTO);
  }

  /** The sort of step 1. */
  public Baseline baseline() {
    return get(Settings.BASELINE).orElse(Baseline.RADIX);
  }

  /** The value of {@code --parallel}, by default the number of processors. */
  public int parallel() {
    return get(Settings.PARALLEL).orElse(Runtime.getRuntime().availableProcessors());
  }

  /** The threads that may work at once. */
  public int cores() {
    return mode() == Mode.SEQUENTIAL ? 1 : parallel();
  }

  /** Whether files are read as raw bytes, with no compression or encoding detected. */
  public boolean isBinary() {
    return get(Settings.ENCODING).map("binary"::equals).orElse(is(Settings.AS_SORT));
  }

  /** Whether the output is a folder of parts, and not one file. */
  public boolean writesParts() {
    return hasAny(Settings.PARTS);
  }

  /** How an output of this name is compressed. */
  public Optional<Compression> compressionOf(String name) {
    return isBinary() ? Optional.empty() : Compression.ofName(name);
  }

  /** Whether the input is a table, and not plain lines. */
  public boolean isTable() {
    return get(Settings.FORMAT)
        .map(format -> format != Format.LINES)
        .orElse(
            has(Settings.BY)
                || ((!keyColumns().isEmpty()
                        || (is(Settings.SHUFFLE) && is(Settings.UNION_COLUMNS)))
                    && !hasLineKeys()));
  }

  public boolean isParquet() {
    return get(Settings.FORMAT).orElse(Format.LINES) == Format.PARQUET;
  }

  /** The columns of a table that the job reads: its partitions, its groups and its order. */
  public List<String> keyColumns() {
    List<String> columns = all(Settings.PARTITION_BY);
    columns.addAll(all(Settings.PER));
    columns.addAll(all(Settings.BY));
    return columns;
  }

  /** Whether it has options that only plain lines or binary records can have. */
  public boolean hasLineKeys() {
    boolean found =
        hasAny(List.of(Settings.KEY, Settings.SORT, Settings.RECORD_SIZE))
            || is(Settings.ZERO_TERMINATED);
    for (Setting<Boolean> flag : Settings.KEY_FLAGS) {
      found |= !flag.name().equals(Settings.REVERSE.name()) && is(flag);
    }
    return found;
  }

  /** Whether records with equal keys become one. */
  public boolean joinsEqualKeys() {
    return is(Settings.UNIQUE) || is(Settings.COUNT);
  }

  public boolean keepsLast() {
    return get(Settings.KEEP).orElse(End.FIRST) == End.LAST;
  }

  /** Whether a record is more than one line, whatever its cells hold. */
  public boolean groupsLines() {
    return has(Settings.RECORD_START) || get(Settings.RECORD_LINES).orElse(1) > 1;
  }

  /** The language whose order of text is wanted. */
  public Optional<Locale> locale() {
    return get(Settings.LOCALE).orElse(Optional.empty());
  }

  /** Whether text is ordered by the C library's locale, as in GNU sort. */
  public boolean usesSystemLocale() {
    boolean system = is(Settings.AS_SORT) && !isTable() && !has(Settings.RECORD_SIZE);
    for (Choice choice : choices) {
      system =
          choice.name().equals(Settings.LOCALE.name()) ? choice.text().equals("system") : system;
    }
    return system;
  }

  /** Where temporary files go; there is at least one place. */
  public List<Path> temporaryDirectories() {
    List<Path> directories = new ArrayList<>();
    for (String name : all(Settings.TEMPORARY_DIRECTORY)) {
      directories.add(FileNames.toPath(name.isEmpty() ? "." : name));
    }
    if (directories.isEmpty()) {
      String named = Objects.requireNonNullElse(System.getenv("TMPDIR"), "");
      directories.add(
          FileNames.toPath(named.isEmpty() ? System.getProperty("java.io.tmpdir") : named));
    }
    return directories;
  }

  /** The memory that each process may use; without a limit, {@link Long#MAX_VALUE}. */
  public long memoryBytes() {
    return get(Settings.BUFFER_SIZE).orElse(Long.MAX_VALUE);
  }

  /** How many worker JVMs a sort starts when it runs its own cluster. */
  public int workers() {
    return get(Settings.WORKERS).orElse(2);
  }

  /** The seed of random sampling; fixed by default, so that a run can be repeated. */
  public long seed() {
    return get(Settings.SEED).orElse(1L);
  }
}
