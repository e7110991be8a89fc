package dev.shardsort.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shardsort.SortException;
import dev.shardsort.input.InputObject;
import dev.shardsort.options.SortOptions;
import dev.shardsort.storage.PageStore;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.parts.Manifest;
import dev.shardsort.support.parts.Part;
import dev.shardsort.support.s3.MultipartUpload;
import dev.shardsort.support.s3.ObjectVersion;
import dev.shardsort.support.s3.S3Name;
import dev.shardsort.support.s3.S3Objects;
import dev.shardsort.support.text.Json;
import dev.shardsort.support.text.Printable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Collectors;

/**
 * Parts under a prefix in S3. They are written under a hidden prefix inside it, and the server
 * copies them to their names at the commit, the manifest last.
 *
 * <p>S3 has no locks. Of two sorts into one prefix the later removes what the earlier has staged,
 * which then fails.
 */
final class PartPrefix implements PartStore {
  /** While this object is there and the manifest is not, readers refuse the prefix. */
  private static final String MARKER = "begun";

  /** The server copies this much well within the time that a request may take. */
  private static final long COPY_BYTES = 256L << 20;

  private final S3Name target;
  private final S3Name staging;
  private final PageStore store;
  private final ExitCleanup cleanup;

  /** Names under the target, by what they are. */
  private record Contents(List<S3Name> earlierParts, List<S3Name> staged, boolean complete) {}

  /** A request about one of several things. */
  @FunctionalInterface
  private interface Request {
    void make(int index) throws IOException;
  }

  /** The prefix may hold an earlier output in parts, but nothing else. */
  PartPrefix(S3Name target, SortOptions options) {
    this.target = target;
    this.staging =
        target.resolve(
            Manifest.STAGING_PREFIX
                + HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong())
                + "/");
    this.store = ObjectOutput.newStore(options);
    try {
      Contents found = contents();
      if (!found.complete) {
        delete(found.earlierParts);
      }
      delete(found.staged);
      if (!found.staged.isEmpty()) {
        abortUploads(target.resolve(Manifest.STAGING_PREFIX));
      }
      S3Objects.put(staging.resolve(MARKER), ByteSource.of(new byte[0]));
    } catch (IOException e) {
      throw unwritable(e);
    }
    this.cleanup = ExitCleanup.of(this::removeUncommitted);
  }

  @Override
  public Optional<Shared> sharedFolder() {
    return Optional.of(new Shared(target.toString(), new Staging(staging)));
  }

  @Override
  public ByteSink create(String name) {
    return ObjectOutput.create(staging.resolve(name), store, new Cancellation());
  }

  @Override
  public void commit(List<String> names, Manifest manifest) {
    try {
      Map<String, ObjectVersion> staged = new HashMap<>();
      S3Objects.list(staging)
          .forEach(object -> staged.put(object.name().relativeTo(staging), object));
      if (!staged.containsKey(MARKER)) {
        throw new IOException("another sort has begun to write there");
      }
      List<ObjectVersion> parts = new ArrayList<>();
      for (Part part : manifest.parts()) {
        ObjectVersion object = staged.get(names.get(parts.size()));
        if (object == null || object.length() != part.bytes()) {
          throw new IOException("a part does not have the size that its writer reported");
        }
        parts.add(object);
      }
      replace(parts, manifest);
    } catch (IOException e) {
      throw unwritable(e);
    }
  }

  @Override
  public void close() {
    store.close();
    cleanup.run();
  }

  private void replace(List<ObjectVersion> parts, Manifest manifest) throws IOException {
    List<S3Name> earlier = contents().earlierParts;
    S3Objects.delete(target.resolve(Manifest.FILE_NAME));
    delete(earlier);
    forEach(
        parts.size(),
        i ->
            cleanup.unlessRun(
                () ->
                    MultipartUpload.copy(
                        parts.get(i), target.resolve(manifest.parts().get(i).name()), COPY_BYTES)));
    cleanup.unlessRun(
        () ->
            S3Objects.put(
                target.resolve(Manifest.FILE_NAME),
                ByteSource.of(Json.write(manifest.toJson()).getBytes(UTF_8))));
  }

  /**
   * Parts that have been copied go first, so that readers refuse whatever a failure here leaves.
   */
  private void removeUncommitted() {
    try {
      Contents found = contents();
      if (!found.complete && found.staged.contains(staging.resolve(MARKER))) {
        delete(found.earlierParts);
      }
      delete(found.staged.stream().filter(name -> name.isWithin(staging)).toList());
      abortUploads(staging);
    } catch (IOException | SortException ignored) {
      // The next sort into this prefix removes the rest.
    }
  }

  /** It fails if the prefix holds any other object. */
  private Contents contents() throws IOException {
    List<ObjectVersion> all = S3Objects.list(target);
    Optional<Manifest> manifest =
        all.stream()
            .filter(object -> object.name().equals(target.resolve(Manifest.FILE_NAME)))
            .findAny()
            .map(PartPrefix::read);
    Set<String> listed =
        manifest.stream()
            .flatMap(each -> each.parts().stream())
            .map(Part::name)
            .collect(Collectors.toSet());
    boolean begun =
        all.stream().anyMatch(object -> Manifest.isStaged(object.name().relativeTo(target)));
    Contents found = new Contents(new ArrayList<>(), new ArrayList<>(), manifest.isPresent());
    for (ObjectVersion object : all) {
      String name = object.name().relativeTo(target);
      if (Manifest.isStaged(name)) {
        found.staged.add(object.name());
      } else if (listed.contains(name) || (begun && !found.complete && Manifest.isPartName(name))) {
        found.earlierParts.add(object.name());
      } else if (!name.isEmpty() && !name.equals(Manifest.FILE_NAME)) {
        throw new IOException(
            "it holds other objects, such as "
                + Printable.of(name)
                + "; give --output-dir a new or empty prefix");
      }
    }
    return found;
  }

  private static Manifest read(ObjectVersion manifest) {
    return Manifest.read(manifest.name().toString(), new InputObject(manifest));
  }

  private static void abortUploads(S3Name prefix) {
    try {
      MultipartUpload.openUnder(prefix).forEach(MultipartUpload::abort);
    } catch (IOException ignored) {
      // Listing uploads takes a permission of its own, and parts alone make no object.
    }
  }

  private void delete(List<S3Name> names) {
    forEach(names.size(), i -> S3Objects.delete(names.get(i)));
  }

  private void forEach(int count, Request request) {
    S3Objects.REQUESTS.forEach(
        count,
        i -> {
          try {
            request.make(i);
          } catch (IOException e) {
            throw unwritable(e);
          }
        });
  }

  private SortException unwritable(IOException cause) {
    return new Destination.InS3(target).unwritable(cause);
  }
}
