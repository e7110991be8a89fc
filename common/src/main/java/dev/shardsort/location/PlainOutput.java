package dev.shardsort.location;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.output.Destination;
import dev.shardsort.output.OutputFile;
import dev.shardsort.resources.JobResources;
import dev.shardsort.resources.NodeResources;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.concurrent.Cancellation;

/** A destination for bytes that are no job's records, such as a report or generated data. */
public final class PlainOutput implements AutoCloseable {
  private final JobResources resources;
  private final OutputFile file;

  /** It is never compressed. */
  public PlainOutput(Destination destination) {
    this(destination, SortOptions.DEFAULTS.with(Settings.ENCODING, "binary"));
  }

  /** It is compressed as a sort's output would be. */
  public PlainOutput(Destination destination, SortOptions options) {
    resources = NodeResources.of(options).openStreams(new Cancellation());
    try {
      file = Outputs.openFile(destination, options, /* replacesInput= */ false, resources);
    } catch (RuntimeException e) {
      resources.close();
      throw e;
    }
  }

  public ByteSink sink() {
    return file.sink();
  }

  public void commit() {
    file.commit();
  }

  /** Writes a small text as the whole output, and commits it. */
  public void writeText(String text) {
    sink().write(text.getBytes(UTF_8));
    commit();
  }

  @Override
  public void close() {
    try (resources) {
      file.close();
    }
  }
}
