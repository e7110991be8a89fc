package dev.shardsort.options;

import dev.shardsort.Baseline;
import dev.shardsort.Mode;
import dev.shardsort.Sampling;
import dev.shardsort.SortException;
import dev.shardsort.manifest.Manifest;
import dev.shardsort.support.text.UserPattern;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Every setting of a sort, declared once. */
public final class Settings {
  private static final int MAX_RECORD_SIZE = 1 << 30;

  public static final Setting<KeySpec> KEY =
      new Setting<>(
          "key", "k", "F.C,F.C", "Sort by this part of a line; repeatable.", KeySpec::parse);
  public static final Setting<Separator> FIELD_SEPARATOR =
      new Setting<>(
          "field-separator",
          "t",
          "CHAR",
          "Separate fields at this character; with --by, at this text.",
          Separator::parse);
  public static final Setting<Boolean> REVERSE =
      Setting.flag("reverse", "Reverse the order.").withLetter('r');

  /** The flags that a key without any of its own inherits. */
  public static final List<Setting<Boolean>> KEY_FLAGS =
      List.of(
          Setting.flag("ignore-leading-blanks", "Skip blanks before a key.").withLetter('b'),
          Setting.flag("dictionary-order", "Only blanks, letters and digits count.")
              .withLetter('d'),
          Setting.flag("ignore-case", "Fold lower case to upper.").withLetter('f'),
          Setting.flag("general-numeric-sort", "By floating-point number.").withLetter('g'),
          Setting.flag("human-numeric-sort", "By size, such as 2K or 1G.").withLetter('h'),
          Setting.flag("ignore-nonprinting", "Only printable characters count.").withLetter('i'),
          Setting.flag("month-sort", "By month, JAN to DEC.").withLetter('M'),
          Setting.flag("numeric-sort", "By decimal number.").withLetter('n'),
          Setting.flag("random-sort", "Shuffle, with equal keys together.").withLetter('R'),
          Setting.flag("version-sort", "By version number.").withLetter('V'),
          REVERSE);

  /** Its value is the letter of the flag that it stands for. */
  public static final Setting<String> SORT =
      Setting.of("sort", "WORD", "An order by its word, such as numeric.", SettingValues::sortWord);

  public static final Setting<byte[]> RANDOM_SALT =
      Setting.of(
          "random-salt",
          "HEX",
          "Take -R's order from these bytes.",
          text -> HexFormat.of().parseHex(text));
  public static final Setting<Boolean> STABLE =
      Setting.flag("stable", "Equal keys keep their order.").withLetter('s');
  public static final Setting<Boolean> UNIQUE =
      Setting.flag("unique", "Keep only the first record of each key.").withLetter('u');
  public static final Setting<Boolean> ZERO_TERMINATED =
      Setting.flag("zero-terminated", "Lines end in NUL.").withLetter('z');
  public static final Setting<Boolean> MERGE =
      Setting.flag("merge", "Merge files that are already sorted.").withLetter('m');
  public static final Setting<Long> LIMIT =
      Setting.number(
          "limit",
          0,
          Long.MAX_VALUE,
          "Write only the first N records, or with --per N of each group.");
  public static final Setting<String> PER =
      Setting.of(
          "per", "COLUMN", "Group by this column, or key as in -k; repeatable.", ColumnSpec::check);
  public static final Setting<End> KEEP =
      Setting.choice(
          "keep", "END", End.values(), "first (default) or last: what -u and --limit keep.");
  public static final Setting<Boolean> KEEP_ORDER =
      Setting.flag("keep-order", "Write what -u or --limit keeps in the input's order.");
  public static final Setting<Boolean> SHUFFLE =
      Setting.flag("shuffle", "Write the records in a random order; --seed repeats it.");
  public static final Setting<Boolean> COUNT =
      Setting.flag("count", "Write one record for each key, with its count.");
  public static final Setting<String> COMPRESS_PROGRAM =
      Setting.text("compress-program", "ANY", "Compress what spills; no program is run.");
  public static final Setting<Long> BATCH_SIZE =
      Setting.number("batch-size", 2, Long.MAX_VALUE, "Accepted and ignored.");

  public static final Setting<String> BY =
      Setting.of(
          "by",
          "COLUMN",
          "COLUMN[:TYPE][:desc], repeatable. TYPE is " + ColumnSpec.TYPES + ".",
          ColumnSpec::check);
  public static final Setting<String> VALUE_LIST =
      Setting.text("value-list", "FILE", "The order of a column of type listed: one value a line.");

  /**
   * The values of {@link #VALUE_LIST}, a line each. A client sends them in place of the file's
   * name.
   */
  public static final Setting<String> LISTED_VALUES = Setting.text("listed-values", "TEXT", "");

  public static final Setting<Boolean> UNION_COLUMNS =
      Setting.flag("union-columns", "Match the inputs' columns by name, and write them all.");
  public static final Setting<String> RECORD_START =
      Setting.of(
          "record-start",
          "REGEX",
          "A record goes from a line that starts so to the next such line.",
          text -> new UserPattern(text).text());
  public static final Setting<Integer> RECORD_LINES =
      Setting.count("record-lines", 1, 1 << 20, "A record is N lines; the first has the keys.");
  public static final Setting<Format> FORMAT =
      Setting.choice("format", "NAME", Format.values(), "lines, csv, tsv, jsonl or parquet.");
  public static final Setting<Curve> CURVE =
      Setting.choice(
          "curve", "NAME", Curve.values(), "hilbert or z: cluster by all --by columns at once.");
  public static final Setting<Long> ROW_GROUP_ROWS =
      Setting.number("row-group-rows", 1, Integer.MAX_VALUE, "Rows in each row group of Parquet.");

  /** Its value is the codec's name in Parquet's specification. */
  public static final Setting<String> PARQUET_CODEC =
      Setting.of(
          "parquet-codec", "NAME", "snappy, zstd, gzip, lz4 or none.", SettingValues::parquetCodec);

  public static final Setting<Integer> HEADER =
      Setting.count("header", 0, Integer.MAX_VALUE, "Keep N rows on top.");
  public static final Setting<Boolean> NO_HEADER =
      Setting.flag("no-header", "The table has no header.");
  public static final Setting<Integer> FOOTER =
      Setting.count("footer", 0, Integer.MAX_VALUE, "Keep N rows at the bottom.");
  public static final Setting<String> COMMENT =
      Setting.text(
          "comment", "TEXT", "Leading lines that start with this stay on top; repeatable.");
  public static final Setting<String> ESCAPE =
      Setting.of(
          "escape",
          "CHAR",
          "The escape character in cells, such as \\ in database dumps.",
          SettingValues::escape);
  public static final Setting<Boolean> NO_QUOTES =
      Setting.flag("no-quotes", "Quotes in the table are plain data.");
  public static final Setting<String> ENCODING =
      Setting.of(
          "encoding",
          "NAME",
          "The text's encoding; binary turns detection off.",
          SettingValues::encoding);
  public static final Setting<String> DATE_FORMAT =
      Setting.of(
          "date-format",
          "TEXT",
          "How dates are written, such as dd/MM/yyyy.",
          text -> DatePattern.check(text));
  public static final Setting<String> DECIMAL =
      Setting.of("decimal", "CHAR", "The decimal mark: . or ,", SettingValues::decimalMark);
  public static final Setting<Optional<Locale>> LOCALE =
      Setting.of(
          "locale",
          "TAG",
          "Order text as this language does; system follows LANG and LC_*.",
          SettingValues::locale);
  public static final Setting<Boolean> AS_SORT =
      Setting.flag("as-sort", "As when linked as sort: no detection, and the system's locale.");

  /**
   * The locales of the user's environment. A client sends them with its job; users do not give
   * this.
   */
  public static final Setting<LocaleNames> LOCALE_NAMES =
      Setting.of("detected-locale", "TEXT", "", LocaleNames::parse);

  public static final Setting<Integer> RECORD_SIZE =
      Setting.count(
          "record-size", 1, MAX_RECORD_SIZE, "Read binary records of N bytes, not lines.");
  public static final Setting<Integer> KEY_SIZE =
      Setting.count("key-size", 1, MAX_RECORD_SIZE, "Bytes in a binary key (default: the rest).");
  public static final Setting<Integer> KEY_OFFSET =
      Setting.count("key-offset", 0, MAX_RECORD_SIZE, "Where a binary key starts (default 0).");

  public static final Setting<Mode> MODE =
      Setting.choice(
          "mode",
          "MODE",
          Mode.values(),
          "auto (default), sequential, threads, multicore or cluster.");
  public static final Setting<Integer> PARALLEL =
      Setting.count("parallel", 1, Integer.MAX_VALUE, "Cores to use (default: all).");
  public static final Setting<Integer> WORKERS =
      Setting.count(
          "workers", 1, 256, "Worker JVMs to start (default 2), or to expect for workers://.");
  public static final Setting<Boolean> SHARED_STORAGE =
      Setting.flag("shared-storage", "Cluster workers read and write the files themselves.");
  public static final Setting<Long> PART_SIZE =
      Setting.of(
          "part-size",
          "SIZE",
          "With --output-dir: a part's largest size, before compression.",
          SettingValues::partSize);
  public static final Setting<Integer> PART_COUNT =
      Setting.count(
          "parts", 1, Manifest.MAX_PARTS, "With --output-dir: write exactly N even parts.");
  public static final Setting<String> PARTITION_BY =
      Setting.of(
          "partition-by",
          "COLUMN",
          "With --output-dir: a folder for each value; repeatable.",
          ColumnSpec::check);
  public static final Setting<String> PART_SUFFIX =
      Setting.of(
          "part-suffix",
          "ENDING",
          "With --output-dir: the parts' ending, such as .gz to compress.",
          SettingValues::partSuffix);
  public static final Setting<Long> BUFFER_SIZE =
      new Setting<>(
          "buffer-size",
          "S",
          "SIZE",
          "Memory for each process, such as 500M, 2G or 25%.",
          Sizes::parse);
  public static final Setting<String> TEMPORARY_DIRECTORY =
      Setting.text(
              "temporary-directory", "DIR", "Put temporary files here, not in $TMPDIR; repeatable.")
          .withLetter('T');
  public static final Setting<Sampling> SAMPLING =
      Setting.choice("sampling", "KIND", Sampling.values(), "regular or random.");
  public static final Setting<Integer> OVERSAMPLING =
      Setting.count("oversampling", 1, 1 << 20, "The paper's r (regular) or s (random).");
  public static final Setting<Integer> SHARDS =
      Setting.count("shards", 1, 1 << 16, "Use this many shards and buckets (the paper's p).");
  public static final Setting<Long> SEED =
      Setting.number("seed", Long.MIN_VALUE, Long.MAX_VALUE, "Seed of every random choice.");
  public static final Setting<Baseline> BASELINE =
      Setting.choice(
          "baseline", "SORT", Baseline.values(), "radix (default), merge, quick or heap.");

  /** The settings that say what a record is and how records are ordered. */
  public static final List<Setting<?>> ORDER =
      join(
          List.of(KEY, FIELD_SEPARATOR),
          KEY_FLAGS,
          List.of(
              SORT,
              RANDOM_SALT,
              SEED,
              STABLE,
              UNIQUE,
              ZERO_TERMINATED,
              BY,
              CURVE,
              VALUE_LIST,
              UNION_COLUMNS,
              RECORD_START,
              RECORD_LINES,
              FORMAT,
              HEADER,
              NO_HEADER,
              FOOTER,
              COMMENT,
              ESCAPE,
              NO_QUOTES,
              ENCODING,
              DATE_FORMAT,
              DECIMAL,
              LOCALE,
              AS_SORT,
              RECORD_SIZE,
              KEY_SIZE,
              KEY_OFFSET));

  /** The settings that say which records are kept, and in what order if not by their keys. */
  public static final List<Setting<?>> SELECTION = List.of(PER, LIMIT, KEEP, KEEP_ORDER, SHUFFLE);

  /** The settings that say how the work is done. */
  public static final List<Setting<?>> WORK =
      List.of(
          MERGE,
          COUNT,
          ROW_GROUP_ROWS,
          PARQUET_CODEC,
          BUFFER_SIZE,
          TEMPORARY_DIRECTORY,
          COMPRESS_PROGRAM,
          BATCH_SIZE,
          PARALLEL,
          MODE,
          WORKERS,
          SHARED_STORAGE,
          SAMPLING,
          OVERSAMPLING,
          SHARDS,
          BASELINE);

  /** With any of these, the output is a folder of parts. */
  public static final List<Setting<?>> PARTS =
      List.of(PARTITION_BY, PART_COUNT, PART_SIZE, PART_SUFFIX);

  private static final List<Setting<?>> ALL = join(join(ORDER, SELECTION, WORK), PARTS, List.of());
  private static final List<Setting<?>> KNOWN =
      join(ALL, List.of(), List.of(LOCALE_NAMES, LISTED_VALUES));

  private Settings() {}

  /** All settings, in the order in which help lists them. */
  public static List<Setting<?>> all() {
    return ALL;
  }

  /** The setting with this long name. */
  public static Setting<?> named(String name) {
    for (Setting<?> setting : KNOWN) {
      if (setting.name().equals(name)) {
        return setting;
      }
    }
    throw SortException.usage("unknown option '" + name + "'");
  }

  private static List<Setting<?>> join(
      List<Setting<?>> first, List<? extends Setting<?>> second, List<Setting<?>> third) {
    List<Setting<?>> all = new ArrayList<>(first);
    all.addAll(second);
    all.addAll(third);
    return List.copyOf(all);
  }
}
