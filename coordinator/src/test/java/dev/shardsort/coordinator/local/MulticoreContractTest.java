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
import dev.shardsort.testing.Rotation;
import dev.shardsort.testing.SortContract;
import java.util.List;

@Rotation(3)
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
    boolean oneStream = report.mode() == Mode.SEQUENTIAL;
    assertThat(report.mode()).isEqualTo(onlyMerges(options) ? Mode.SEQUENTIAL : Mode.MULTICORE);
    assertThat(report.workers()).hasSize(oneStream ? 1 : 3);
    return report;
  }
}
