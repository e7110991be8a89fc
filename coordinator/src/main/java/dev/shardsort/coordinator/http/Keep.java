package dev.shardsort.coordinator.http;

/** Which output a {@code DELETE} of a job that is already done leaves in place. */
public enum Keep {
  NEVER,
  /** One that nobody has fetched, if the job ended less than a minute ago. */
  RECENT,
  ALWAYS
}
