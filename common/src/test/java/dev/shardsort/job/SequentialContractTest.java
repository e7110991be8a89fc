package dev.shardsort.job;

import dev.shardsort.SortReport;
import dev.shardsort.input.Source;
import dev.shardsort.options.SortOptions;
import dev.shardsort.output.Destination;
import dev.shardsort.resources.NodeResources;
import dev.shardsort.testing.Rotation;
import dev.shardsort.testing.SortContract;
import java.util.List;

@Rotation(0)
class SequentialContractTest extends SortContract {
  @Override
  protected SortReport sort(SortOptions options, List<Source> sources, Destination output) {
    return new SortJob(options, NodeResources.of(options))
        .run(sources, output, ThreadDriver.SEQUENTIAL);
  }
}
