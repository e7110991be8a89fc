package dev.shardsort;

import java.util.ArrayList;
import java.util.List;

/** Every setting of a sort, declared once. */
public final class Settings {
  private static final int MAX_RECORD_SIZE = 1 << 30;

  public static final Setting<Integer> RECORD_SIZE =
      Setting.count(
          "record-size", 1, MAX_RECORD_SIZE, "Read binary records of N bytes, not lines.");
  public static final Setting<Integer> KEY_SIZE =
      Setting.count("key-size", 1, MAX_RECORD_SIZE, "Bytes in a binary key (default: the rest).");
  public static final Setting<Integer> KEY_OFFSET =
      Setting.count("key-offset", 0, MAX_RECORD_SIZE, "Where a binary key starts (default 0).");

  public static final Setting<Mode> MODE =
      Setting.choice(
          "mode", "MODE", Mode.values(), "auto (default), sequential, multicore or cluster.");
  public static final Setting<Integer> PARALLEL =
      Setting.count("parallel", 1, Integer.MAX_VALUE, "Cores to use (default: all).");
  public static final Setting<Integer> WORKERS =
      Setting.count("workers", 1, 256, "With --mode cluster: worker JVMs to start (default 2).");
  public static final Setting<Boolean> SHARED_STORAGE =
      Setting.flag("shared-storage", "Cluster workers read and write the files themselves.");
  public static final Setting<Long> BUFFER_SIZE =
      new Setting<>(
          "buffer-size", "S", "SIZE", "Memory for each process, as 500M, 2G or 25%.", Sizes::parse);
  public static final Setting<String> TEMPORARY_DIRECTORY =
      Setting.text("temporary-directory", "DIR", "Spill here, not in $TMPDIR; repeatable.")
          .withLetter('T');
  public static final Setting<Sampling> SAMPLING =
      Setting.choice("sampling", "KIND", Sampling.values(), "regular or random.");
  public static final Setting<Integer> OVERSAMPLING =
      Setting.count("oversampling", 1, 1 << 20, "The paper's r (regular) or s (random).");
  public static final Setting<Integer> SHARDS =
      Setting.count("shards", 1, 1 << 16, "The paper's p: this many shards and buckets.");
  public static final Setting<Long> SEED =
      Setting.number("seed", Long.MIN_VALUE, Long.MAX_VALUE, "Seed of every random choice.");
  public static final Setting<Baseline> BASELINE =
      Setting.choice(
          "baseline", "SORT", Baseline.values(), "radix (default), merge, quick or heap.");

  /** The settings that say what a record is and how records are ordered. */
  public static final List<Setting<?>> ORDER = List.of(RECORD_SIZE, KEY_SIZE, KEY_OFFSET);

  /** The settings that say how the work is done. */
  public static final List<Setting<?>> WORK =
      List.of(
          BUFFER_SIZE,
          TEMPORARY_DIRECTORY,
          PARALLEL,
          MODE,
          WORKERS,
          SHARED_STORAGE,
          SAMPLING,
          OVERSAMPLING,
          SHARDS,
          SEED,
          BASELINE);

  private Settings() {}

  /** All settings, in the order in which help lists them. */
  public static List<Setting<?>> all() {
    List<Setting<?>> all = new ArrayList<>(ORDER);
    all.addAll(WORK);
    return all;
  }

  /** The setting with this long name. */
  public static Setting<?> named(String name) {
    for (Setting<?> setting : all()) {
      if (setting.name().equals(name)) {
        return setting;
      }
    }
    throw SortException.usage("unknown option '" + name + "'");
  }
}
