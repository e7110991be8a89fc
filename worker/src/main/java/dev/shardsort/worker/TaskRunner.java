package dev.shardsort.worker;

import dev.shardsort.SortException;
import dev.shardsort.format.BadRecordException;
import dev.shardsort.job.Cuts;
import dev.shardsort.job.Workbench;
import dev.shardsort.step.BaselineSorting;
import dev.shardsort.step.Tagged;
import dev.shardsort.storage.ByteSink;
import dev.shardsort.storage.ByteSource;
import dev.shardsort.storage.Cancellation;
import java.util.ArrayList;
import java.util.List;
import org.slf4j.LoggerFactory;

/** Carries out tasks at a site, on the calling thread. */
final class TaskRunner {
  private TaskRunner() {}

  /** Never throws: a failure is a result. */
  static Result run(Task task, long attempt, Site site, Cancellation cancellation) {
    try {
      cancellation.check();
      if (task instanceof Task.SortShard sort) {
        return sort(sort, site, cancellation);
      }
      if (task instanceof Task.SampleShards sample) {
        return sample(sample, site.bench());
      }
      if (task instanceof Task.SplitShards split) {
        return split(split, site.bench());
      }
      return merge((Task.MergeBucket) task, attempt, site, cancellation);
    } catch (BadRecordException e) {
      return new Result.RecordRefused(e.position(), e.problem());
    } catch (Site.HolderException e) {
      return new Result.HolderFailed(e.holder(), String.valueOf(e.getMessage()));
    } catch (RuntimeException | Error e) {
      SortException failure = SortException.from(e);
      if (failure.kind() == SortException.Kind.INTERNAL) {
        LoggerFactory.getLogger(TaskRunner.class).debug("A task failed", e);
      }
      return new Result.Failed(failure.kind(), failure.getMessage());
    }
  }

  private static Result sort(Task.SortShard task, Site site, Cancellation cancellation) {
    ByteSource input = site.input(task, cancellation);
    BaselineSorting.Sorted sorted =
        site.bench().sort(task.shard(), input, task.from(), task.to(), cancellation);
    return new Result.ShardSorted(sorted.records(), sorted.notes());
  }

  private static Result sample(Task.SampleShards task, Workbench bench) {
    List<Tagged<byte[]>> keys = new ArrayList<>();
    for (Task.Picks picks : task.picks()) {
      keys.addAll(bench.sample(picks.shard(), picks.positions(), task.keyLimitBytes()));
    }
    return new Result.ShardsSampled(keys);
  }

  private static Result split(Task.SplitShards task, Workbench bench) {
    List<Cuts> cuts = new ArrayList<>();
    for (int shard : task.shards()) {
      cuts.add(bench.split(shard, task.splitters(), task.buckets()));
    }
    return new Result.ShardsSplit(cuts);
  }

  private static Result merge(
      Task.MergeBucket task, long attempt, Site site, Cancellation cancellation) {
    try (Site.Gathered gathered = site.gather(task, cancellation);
        ByteSink output = site.output(task, attempt, cancellation)) {
      return new Result.BucketMerged(site.bench().merge(gathered.blocks(), output, cancellation));
    }
  }
}
