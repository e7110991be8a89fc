package dev.shardsort.coordinator.local;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shardsort.Mode;
import dev.shardsort.SortReport;
import dev.shardsort.input.Source;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.output.Destination;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.progress.Progress;
import dev.shardsort.testing.SortContract;
import java.util.List;

class MulticoreContractTest extends SortContract {
  @Override
  protected SortReport sort(SortOptions options, List<Source> sources, Destination output) {
    SortReport report =
        LocalSort.sort(
            options.with(Settings.MODE, Mode.MULTICORE).with(Settings.PARALLEL, 3),
            sources,
            output,
            new Cancellation(),
            new Progress());
    assertThat(report.mode()).isEqualTo(Mode.MULTICORE);
    assertThat(report.workers()).hasSize(3);
    return report;
  }
}
