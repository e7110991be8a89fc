package dev.shardsort.cli.compare;

import dev.shardsort.Mode;
import dev.shardsort.SortException;
import dev.shardsort.cli.cluster.ClusterOptions;
import dev.shardsort.cli.command.Command;
import dev.shardsort.cli.command.ReportFile;
import dev.shardsort.cli.command.SortArguments;
import dev.shardsort.cli.syntax.CommandSyntax;
import dev.shardsort.cli.syntax.Invocation;
import dev.shardsort.cli.terminal.ProgressDisplay;
import dev.shardsort.cli.terminal.Terminal;
import dev.shardsort.cli.tools.GenerateCommand;
import dev.shardsort.coordinator.local.ChildJvm;
import dev.shardsort.folders.WorkerPath;
import dev.shardsort.input.JobSource;
import dev.shardsort.input.Source;
import dev.shardsort.options.Setting;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.record.SortSpec;
import dev.shardsort.record.key.LineOrdering;
import dev.shardsort.s3.S3Name;
import dev.shardsort.support.progress.Progress;
import dev.shardsort.tools.generate.DataKind;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.Stream;

/** {@code shardsort compare}. */
public final class CompareCommand extends Command {
  private static final int DEFAULT_RUNS = 3;
  private static final long DEFAULT_RECORDS = 2_000_000;
  private static final Setting<Integer> RUNS =
      Setting.count("runs", 1, 1000, "Runs of each (default " + DEFAULT_RUNS + ").");
  private static final Setting<Long> RECORDS =
      Setting.number(
          "records",
          0,
          Long.MAX_VALUE,
          "With no FILE: records to generate (default " + DEFAULT_RECORDS + ").");
  private static final List<String> FOR_CLUSTER =
      List.of("--cluster", "--credentials", "--insecure");

  private final Class<?> mainClass;

  /** Each timed run is a new JVM that starts at {@code mainClass}. */
  public CompareCommand(Class<?> mainClass) {
    super("compare", "Sort one input in each mode, and say which is quickest.");
    this.mainClass = mainClass;
  }

  @Override
  protected void describe(CommandSyntax syntax) {
    syntax
        .operands("FILE", "Files to sort; - is standard input. With none, data is generated.")
        .option(
            "LIST", "Any of sequential, threads, multicore and cluster (default all).", "--modes")
        .option(RUNS)
        .option(RECORDS)
        .option("KIND", "With no FILE: what to generate (default tera).", "--kind")
        .with(ReportFile::describe)
        .option("URL", "Run cluster mode on a standing cluster.", "--cluster")
        .with(ClusterOptions::describeSecurity)
        .with(ProgressDisplay::describe)
        .inheriting(
            "It also takes sort's options for keys, tables, records, memory and the number of results.",
            ofSort ->
                ofSort
                    .settings(
                        Settings.all().stream()
                            .filter(
                                each ->
                                    !each.equals(Settings.MODE)
                                        && !Settings.PARTS.contains(each)
                                        && !Variant.SWEEPABLE.contains(each))
                            .toList())
                    .with(SortArguments::describeFileList)
                    .with(SortArguments::describeRandomSource))
        .examples(
            "shardsort compare big.txt --report compare.html",
            "shardsort compare --by amount:num sales.csv --cluster https://10.0.0.1:7700",
            "shardsort compare --modes multicore --sampling regular,random --shards 16,64,256");
    for (Setting<?> setting : Variant.SWEEPABLE) {
      syntax.option(
          "LIST",
          "Try each of these values of sort's --" + setting.name() + ".",
          "--" + setting.name());
    }
  }

  @Override
  public int run(Invocation invocation, Terminal terminal) {
    SortOptions options = options(invocation);
    List<Variant> variants =
        Variant.all(modes(invocation, options), invocation.has("--cluster"), options);
    List<String> names =
        isGenerated(invocation) ? List.of() : SortArguments.inputs(invocation, terminal);
    if (names.stream().anyMatch(WorkerPath::matches)) {
      throw SortException.usage("compare cannot read workers://, which only a cluster reaches");
    }
    String title =
        names.isEmpty() ? "generated " + kind(invocation) + " data" : Source.title(names);
    int rounds = invocation.get(RUNS).orElse(DEFAULT_RUNS);
    List<String> sort = new ArrayList<>(ChildJvm.command(List.of(), mainClass));
    sort.add("sort");
    try (ReportFile reportFile = ReportFile.open(invocation, terminal, names);
        VariantRunner variantRunner =
            new VariantRunner(
                sort,
                options,
                invocation.has("--cluster") && options.is(Settings.SHARED_STORAGE),
                terminal.signals().hold())) {
      Comparison comparison;
      try (ProgressDisplay display = ProgressDisplay.of(invocation, terminal, names)) {
        List<String> files = files(invocation, names, terminal, variantRunner, display.progress());
        Function<Variant, TimedRun> runner =
            variant -> variantRunner.run(variant, arguments(invocation, variant, files));
        comparison =
            Comparison.run(
                title,
                variants,
                rounds,
                withProgress(runner, variants.size() * rounds, display.progress()));
      }
      String remark =
          invocation.has("--cluster") ? "The cluster's nodes were already running." : "";
      List<String> warnings = comparison.warnings().stream().map(variantRunner::translate).toList();
      terminal.printWarnings(warnings);
      terminal.print(comparison.toText(remark));
      reportFile.write(comparison::toJson, () -> comparison.toHtml(remark, warnings));
      return comparison.isIdentical() ? DONE : DIFFERENT;
    }
  }

  /** The options with every listed value, and one salt so that {@code -R} repeats its order. */
  private static SortOptions options(Invocation invocation) {
    SortOptions options = LineOrdering.salted(SortArguments.options(invocation));
    for (Setting<?> setting : Variant.SWEEPABLE) {
      for (String value : items(invocation, "--" + setting.name())) {
        options = options.with(setting, value);
      }
    }
    if (options.is(Settings.MERGE)) {
      throw SortException.usage("compare cannot be used with -m");
    }
    if (isGenerated(invocation) && !options.has(Settings.RECORD_SIZE)) {
      options =
          switch (kind(invocation)) {
            case GENSORT -> options.with(Settings.RECORD_SIZE, 100).with(Settings.KEY_SIZE, 10);
            case PAPER -> options.with(Settings.RECORD_SIZE, 32);
            default -> options;
          };
    }
    SortSpec.check(options);
    return options;
  }

  private static Set<Mode> modes(Invocation invocation, SortOptions options) {
    Set<Mode> all =
        new LinkedHashSet<>(List.of(Mode.SEQUENTIAL, Mode.THREADS, Mode.MULTICORE, Mode.CLUSTER));
    Set<Mode> modes = invocation.has("--modes") ? new LinkedHashSet<>() : all;
    for (String name : items(invocation, "--modes")) {
      modes.add(
          all.stream()
              .filter(mode -> Setting.nameOf(mode).equals(name))
              .findFirst()
              .orElseThrow(
                  () ->
                      SortException.usage(
                          "invalid --modes '"
                              + name
                              + "': expected sequential, threads, multicore or cluster")));
    }
    boolean standing = invocation.has("--cluster");
    if (!modes.contains(Mode.CLUSTER)
        && (standing || options.has(Settings.WORKERS) || options.has(Settings.SHARED_STORAGE))) {
      throw SortException.usage(
          "--cluster, --workers and --shared-storage need --modes to include cluster");
    }
    if (standing && options.has(Settings.WORKERS)) {
      throw SortException.usage(
          "--cluster has its own workers; to vary their cores, give --parallel a list");
    }
    if (standing && ClusterOptions.client(invocation).workers().isEmpty()) {
      throw SortException.cluster("the cluster has no workers");
    }
    return modes;
  }

  private static List<String> items(Invocation invocation, String option) {
    return invocation.values(option).stream()
        .flatMap(list -> Stream.of(list.split(",", -1)))
        .map(String::strip)
        .toList();
  }

  /**
   * The files that each run sorts. A pipe is stored, so that every run can read it. A file is read
   * once now, so that the first run also finds it in the page cache.
   */
  private static List<String> files(
      Invocation invocation,
      List<String> names,
      Terminal terminal,
      VariantRunner variantRunner,
      Progress progress) {
    if (names.isEmpty()) {
      long seed = invocation.sortOptions().seed();
      DataKind kind = kind(invocation);
      return List.of(
          variantRunner.store(
              "the generated data",
              "." + kind,
              sink -> GenerateCommand.write(kind, records(invocation), seed, sink, progress)));
    }
    if (invocation.has("--records") || invocation.has("--kind")) {
      throw SortException.usage(
          "--records and --kind are for generated data, so they cannot be used with a FILE");
    }
    Iterator<JobSource> sources =
        JobSource.all(
                names.stream().filter(name -> !isListed(name)).map(terminal::source).toList(),
                /* isTable= */ false,
                progress,
                "read")
            .iterator();
    List<String> files = new ArrayList<>();
    for (String name : names) {
      if (isListed(name)) {
        files.add(name);
      } else if (Terminal.isOwnFile(name)) {
        sources.next().copyTo(terminal.signals().hold().guard((bytes, offset, length) -> {}));
        files.add(name);
      } else {
        JobSource pipe = sources.next();
        files.add(variantRunner.store(pipe.name(), "", pipe::copyTo));
      }
    }
    return files;
  }

  private static boolean isListed(String name) {
    return S3Name.matches(name) || Files.isDirectory(Terminal.path(name));
  }

  private static List<String> arguments(
      Invocation invocation, Variant variant, List<String> files) {
    List<String> arguments = new ArrayList<>();
    for (String option : FOR_CLUSTER) {
      if (variant.standing() && invocation.has(option)) {
        arguments.add(
            option.equals("--insecure") ? option : option + "=" + invocation.value(option));
      }
    }
    arguments.add("--");
    arguments.addAll(files);
    return arguments;
  }

  /**
   * Reports progress as the bytes that all runs sort together. Until the first run ends, a run's
   * size is estimated as the bytes that were just read.
   */
  private static Function<Variant, TimedRun> withProgress(
      Function<Variant, TimedRun> runner, int runs, Progress progress) {
    AtomicLong bytesEach = new AtomicLong(progress.snapshot().doneBytes());
    progress.startCounting("start", 0);
    AtomicInteger ended = new AtomicInteger();
    return variant -> {
      String phase = Setting.nameOf(variant.mode()) + " " + (ended.get() + 1) + "/" + runs;
      progress.update(
          new Progress.Snapshot(phase, ended.get() * bytesEach.get(), runs * bytesEach.get()));
      TimedRun run = runner.apply(variant);
      bytesEach.set(run.report().inputBytes());
      ended.incrementAndGet();
      return run;
    };
  }

  private static boolean isGenerated(Invocation invocation) {
    return invocation.operands().isEmpty() && !invocation.has("--files0-from");
  }

  private static DataKind kind(Invocation invocation) {
    return DataKind.named(Objects.requireNonNullElse(invocation.value("--kind"), "tera"));
  }

  private static long records(Invocation invocation) {
    return invocation.get(RECORDS).orElse(DEFAULT_RECORDS);
  }
}
