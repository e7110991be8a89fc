package dev.shardsort.output.s3;

import static java.util.Objects.requireNonNull;

import dev.shardsort.SortException;
import dev.shardsort.manifest.Manifest;
import dev.shardsort.output.Destination;
import dev.shardsort.output.parts.PartOptions;
import dev.shardsort.output.parts.PartSinks;
import dev.shardsort.output.parts.PartStore;
import dev.shardsort.resources.JobResources;
import dev.shardsort.s3.MultipartUpload;
import dev.shardsort.s3.PartLayout;
import dev.shardsort.s3.S3Name;
import dev.shardsort.s3.S3Objects;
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
public final class PartPrefix implements PartStore {
  /** Aborting stops after so many failures, since each may take seconds. */
  private static final int MAX_FAILED_ABORTS = 32;

  private final S3Name target;
  private final PartOptions options;
  private final Set<S3Name> commitsAtStart;
  private final JobResources resources;
  private final Cleanup cleanup;

  /** By the name that a part's writer gave it. A bucket that is done again gets new ones. */
  private final Map<String, CompletableFuture<MultipartUpload>> uploads = new ConcurrentHashMap<>();

  private final Set<MultipartUpload> completed = ConcurrentHashMap.newKeySet();
  private final Map<Integer, Integer> partsByBucket = new HashMap<>();
  private final List<Integer> firstNumbers = new ArrayList<>(List.of(0));
  private volatile long mostBytes = PartLayout.MAX_OBJECT_BYTES;

  /** The prefix may hold an earlier output in parts, but nothing else. */
  public PartPrefix(S3Name target, PartOptions options, JobResources resources) {
    this.target = target;
    this.options = options;
    try {
      this.commitsAtStart = PrefixContents.of(target).commits();
      // A prefix that cannot be written should cost no sort.
      MultipartUpload.begin(target.resolve(options.nameOf(0))).abort();
    } catch (IOException e) {
      throw unwritable(e);
    }
    this.resources = resources;
    this.cleanup = Cleanup.of(this::abortUploads);
  }

  @Override
  public Optional<Shared> share() {
    return Optional.of(new Shared(target.toString(), described()));
  }

  @Override
  public Object answer(Call call) {
    if (call instanceof BucketUploads.BeginPart part) {
      return uploadId(part.name(), part.number());
    }
    BucketUploads.NumberParts bucket = (BucketUploads.NumberParts) call;
    return firstNumber(bucket.bucket(), bucket.parts());
  }

  @Override
  public void expect(long bytes) {
    mostBytes = bytes;
  }

  @Override
  public PartSinks bucket(int bucket, Cancellation cancellation) {
    return new BucketUploads(this, target, described(), bucket, resources, cancellation);
  }

  /** The part is numbered as a further bucket. */
  @Override
  public ByteSink create(String name) {
    PartSinks single = bucket(nextBucket(), resources.cancellation());
    return new ForwardingSink(single.create(name)) {
      @Override
      public void finish() {
        super.finish();
        single.finish();
      }
    };
  }

  /** Any layout has room for a huge record. */
  private BucketUploads.SharedPrefix described() {
    return new BucketUploads.SharedPrefix(
        target.toString(), options, PartLayout.forAtMost(mostBytes));
  }

  private synchronized int firstNumber(int bucket, int parts) {
    if (parts != BucketUploads.UNKNOWN) {
      partsByBucket.put(bucket, parts);
    }
    for (Integer count; (count = partsByBucket.get(nextBucket())) != null; ) {
      firstNumbers.add(firstNumbers.get(nextBucket()) + count);
    }
    return bucket <= nextBucket() ? firstNumbers.get(bucket) : BucketUploads.UNKNOWN;
  }

  private String uploadId(String name, int number) {
    options.checkCount(number + 1L);
    CompletableFuture<MultipartUpload> own = new CompletableFuture<>();
    CompletableFuture<MultipartUpload> earlier = uploads.putIfAbsent(name, own);
    if (earlier == null) {
      try {
        cleanup.checkNotUndone();
        own.complete(MultipartUpload.begin(target.resolve(options.pathOf(name, number))));
      } catch (IOException e) {
        own.completeExceptionally(unwritable(e));
      } catch (RuntimeException | Error e) {
        own.completeExceptionally(e);
      }
    }
    return resources.cancellation().await(earlier == null ? own : earlier).id();
  }

  @Override
  public void commit(List<String> names, Manifest manifest) {
    List<MultipartUpload> chosen =
        names.stream().map(name -> requireNonNull(uploads.get(name)).join()).toList();
    try {
      PrefixCommit commit = new PrefixCommit(target, manifest, chosen, commitsAtStart, resources);
      cleanup.commit(() -> commit.run(completed));
    } catch (IOException e) {
      throw unwritable(e);
    }
  }

  @Override
  public void close() {
    resources.uploadStore().close();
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
