package dev.shardsort.output.s3;

import static java.util.Objects.requireNonNull;

import dev.shardsort.SortException;
import dev.shardsort.input.InputObject;
import dev.shardsort.manifest.Manifest;
import dev.shardsort.manifest.Part;
import dev.shardsort.output.Destination;
import dev.shardsort.prefetch.Prefetcher;
import dev.shardsort.resources.JobResources;
import dev.shardsort.s3.MultipartUpload;
import dev.shardsort.s3.ObjectVersion;
import dev.shardsort.s3.S3Name;
import dev.shardsort.s3.S3Objects;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.concurrent.Cancellation;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;

/**
 * Replaces the output under a prefix in S3 by parts whose uploads are still open. It writes a
 * commit record, removes the old manifest, completes the uploads, removes the old parts that are
 * left, and writes the new manifest. Readers refuse a prefix that has a record and no manifest, so
 * they never take a mix of old and new parts for an output.
 *
 * <p>S3 has no locks. A commit gives way to any whose record has appeared since its sort started,
 * and takes older records for those of sorts that were killed.
 */
final class PrefixCommit {
  /** The steps that are left are tried this often, beyond the retries of each request. */
  private static final int ROUNDS = 3;

  private final S3Name target;
  private final S3Name manifestName;
  private final S3Name record;
  private final Manifest manifest;
  private final byte[] manifestBytes;
  private final List<MultipartUpload> uploads;
  private final Set<S3Name> olderCommits;
  private final Prefetcher prefetcher;
  private final Map<Integer, List<String>> entityTags = new ConcurrentHashMap<>();
  private final PrefixContents earlier;
  private final Optional<byte[]> earlierManifest;

  /** A request about one of several things. */
  @FunctionalInterface
  private interface Request {
    void make(int index) throws IOException;
  }

  /** Checks that the server holds every new part whole, and changes nothing. */
  PrefixCommit(
      S3Name target,
      Manifest manifest,
      List<MultipartUpload> uploads,
      Set<S3Name> olderCommits,
      JobResources resources)
      throws IOException {
    // A commit that has begun is not cancelled.
    this.prefetcher =
        new Prefetcher(
            resources.memory(),
            resources.budget().transferBytes(),
            resources.threads(),
            new Cancellation());
    this.target = target;
    this.manifestName = target.resolve(Manifest.FILE_NAME);
    this.record = PrefixContents.newRecordName(target);
    this.manifest = manifest;
    this.manifestBytes = manifest.toBytes();
    this.uploads = uploads;
    this.olderCommits = olderCommits;
    forEach(uploads.size(), this::checkStored);
    this.earlier = PrefixContents.of(target);
    this.earlierManifest = earlier.manifest().map(PrefixContents::read);
  }

  /** Adds each upload to {@code completed} when it has been. */
  void run(Set<MultipartUpload> completed) {
    try {
      begin();
    } catch (IOException e) {
      throw new Destination.InS3(target).unwritable(e);
    }
    for (int round = 1; ; round++) {
      try {
        replace(completed);
        break;
      } catch (IOException e) {
        if (round == ROUNDS) {
          String state =
              restoreUntouched()
                  ? ""
                  : "; it now holds no finished output and readers refuse it, so sort into it again";
          throw new Destination.InS3(target).unwritable(new IOException(e.getMessage() + state, e));
        }
      }
    }
    removeLeftovers(earlier.leftovers());
    removeLeftovers(List.of(record));
  }

  private void checkStored(int index) throws IOException {
    Part part = manifest.parts().get(index);
    if (!uploads.get(index).name().equals(target.resolve(part.name()))) {
      throw new IllegalStateException("a part was uploaded under the name of another");
    }
    entityTags.put(index, uploads.get(index).storedParts(part.bytes()));
  }

  private void begin() throws IOException {
    try {
      S3Objects.put(record, earlier.recordFor(target, uploads));
      if (!olderCommits.containsAll(earlier.commits()) || !isUntouched(PrefixContents.of(target))) {
        throw new IOException("another sort is writing there");
      }
    } catch (IOException | SortException e) {
      removeLeftovers(List.of(record));
      throw e;
    }
    // If the sort that began them is still alive, it can then replace no more parts.
    forEach(earlier.uploads().size(), i -> earlier.uploads().get(i).abort());
  }

  /** It can be repeated after a failure. */
  private void replace(Set<MultipartUpload> completed) throws IOException {
    if (earlierManifest.isPresent()) {
      S3Objects.delete(manifestName);
    }
    // One goes first, so that a server which refuses them all has replaced none.
    complete(0, completed);
    forEach(uploads.size(), i -> complete(i, completed));
    Set<S3Name> kept = uploads.stream().map(MultipartUpload::name).collect(Collectors.toSet());
    delete(
        earlier.parts().stream()
            .map(ObjectVersion::name)
            .filter(name -> !kept.contains(name))
            .toList());
    S3Objects.put(manifestName, ByteSource.of(manifestBytes));
  }

  private void complete(int index, Set<MultipartUpload> completed) throws IOException {
    MultipartUpload upload = uploads.get(index);
    try {
      if (!completed.contains(upload)) {
        upload.complete(requireNonNull(entityTags.get(index)));
        completed.add(upload);
      }
    } catch (IOException e) {
      if (!isReplacedBy(manifest.parts().get(index))) {
        throw e;
      }
    }
  }

  /** After a lost answer only the content can tell, since an encrypted object's tag does not. */
  private boolean isReplacedBy(Part part) {
    try {
      return S3Objects.find(target.resolve(part.name()))
          .filter(object -> object.length() == part.bytes())
          .map(object -> Part.checksumOf(new InputObject(object), prefetcher, new Cancellation()))
          .equals(Optional.of(part.checksum()));
    } catch (IOException | SortException unknown) {
      return false;
    }
  }

  /** Puts the old manifest back if no part has changed, and returns whether all is as it was. */
  private boolean restoreUntouched() {
    // The server might otherwise still carry out a request that timed out.
    uploads.get(0).abort();
    try {
      PrefixContents now = PrefixContents.of(target);
      if (!isUntouched(now)) {
        return false;
      }
      if (earlierManifest.isPresent() && now.manifest().isEmpty()) {
        S3Objects.put(manifestName, ByteSource.of(earlierManifest.get()));
      }
    } catch (IOException | SortException unknown) {
      return false;
    }
    removeLeftovers(List.of(record));
    return true;
  }

  /** Whether the parts are still the earlier ones, and no other commit has begun. */
  private boolean isUntouched(PrefixContents now) {
    return now.parts().equals(earlier.parts())
        && now.commits().stream()
            .allMatch(each -> each.equals(record) || olderCommits.contains(each));
  }

  private void removeLeftovers(List<S3Name> names) {
    try {
      delete(names);
    } catch (IOException ignored) {
      // Beside a manifest they do no harm, and the next commit removes them.
    }
  }

  private static void delete(List<S3Name> names) throws IOException {
    forEach(names.size(), i -> S3Objects.delete(names.get(i)));
  }

  private static void forEach(int count, Request request) throws IOException {
    try {
      S3Objects.REQUESTS.forEach(
          count,
          i -> {
            try {
              request.make(i);
            } catch (IOException e) {
              throw new UncheckedIOException(e);
            }
          });
    } catch (UncheckedIOException e) {
      throw requireNonNull(e.getCause());
    }
  }
}
