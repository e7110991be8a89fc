package dev.shardsort.output;

import static java.util.Objects.requireNonNull;

import dev.shardsort.SortException;
import dev.shardsort.manifest.Manifest;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.s3.MultipartUpload;
import dev.shardsort.s3.PartLayout;
import dev.shardsort.s3.S3Name;
import dev.shardsort.s3.S3Objects;
import dev.shardsort.storage.PageStore;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.ForwardingSink;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.concurrent.Cleanup;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Parts under a prefix in S3. Each is a multipart upload to its final name, which shows nothing
 * until {@link PrefixCommit} completes it. Every upload is begun here, whoever writes it, so that
 * this job's own can be aborted, and no others.
 */
final class PartPrefix implements PartStore, BucketUploads.Owner {
  /** Aborting stops after so many failures, since each may take seconds. */
  private static final int MAX_FAILED_ABORTS = 32;

  private final S3Name target;
  private final SortOptions options;
  private final Set<S3Name> commitsAtStart;
  private final PageStore store;
  private final Cleanup cleanup;

  /** By the name that a part's writer gave it. A bucket that is done again gets new ones. */
  private final Map<String, CompletableFuture<MultipartUpload>> uploads = new ConcurrentHashMap<>();

  private final Set<MultipartUpload> completed = ConcurrentHashMap.newKeySet();
  private final Map<Integer, Integer> partsByBucket = new HashMap<>();
  private final List<Integer> firstNumbers = new ArrayList<>(List.of(0));
  private volatile long mostBytes = PartLayout.MAX_OBJECT_BYTES;

  /** The prefix may hold an earlier output in parts, but nothing else. */
  PartPrefix(S3Name target, SortOptions options) {
    this.target = target;
    this.options = options;
    try {
      this.commitsAtStart = PrefixContents.of(target).commits();
      // A prefix that cannot be written should cost no sort.
      MultipartUpload.begin(BucketUploads.nameOf(target, 0, options)).abort();
    } catch (IOException e) {
      throw unwritable(e);
    }
    this.store = ObjectOutput.newStore(options);
    this.cleanup = Cleanup.of(this::abortUploads);
  }

  @Override
  public Optional<Shared> sharedFolder() {
    return Optional.of(new Shared(target.toString(), new Staging(target)));
  }

  @Override
  public Optional<BucketUploads.Owner> uploads() {
    return Optional.of(this);
  }

  @Override
  public void expect(long bytes) {
    mostBytes = bytes;
  }

  @Override
  public PartSinks bucket(int bucket, Cancellation cancellation) {
    return new BucketUploads(this, target, bucket, options, store, cancellation);
  }

  /** The part is numbered as a further bucket. */
  @Override
  public ByteSink create(String name) {
    PartSinks single = bucket(nextBucket(), new Cancellation());
    return new ForwardingSink(single.create(name)) {
      @Override
      public void finish() {
        super.finish();
        single.finish();
      }
    };
  }

  /**
   * A sixteenth is added for what compression makes larger. Any layout has room for a huge record.
   */
  @Override
  public PartLayout layout() {
    long bytes = Math.min(mostBytes, options.get(Settings.PART_SIZE).orElse(mostBytes));
    return PartLayout.forAtMost(bytes + bytes / 16);
  }

  @Override
  public synchronized int firstNumber(int bucket, int parts) {
    if (parts != BucketUploads.UNKNOWN) {
      partsByBucket.put(bucket, parts);
    }
    for (Integer count; (count = partsByBucket.get(nextBucket())) != null; ) {
      firstNumbers.add(firstNumbers.get(nextBucket()) + count);
    }
    return bucket <= nextBucket() ? firstNumbers.get(bucket) : BucketUploads.UNKNOWN;
  }

  @Override
  public String uploadId(String name, int number) {
    Manifest.checkCount(number + 1L);
    CompletableFuture<MultipartUpload> own = new CompletableFuture<>();
    CompletableFuture<MultipartUpload> earlier = uploads.putIfAbsent(name, own);
    if (earlier == null) {
      try {
        cleanup.checkNotUndone();
        own.complete(MultipartUpload.begin(BucketUploads.nameOf(target, number, options)));
      } catch (IOException e) {
        own.completeExceptionally(unwritable(e));
      } catch (RuntimeException | Error e) {
        own.completeExceptionally(e);
      }
    }
    return new Cancellation().await(earlier == null ? own : earlier).id();
  }

  @Override
  public void commit(List<String> names, Manifest manifest) {
    List<MultipartUpload> chosen =
        names.stream().map(name -> requireNonNull(uploads.get(name)).join()).toList();
    try {
      PrefixCommit commit = new PrefixCommit(target, manifest, chosen, commitsAtStart);
      cleanup.commit(() -> commit.run(completed));
    } catch (IOException e) {
      throw unwritable(e);
    }
  }

  @Override
  public void close() {
    store.close();
    cleanup.close();
  }

  /** The first bucket whose number of parts is not known. */
  private synchronized int nextBucket() {
    return firstNumbers.size() - 1;
  }

  private void abortUploads() {
    List<CompletableFuture<MultipartUpload>> all = List.copyOf(uploads.values());
    AtomicInteger failures = new AtomicInteger();
    S3Objects.REQUESTS.forEach(
        all.size(),
        i -> {
          MultipartUpload upload = all.get(i).exceptionally(neverBegun -> null).join();
          if (upload != null
              && !completed.contains(upload)
              && failures.get() < MAX_FAILED_ABORTS
              && !upload.abort()) {
            failures.incrementAndGet();
          }
        });
  }

  private SortException unwritable(IOException cause) {
    return new Destination.InS3(target).unwritable(cause);
  }
}
