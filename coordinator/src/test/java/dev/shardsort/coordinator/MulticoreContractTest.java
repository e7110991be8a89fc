package dev.shardsort.coordinator;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shardsort.Mode;
import dev.shardsort.Settings;
import dev.shardsort.SortOptions;
import dev.shardsort.SortReport;
import dev.shardsort.io.Destination;
import dev.shardsort.io.Source;
import dev.shardsort.report.Meter;
import dev.shardsort.storage.Cancellation;
import dev.shardsort.testing.SortContract;
import java.util.List;

class MulticoreContractTest extends SortContract {
  @Override
  protected SortReport sort(SortOptions options, List<Source> sources, Destination output) {
    SortReport report =
        Sorter.sort(
            options.with(Settings.MODE, Mode.MULTICORE).with(Settings.PARALLEL, 3),
            sources,
            output,
            new Cancellation(),
            new Meter());
    assertThat(report.mode()).isEqualTo(Mode.MULTICORE);
    assertThat(report.workers()).hasSize(3);
    return report;
  }
}
