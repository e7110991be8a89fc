package dev.shardsort.folders;

import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.concurrent.ParallelLoop;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Function;

/** How a coordinator reaches the workers' folders that take part in one job. */
public interface FolderLink {
  /** Their identities, in order. */
  List<String> folders();

  /** Waits for a worker that is away, and in the end fails with its name. */
  Object ask(String folder, FolderCall call, Cancellation cancellation);

  /** Has those workers carry out a call that are there, and ignores what goes wrong. */
  void tellAll(FolderCall call);

  /** The outputs that this coordinator is writing. */
  OpenOutputs outputs();

  /** Asks all at once, and gives the answers in the order of the folders. */
  default <T> List<T> askAll(
      Function<String, FolderCall> call, Class<T> answer, Cancellation cancellation) {
    List<String> all = folders();
    Map<Integer, T> answers = new ConcurrentSkipListMap<>();
    ParallelLoop.onNewThreads(all.size())
        .forEach(
            all.size(),
            i ->
                answers.put(i, answer.cast(ask(all.get(i), call.apply(all.get(i)), cancellation))));
    return List.copyOf(answers.values());
  }
}
