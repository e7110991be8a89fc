package dev.shardsort.job;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.shardsort.Baseline;
import dev.shardsort.Sampling;
import dev.shardsort.memory.MemoryBudget;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.output.Destination;
import dev.shardsort.resources.NodeResources;
import dev.shardsort.storage.SpillFile;
import dev.shardsort.testing.Case;
import dev.shardsort.testing.SortContract;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Order, permutation and stability on random inputs, under random plans and budgets. */
class SortPropertiesTest {
  @Property(tries = 250, seed = "11")
  void linesComeOutAsTheJdkSortsThem(@ForAll long seed) {
    Random random = new Random(seed);
    String alphabet = "\0ab\377".substring(random.nextInt(4));
    String prefix =
        "s".repeat(random.nextBoolean() ? random.nextInt(12) : 1240 + random.nextInt(60));
    int longest = 1 + random.nextInt(24);
    byte[] input =
        Case.lines(
            random.nextInt(600),
            i -> prefix + Case.text(random, alphabet, random.nextInt(longest)));

    Case ascending = Case.ofLines("lines", input);
    List<String> lines =
        new ArrayList<>(List.of(new String(ascending.expected(), ISO_8859_1).split("(?<=\n)")));
    Collections.reverse(lines);

    check(ascending, random);
    check(
        new Case(
            "reversed",
            Case.options("reverse"),
            List.of(input),
            Case.bytes(String.join("", lines))),
        random);
  }

  @Property(tries = 400, seed = "12")
  void equalKeysKeepTheirOrder(@ForAll long seed) {
    Random random = new Random(seed);
    int keySize = 1 + random.nextInt(12);
    ByteBuffer input = ByteBuffer.allocate(random.nextInt(3000) * (keySize + Integer.BYTES));
    while (input.hasRemaining()) {
      input
          .putInt(random.nextInt())
          .put(Case.bytes(Case.text(random, "\0\0\0\0\0\0\1\377", keySize)));
    }

    check(
        Case.ofRecords("records", input.array(), keySize + Integer.BYTES, Integer.BYTES, keySize),
        random);
  }

  private static void check(Case given, Random random) {
    SortOptions options =
        given
            .options()
            .with(Settings.SHARDS, 1 + random.nextInt(40))
            .with(Settings.SAMPLING, Sampling.values()[random.nextInt(2)])
            .with(Settings.OVERSAMPLING, 1 + random.nextInt(5))
            .with(Settings.SEED, random.nextLong())
            .with(Settings.BASELINE, Baseline.values()[random.nextInt(4)]);
    MemoryBudget budget = new MemoryBudget(1, 1L << (12 + random.nextInt(12)), 1 << 20, 1 << 26);
    ByteArrayOutputStream output = new ByteArrayOutputStream();

    new SortJob(options, new NodeResources(budget, List.of(), SpillFile::create))
        .run(given.streams(), new Destination.OfStream("pipe", output), ThreadDriver.SEQUENTIAL);

    SortContract.assertSame(output.toByteArray(), given.expected());
  }
}
