package dev.shardsort.s3;

import java.io.IOException;

/** An object is not there, or not in the version that was asked for. */
public final class NoSuchObjectException extends IOException {
  private static final long serialVersionUID = 1;

  NoSuchObjectException() {
    super("there is no such object");
  }
}
