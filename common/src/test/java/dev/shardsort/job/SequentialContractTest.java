package dev.shardsort.job;

import dev.shardsort.SortOptions;
import dev.shardsort.SortReport;
import dev.shardsort.io.Destination;
import dev.shardsort.io.Source;
import dev.shardsort.testing.SortContract;
import java.util.List;

class SequentialContractTest extends SortContract {
  @Override
  protected SortReport sort(SortOptions options, List<Source> sources, Destination output) {
    return new SortJob(options, Resources.of(options)).run(sources, output, new SequentialDriver());
  }
}
