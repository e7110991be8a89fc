package dev.shardsort;

/** Is told how far a sort has come, by one thread at a time. What it throws ends the sort. */
@FunctionalInterface
public interface ProgressListener {
  /**
   * Is called several times a second. The count starts again for each stage of the work.
   *
   * @param phase such as {@code read}, {@code sort} or {@code merge}
   * @param doneBytes how much of the stage is done
   * @param totalBytes the size of the stage, or 0 if that is not known
   */
  void onProgress(String phase, long doneBytes, long totalBytes);
}
