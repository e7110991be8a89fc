package dev.shardsort.record.format;

/**
 * A record that cannot be sorted. Whoever finds it knows only its place in the job's input; the job
 * turns that into a file and a line.
 */
public final class BadRecordException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final long place;
  private final String problem;

  public BadRecordException(long place, String problem) {
    super(problem);
    this.place = place;
    this.problem = problem;
  }

  public long place() {
    return place;
  }

  public String problem() {
    return problem;
  }
}
