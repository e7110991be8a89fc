package dev.shardsort.worker;

import dev.shardsort.input.RunIndex;
import dev.shardsort.input.Scan;
import dev.shardsort.input.SharedFile;
import java.util.List;

/**
 * Work on a job's shared input that a cluster's coordinator has a worker do, outside the five
 * steps.
 */
public sealed interface InputTask extends Task {
  /** Decompress a piece, and keep what comes out. */
  record Unpack(ArchivePiece piece) implements InputTask {}

  /** Send the coordinator a range of what a piece decompresses to. */
  record SendUnpacked(ArchivePiece piece, long from, long to) implements InputTask {}

  /** Compute a file's checksum, as a manifest has it. */
  record Checksum(SharedFile file) implements InputTask {}

  /** Under {@code -m}: check the order of a range of the input, and mark some of its records. */
  record IndexRun(long from, long to) implements InputTask {}

  /** Under {@code -m}: find where splitters cut the input. */
  record SearchRun(List<RunIndex.Search> searches) implements InputTask {}

  /** Answer a question about the input, which is {@code inputBytes} long. */
  record ScanInput(Scan scan, long inputBytes) implements InputTask {}
}
