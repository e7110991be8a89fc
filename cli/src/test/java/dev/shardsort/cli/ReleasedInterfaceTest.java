package dev.shardsort.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shardsort.Baseline;
import dev.shardsort.Codec;
import dev.shardsort.KeyWriter;
import dev.shardsort.Mode;
import dev.shardsort.ObjectSort;
import dev.shardsort.ProgressListener;
import dev.shardsort.Sampling;
import dev.shardsort.ShardSort;
import dev.shardsort.SortBuilder;
import dev.shardsort.SortException;
import dev.shardsort.SortKey;
import dev.shardsort.SortReport;
import dev.shardsort.cli.command.Command;
import dev.shardsort.cli.syntax.CommandSyntax;
import dev.shardsort.cli.syntax.GnuArguments;
import dev.shardsort.cli.syntax.Help;
import dev.shardsort.coordinator.SortJobs;
import dev.shardsort.support.Internal;
import dev.shardsort.support.bytes.Sha256;
import dev.shardsort.support.text.Json;
import dev.shardsort.testing.Case;
import dev.shardsort.testing.Released;
import dev.shardsort.tools.generate.DataKind;
import java.io.IOException;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Programs written against a release keep working. {@code ReleasedRoutesTest} has the HTTP API. */
class ReleasedInterfaceTest {
  private static final List<Class<?>> PUBLIC_TYPES =
      List.of(
          ShardSort.class,
          SortBuilder.class,
          ObjectSort.class,
          Codec.class,
          SortKey.class,
          KeyWriter.class,
          ProgressListener.class,
          SortReport.class,
          SortException.class,
          Mode.class,
          Sampling.class,
          Baseline.class,
          SortJobs.class);

  @TempDir Path directory;

  @Test
  void javaSignatures() throws IOException {
    List<String> facts = new ArrayList<>();
    PUBLIC_TYPES.forEach(type -> describe(type, facts));
    Released.assertKept("java", facts);
  }

  @Test
  void commandsOptionsAndAbbreviations() throws IOException {
    List<String> facts = new ArrayList<>();
    for (Command command : Main.COMMANDS) {
      CommandSyntax syntax = command.syntax();
      CommandSpec spec = Help.spec(syntax);
      facts.add(command.name());
      spec.positionalParameters()
          .forEach(each -> facts.add(command.name() + " takes operands " + each.arity()));
      for (OptionSpec option : spec.options()) {
        String prefix = command.name() + " " + option.longestName();
        facts.add(prefix + " takes values " + option.arity());
        if (option.completionCandidates() != null) {
          option.completionCandidates().forEach(value -> facts.add(prefix + "=" + value));
        }
        spellings(syntax, option).forEach(spelling -> facts.add(prefix + " is also " + spelling));
      }
    }
    Released.assertKept("command-line", facts);
  }

  @Test
  void reportFields() throws IOException {
    Path table = Files.writeString(directory.resolve("in.csv"), "n\n2\nx\n1\n");
    Path sort = directory.resolve("sort.json");
    Path comparison = directory.resolve("comparison.json");
    Outcome.of("", "sort", "--by", "n", table, "--report", sort);
    Outcome.of(
        "",
        "compare",
        "--by",
        "n",
        table,
        "--modes",
        "sequential",
        "--runs",
        1,
        "--report",
        comparison);

    List<String> facts = Released.fields("sort", Json.read(Files.readString(sort)).members());
    facts.addAll(Released.fields("comparison", Json.read(Files.readString(comparison)).members()));
    Released.assertKept("reports", facts);
  }

  @Test
  void seededBytes() throws IOException {
    List<String> facts = new ArrayList<>();
    String words = Outcome.of("", "generate", "words", "--records", 3000).out();
    for (String seed : List.of("1", "7", "-3")) {
      for (DataKind kind : DataKind.values()) {
        facts.add(digest("", "generate " + kind + " --records 5000 --seed " + seed));
      }
      facts.add(digest(words, "sort -R --seed " + seed));
      facts.add(digest(words, "sort -k1.2Rr -f --seed " + seed));
    }
    facts.add(digest("", "generate tera --records 100"));
    facts.add(digest(words, "sort -R --random-salt 000102030405060708090a0b0c0d0e0f"));
    Released.assertKept("seeded", facts);
  }

  private static String digest(String input, String commandLine) {
    Outcome outcome = Outcome.of(input, (Object[]) commandLine.split(" "));
    assertThat(outcome.status()).as(commandLine).isZero();
    return commandLine + ": " + Sha256.of(Case.bytes(outcome.out()));
  }

  /** An option's letter, and every start of its name that means it. */
  private static List<String> spellings(CommandSyntax syntax, OptionSpec option) {
    String name = option.longestName();
    Set<String> candidates = new TreeSet<>(List.of(option.names()));
    IntStream.range(3, name.length()).forEach(end -> candidates.add(name.substring(0, end)));
    candidates.remove(name);
    return candidates.stream().filter(each -> means(syntax, each, name)).toList();
  }

  private static boolean means(CommandSyntax syntax, String spelling, String option) {
    try {
      String other = option.equals("--help") ? "--version" : "--help";
      return GnuArguments.parse(syntax, List.of(other, spelling, "value")).has(option);
    } catch (SortException ambiguous) {
      return false;
    }
  }

  private static void describe(Class<?> type, List<String> facts) {
    facts.add(type.toGenericString());
    Stream.concat(
            Stream.ofNullable(type.getGenericSuperclass()), Stream.of(type.getGenericInterfaces()))
        .forEach(parent -> facts.add(type.getName() + " is a " + parent.getTypeName()));
    Stream.of(type.getDeclaredConstructors())
        .filter(ReleasedInterfaceTest::isPublic)
        .forEach(each -> facts.add(each.toGenericString()));
    Stream.of(type.getDeclaredMethods())
        .filter(ReleasedInterfaceTest::isPublic)
        .forEach(each -> facts.add(each.toGenericString()));
    Stream.of(type.getDeclaredFields())
        .filter(ReleasedInterfaceTest::isPublic)
        .forEach(each -> facts.add(each.toGenericString()));
    if (type.isInterface()) {
      // One more abstract method would break every implementation.
      long count =
          Stream.of(type.getMethods())
              .filter(each -> Modifier.isAbstract(each.getModifiers()))
              .count();
      facts.add(type.getName() + " has abstract methods: " + count);
    }
    Stream.of(type.getDeclaredClasses())
        .filter(nested -> Modifier.isPublic(nested.getModifiers()))
        .forEach(nested -> describe(nested, facts));
  }

  private static <M extends Member & AnnotatedElement> boolean isPublic(M member) {
    return Modifier.isPublic(member.getModifiers())
        && !member.isSynthetic()
        && !member.isAnnotationPresent(Internal.class);
  }
}
