package dev.shardsort.job;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shardsort.Mode;
import dev.shardsort.SortReport;
import dev.shardsort.input.Source;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.output.Destination;
import dev.shardsort.resources.NodeResources;
import dev.shardsort.testing.SortContract;
import java.util.List;

/** The one contract that has no rotation, and so takes every combination. */
class ThreadsContractTest extends SortContract {
  @Override
  protected SortReport sort(SortOptions given, List<Source> sources, Destination output) {
    SortOptions options = given.with(Settings.MODE, Mode.THREADS).with(Settings.PARALLEL, 3);
    SortReport report =
        new SortJob(options, NodeResources.of(options)).run(sources, output, ThreadDriver.THREADS);
    boolean oneStream = report.mode() == Mode.SEQUENTIAL;
    assertThat(report.mode()).isEqualTo(onlyMerges(given) ? Mode.SEQUENTIAL : Mode.THREADS);
    assertThat(report.workers()).hasSize(oneStream ? 1 : 3);
    return report;
  }
}
