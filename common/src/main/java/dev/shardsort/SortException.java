package dev.shardsort;

import dev.shardsort.support.Internal;
import dev.shardsort.support.OptionalLibraries;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;

/** A failure whose message is fit to show a user: it names the cause and, if any, the way out. */
public final class SortException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Where the fault lies, which decides whether another attempt could succeed. */
  public enum Kind {
    /** The options are wrong or contradict each other. */
    USAGE,
    /** The input is missing, unreadable or malformed. */
    INPUT,
    /** The output cannot be written. */
    OUTPUT,
    /** The reader of the output has gone away. */
    CLOSED_PIPE,
    /** Memory or temporary space ran out, or a temporary file was damaged. */
    STORAGE,
    /** A node cannot be reached or refuses the request. */
    CLUSTER,
    /** The sort was told to stop. */
    CANCELLED,
    /** A fault in shardsort itself. */
    INTERNAL
  }

  private final Kind kind;

  /** A failure with no exception behind it. */
  public SortException(Kind kind, String message) {
    this(kind, message, null);
  }

  /** A failure caused by {@code cause}. */
  public SortException(Kind kind, String message, @Nullable Throwable cause) {
    super(message, cause);
    this.kind = kind;
  }

  /** A mistake in the options. */
  @Internal
  public static SortException usage(String message) {
    return new SortException(Kind.USAGE, message);
  }

  /** An input that cannot be sorted as it is. */
  @Internal
  public static SortException input(String message) {
    return new SortException(Kind.INPUT, message);
  }

  /** A node that cannot do what it is asked. */
  @Internal
  public static SortException cluster(String message) {
    return new SortException(Kind.CLUSTER, message);
  }

  /** A failed I/O operation, worded as "{@code what}: the system's reason". */
  @Internal
  public static SortException io(Kind kind, String what, IOException cause) {
    return new SortException(kind, what + ": " + reason(cause), cause);
  }

  /** Words any throwable for a user; one of this class is returned as it is. */
  @Internal
  public static SortException from(Throwable thrown) {
    if (thrown instanceof SortException failure) {
      return failure;
    }
    Throwable cause = thrown.getCause();
    if (cause != null
        && (thrown instanceof CompletionException || thrown instanceof ExecutionException)) {
      return from(cause);
    }
    if (thrown instanceof InterruptedException || thrown instanceof CancellationException) {
      return new SortException(Kind.CANCELLED, "the sort was cancelled", thrown);
    }
    if (thrown instanceof OutOfMemoryError) {
      return new SortException(Kind.STORAGE, "out of memory; try a smaller -S", thrown);
    }
    if (thrown instanceof LinkageError) {
      String reason = firstLine(cause != null && thrown.getMessage() == null ? cause : thrown);
      return OptionalLibraries.missing(thrown)
          .orElse(
              new SortException(Kind.INTERNAL, "a library cannot be loaded: " + reason, thrown));
    }
    return new SortException(Kind.INTERNAL, "internal error: " + firstLine(thrown), thrown);
  }

  /** The system's reason for an I/O failure, without the path that Java tends to repeat. */
  @Internal
  public static String reason(IOException failure) {
    if (failure instanceof NoSuchFileException) {
      return "No such file or directory";
    }
    if (failure instanceof AccessDeniedException) {
      return "Permission denied";
    }
    String reason =
        failure instanceof FileSystemException named ? named.getReason() : failure.getMessage();
    return reason != null ? reason : failure.getClass().getSimpleName();
  }

  /** Where the fault lies. */
  public Kind kind() {
    return kind;
  }

  @Override
  public String getMessage() {
    return String.valueOf(super.getMessage());
  }

  private static String firstLine(Throwable thrown) {
    return thrown.toString().lines().findFirst().orElse("");
  }
}
