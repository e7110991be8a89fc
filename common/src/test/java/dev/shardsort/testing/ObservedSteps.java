package dev.shardsort.testing;

import dev.shardsort.job.Job;
import dev.shardsort.job.StepDriver;
import dev.shardsort.job.Steps;
import dev.shardsort.job.ThreadDriver;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** Lets a test see a job's splits, and act after they have been cut. */
public final class ObservedSteps {
  private ObservedSteps() {}

  /**
   * {@code observer} is told of each call of the job's steps, by the method's name, before it is
   * made.
   */
  public static StepDriver of(StepDriver driver, BiConsumer<Job, String> observer) {
    return job -> {
      Steps steps = driver.start(job);
      return (Steps)
          Proxy.newProxyInstance(
              Steps.class.getClassLoader(),
              new Class<?>[] {Steps.class},
              (proxy, method, arguments) -> {
                observer.accept(job, method.getName());
                try {
                  return method.invoke(steps, arguments);
                } catch (InvocationTargetException e) {
                  throw e.getCause();
                }
              });
    };
  }

  /**
   * A sequential driver that runs an action when the input has been split, but no shard is sorted.
   */
  public static StepDriver afterSplitting(Consumer<Job> action) {
    return of(
        ThreadDriver.SEQUENTIAL,
        (job, call) -> {
          if (call.equals("awaitShards")) {
            action.accept(job);
          }
        });
  }
}
