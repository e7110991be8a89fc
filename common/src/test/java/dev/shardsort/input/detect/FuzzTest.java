package dev.shardsort.input.detect;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.shardsort.SortException;
import dev.shardsort.input.Source;
import dev.shardsort.job.SortJob;
import dev.shardsort.job.ThreadDriver;
import dev.shardsort.memory.MemoryBudget;
import dev.shardsort.options.SortOptions;
import dev.shardsort.output.Destination;
import dev.shardsort.resources.NodeResources;
import dev.shardsort.storage.SpillFile;
import dev.shardsort.testing.Case;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class FuzzTest {
  private static final List<String> SEEDS =
      List.of(
          "Title\n\nk,v\n\"a,\"\"b\",\"$1,200.50\"\nc,-3e2\nd,(4)\n",
          "\357\273\277sep=;\r\nk;v\r\na;25/01/2025 10:00+01:00\r\nb;Jan 2nd, 2025 3:04 PM\r\n",
          "\377\376k\0\t\0v\0\n\0a\0\t\0001\0\n\0",
          "##a,b\n#k\tv\n1\tx\\\ny\t\\N\n2\t3\nTotal\t5\n",
          "k     v\na b   1.5G\nc     2 MiB\n",
          "k, v\ns, ms\n\"a, b\", 1h5m\nc, 2 days 01:02:03\nd, PT3S\n",
          "k v\na 10.0.0.1/8\nb [2001:db8::1%e]:80\nc 1.2.3-rc1\n",
          "k|v\n--|--\na|Mon Dec  5 19:15:57 EST 2005\nb|[10/Oct/2025:09:15:32 +0000]\nc|Jan 25\nd|25:10\n",
          "{\"k\":\"\\u00e9\",\"v\":[1,{\"w\":null}]}\n{\"v\":-1.5e3}\n",
          "top\n2025-01-02 10:00:00 +0100 a\n\tat b\n\n2025-01-01 09:00:00 +0200 c\nOct  1 01:00:00 d\n",
          "@b x\nAC\n+\n@I\n@a y\nGT\n+\n+I\n",
          "k::v\n\"a::\n\"::2\n\203|::1\n",
          "##gff-version 3\n@SQ\tSN:v\nc\t2\tg\t9\nc\t1\tg\t1\n##FASTA\n>c\nAC\n",
          "\37\213\10\0\0\0\0\0\0\3\313\326\51\343\2\0\0\0\0\0\4\0\0\0");

  /**
   * Any input either sorts with every byte kept that is no line end, or gets an error of our own.
   */
  @Property(tries = 12_000, seed = "41")
  void parsersSucceedOrExplain(@ForAll long seed) {
    Random random = new Random(seed);
    StringBuilder text = new StringBuilder(SEEDS.get(random.nextInt(SEEDS.size())));
    for (int edits = random.nextInt(5); edits > 0; edits--) {
      int at = random.nextInt(text.length() + 1);
      text.replace(
          at,
          at + random.nextInt(3),
          Case.text(random, "\"\n\r,;\t{}[]\\:-./09eu \0\302\342\377", random.nextInt(4)));
    }
    SortOptions options =
        Case.options(
            "by="
                + (random.nextBoolean() ? "v" : "2")
                + List.of(
                        "",
                        "",
                        "",
                        ":num",
                        ":date",
                        ":natural",
                        ":size",
                        ":amount",
                        ":duration",
                        ":ip",
                        ":version",
                        ":listed")
                    .get(random.nextInt(12)),
            List.of(
                    "stable",
                    "stable",
                    "footer=1",
                    "footer=3",
                    "escape=\\",
                    "header=2",
                    "no-header",
                    "date-format=dd/MM/yyyy",
                    "record-start=[0-9@k]",
                    "record-lines=2",
                    "record-lines=4",
                    "field-separator=::",
                    "encoding=Shift_JIS",
                    "union-columns")
                .get(random.nextInt(14)),
            "shards=3");
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Source source =
        new Source.OfStream("pipe", new ByteArrayInputStream(Case.bytes(text.toString())));
    try {
      new SortJob(
              options,
              new NodeResources(
                  new MemoryBudget(1, 1 << 16, 1 << 16, 1 << 16), List.of(), SpillFile::create))
          .run(List.of(source), new Destination.OfStream("pipe", out), ThreadDriver.SEQUENTIAL);
      assertThat(content(out.toString(ISO_8859_1))).isEqualTo(content(text.toString()));
    } catch (SortException e) {
      assertThat(e.kind())
          .as(e.getMessage())
          .isIn(SortException.Kind.INPUT, SortException.Kind.USAGE);
    }
  }

  /**
   * The second file has its columns moved, and any cells. Only separators and its header may come
   * or go.
   */
  @Property(tries = 1500, seed = "42")
  void unionOfColumnsKeepsEveryCell(@ForAll long seed) {
    Random random = new Random(seed);
    String rows = Case.text(random, "xy\"\n\r,,\\ ", random.nextInt(30));
    SortOptions options = Case.options("by=v:text", "union-columns", "header=1", "shards=3");
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    List<Source> sources =
        new Case(
                "",
                options,
                List.of(Case.bytes("k,v\n1,2\n"), Case.bytes("v,w,k\n" + rows)),
                new byte[0])
            .streams();

    try {
      new SortJob(options, NodeResources.of(options))
          .run(sources, new Destination.OfStream("pipe", out), ThreadDriver.SEQUENTIAL);
      assertThat(content(out.toString(ISO_8859_1).replace(",", "")))
          .isEqualTo(content("kvw12" + rows.replace(",", "")));
    } catch (SortException e) {
      assertThat(e.kind()).as(e.getMessage()).isEqualTo(SortException.Kind.INPUT);
    }
  }

  private static int[] content(String text) {
    return text.chars().filter(value -> "\r\n\0 \t".indexOf(value) < 0).sorted().toArray();
  }
}
