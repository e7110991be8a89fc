package dev.shardsort.tools.validate;

import dev.shardsort.SortException;
import dev.shardsort.input.JobSource;
import dev.shardsort.input.OpenInput;
import dev.shardsort.input.Source;
import dev.shardsort.options.SortOptions;
import dev.shardsort.record.ReadStatistics;
import dev.shardsort.record.RecordBatch;
import dev.shardsort.record.SortSpec;
import dev.shardsort.record.format.BadRecordException;
import dev.shardsort.resources.JobResources;
import dev.shardsort.split.BatchBuffer;
import dev.shardsort.split.SplitReader;
import java.util.List;

/**
 * Some files that a check reads in one thread, and how their records are ordered if they are a
 * sort's output.
 */
public record CheckedInput(
    OpenInput files,
    List<JobSource> sources,
    SortSpec spec,
    SortOptions options,
    JobResources resources) {
  /** Is shown each batch, and returns whether to go on. */
  @FunctionalInterface
  interface BatchVisitor {
    boolean visit(RecordBatch batch, Source source, OpenInput.NumberedReader reader);
  }

  /** Reads the sources from one number to another as one file. */
  ReadStatistics read(int from, int to, BatchVisitor visitor) {
    BatchBuffer buffer = BatchBuffer.forStreaming(spec.ordering(), resources);
    ReadStatistics read = ReadStatistics.NONE;
    boolean[] goesOn = {true};
    for (int i = from; i < to && goesOn[0]; i++) {
      Source source = sources.get(i);
      OpenInput.NumberedReader numbered =
          files.read(i, spec, read.records().bytes() + read.skippedBytes());
      try (SplitReader reader = numbered.reader()) {
        for (boolean more = true; more && goesOn[0]; ) {
          more = reader.read(buffer, batch -> goesOn[0] = visitor.visit(batch, source, numbered));
        }
        read = read.plus(reader.statistics());
      } catch (BadRecordException bad) {
        throw new SortException(
            SortException.Kind.INPUT,
            numbered.places().apply(bad.place()) + ": " + bad.problem(),
            bad);
      }
    }
    return read;
  }
}
