package dev.shardsort.reduce;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.shardsort.options.Pass;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.record.RecordCursor;
import dev.shardsort.record.SortSpec;
import dev.shardsort.record.SortedRecord;
import dev.shardsort.record.key.Findings;
import dev.shardsort.resources.JobResources;
import dev.shardsort.resources.NodeResources;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.concurrent.Cancellation;
import java.io.ByteArrayOutputStream;
import java.util.List;
import org.junit.jupiter.api.Test;

class CountTest {
  private static final int MOST = Integer.MAX_VALUE;

  @Test
  void countSpansSpellingsAndExceedsAnInt() {
    SortOptions options = SortOptions.DEFAULTS.with(Settings.COUNT, true);
    Count count = new Count(SortSpec.of(options, Findings.NONE, Pass.ofOutput(options)));
    RecordCursor sorted =
        new Entries(
            List.of(
                new Entry("1.1\n", true, 0, MOST, MOST),
                new Entry("1.1\n", false, 0, MOST, MOST),
                new Entry("1.10\n", false, 2, 0, 0),
                new Entry("2\n", true, 0, 0, 0)));
    ByteArrayOutputStream out = new ByteArrayOutputStream();

    try (JobResources resources = NodeResources.of(options).openJob(options, new Cancellation())) {
      for (RecordCursor counted = count.reduce(sorted, resources.store()); counted.next(); ) {
        counted.record().writeRecord(out::write);
      }
    }

    assertThat(out.toString(UTF_8)).isEqualTo("4294967297 1.1\n      1 2\n");
  }

  private record Entry(
      String text, boolean startsKey, int spelling, int duplicates, int duplicateBytes)
      implements SortedRecord {
    @Override
    public int recordLength() {
      return text.length();
    }

    @Override
    public void writeRecord(ByteSink out) {
      out.write(text.getBytes(UTF_8));
    }

    @Override
    public int encodedLength() {
      return 0;
    }

    @Override
    public void readEncoded(int from, byte[] target, int length) {}
  }

  private static final class Entries implements RecordCursor {
    private final List<Entry> all;
    private int index = -1;

    Entries(List<Entry> all) {
      this.all = all;
    }

    @Override
    public boolean next() {
      return ++index < all.size();
    }

    @Override
    public Entry record() {
      return all.get(index);
    }

    @Override
    public boolean startsKey() {
      return record().startsKey();
    }
  }
}
