package dev.shardsort.bench;

import dev.shardsort.support.bytes.FileIo;
import dev.shardsort.support.concurrent.Cleanup;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A temporary folder that is removed even on Ctrl-C: left on a tmpfs, it would hold gigabytes. */
final class ScratchFolder implements AutoCloseable {
  private final Path path;
  private final Cleanup cleanup;

  ScratchFolder(Path parent) throws IOException {
    if (!Files.isDirectory(parent)) {
      throw new IOException(parent + " is no folder; see --input-dir and --output-dir");
    }
    path = Files.createTempDirectory(parent, "shardsort-bench-");
    cleanup = Cleanup.of(this::removeOrWarn);
  }

  Path path() {
    return path;
  }

  boolean isInMemory() throws IOException {
    return Files.getFileStore(path).type().equals("tmpfs");
  }

  @Override
  public void close() {
    cleanup.close();
  }

  private void removeOrWarn() {
    try {
      FileIo.removeTree(path);
    } catch (IOException e) {
      System.err.println("bench: cannot remove " + path + ": " + e.getMessage());
    }
  }
}
