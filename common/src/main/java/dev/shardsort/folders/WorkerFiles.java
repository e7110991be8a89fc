package dev.shardsort.folders;

/** The files in all workers' folders, as a process reads them that has none of those. */
public interface WorkerFiles extends WorkerFile.Reader {
  /** It fails unless every worker has answered, and one has something there. */
  Listing list(WorkerPath path);
}
