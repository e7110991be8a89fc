package dev.shardsort.output;

/**
 * A file, a folder or an upload that holds an output until its commit.
 *
 * @param uploadId that of an object in S3; empty for all else
 */
public record Staging(String path, String uploadId) {
  Staging(Object path) {
    this(path.toString(), "");
  }
}
