package dev.shardsort.input;

import java.io.FilterInputStream;
import java.io.IOException;
import java.nio.file.Files;

/** A file's stream that fails at its end if the file changed while it was read. */
final class ChangeCheckingStream extends FilterInputStream {
  private final InputFile file;

  ChangeCheckingStream(InputFile file) throws IOException {
    super(Files.newInputStream(file.path()));
    this.file = file;
  }

  @Override
  public int read() throws IOException {
    return watch(super.read());
  }

  @Override
  public int read(byte[] target, int offset, int length) throws IOException {
    return watch(super.read(target, offset, length));
  }

  private int watch(int read) {
    if (read < 0 && file.hasTrueSize()) {
      file.checkUnchanged();
    }
    return read;
  }
}
