package dev.shardsort.testing;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Makes a {@link SortContract} take a share of the combinations. Each case is sorted into a file
 * with one sampling and one baseline, and goes through one of pipes, parts and S3. These choices
 * change from one case to the next. A contract without this takes every combination.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface Rotation {
  /** Where the rotation starts. Each contract has its own number, and so its own share. */
  int value();
}
