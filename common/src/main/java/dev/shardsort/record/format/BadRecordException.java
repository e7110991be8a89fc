package dev.shardsort.record.format;

/**
 * A record that cannot be sorted. Whoever finds it knows only its position in the job's input; the
 * job turns that into a file and a line.
 */
public final class BadRecordException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final long position;
  private final String problem;

  public BadRecordException(long position, String problem) {
    super(problem);
    this.position = position;
    this.problem = problem;
  }

  public long position() {
    return position;
  }

  public String problem() {
    return problem;
  }
}
