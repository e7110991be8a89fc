package dev.shardsort.input;

import dev.shardsort.record.format.RecordFormat;
import dev.shardsort.support.bytes.ByteSource;

/**
 * What a plan needs to know of some input.
 *
 * @param recordBytes an estimate of one record's size
 * @param isDistant whether each read waits for a distant server
 */
public record InputSize(long bytes, long recordBytes, boolean isDistant) {
  /** How much input is looked at to estimate the size of a record. */
  private static final int PROBE_BYTES = 1 << 14;

  /** Judges by the first records. */
  public static InputSize of(RecordFormat format, ByteSource input) {
    int length = (int) Math.min(PROBE_BYTES, input.length());
    byte[] probe = new byte[length + RecordFormat.PADDING];
    input.read(0, probe, 0, length);
    int[] bounds = new int[length + 1];
    int count = format.frame(probe, 0, length, bounds);
    return new InputSize(
        input.length(), count == 0 ? PROBE_BYTES : bounds[count] / count, isDistant(input));
  }

  /** A worker's own file is not distant to the worker that will read it. */
  public static boolean isDistant(ByteSource input) {
    return input.startsInDistantPlace() && input.ownerAt(0) == null;
  }
}
