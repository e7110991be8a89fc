package dev.shardsort.parquet;

import dev.shardsort.SortException;
import dev.shardsort.input.JobSource;
import dev.shardsort.input.Source;
import dev.shardsort.input.StoredFile;
import dev.shardsort.parquet.format.ParquetException;
import dev.shardsort.resources.JobResources;
import dev.shardsort.storage.Tape;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.bytes.ByteWriter;
import java.util.ArrayList;
import java.util.List;

/**
 * One file of the input.
 *
 * @param source the number of the job's source that it is, or is a part of
 * @param start where it starts when all are joined
 */
record ParquetFile(String name, int source, ByteSource bytes, long start) {
  /** The files of some sources. A pipe is stored first, since a footer comes last. */
  static List<ParquetFile> all(List<JobSource> sources, JobResources resources) {
    List<ParquetFile> files = new ArrayList<>();
    for (int i = 0; i < sources.size(); i++) {
      JobSource source = sources.get(i);
      for (StoredFile part : source.parts()) {
        files.add(new ParquetFile(part.name(), i, part, endOf(files)));
      }
      if (source.parts().isEmpty()) {
        files.add(
            new ParquetFile(
                source.name(),
                i,
                source.inPlace().orElseGet(() -> stored(source, resources)),
                endOf(files)));
      }
    }
    return files;
  }

  SortException explain(ParquetException problem) {
    return new SortException(SortException.Kind.INPUT, name + ": " + problem.getMessage(), problem);
  }

  private static long endOf(List<ParquetFile> files) {
    return files.isEmpty()
        ? 0
        : files.get(files.size() - 1).start + files.get(files.size() - 1).bytes.length();
  }

  private static ByteSource stored(Source source, JobResources resources) {
    Tape tape = new Tape(resources.store());
    ByteWriter writer = tape.writer(resources.cancellation());
    source.copyTo(writer);
    writer.finish();
    return tape;
  }
}
