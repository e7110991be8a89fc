package dev.shardsort.input;

import static java.util.Objects.requireNonNull;

import dev.shardsort.SortException;
import dev.shardsort.manifest.Manifest;
import dev.shardsort.prefetch.Prefetcher;
import dev.shardsort.s3.S3Name;
import dev.shardsort.s3.S3Objects;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Finds the objects that names in S3 stand for, and fixes the version of each that will be read.
 */
public final class ObjectListing {
  private ObjectListing() {}

  /** Replaces each {@link Source.InS3} by the objects that it names. */
  public static List<Source> expand(List<Source> sources, Prefetcher prefetcher) {
    List<S3Name> names =
        sources.stream()
            .filter(Source.InS3.class::isInstance)
            .map(source -> ((Source.InS3) source).s3Name())
            .distinct()
            .toList();
    if (names.isEmpty()) {
      return sources;
    }

    Map<S3Name, List<InputObject>> found = new ConcurrentHashMap<>();
    S3Objects.REQUESTS.forEach(names.size(), i -> found.put(names.get(i), find(names.get(i))));

    List<@Nullable Source> places = new ArrayList<>();
    List<StoredFile> objects = new ArrayList<>();
    for (Source source : sources) {
      if (!(source instanceof Source.InS3 named)) {
        places.add(source);
        continue;
      }
      List<InputObject> all = requireNonNull(found.get(named.s3Name()));
      Optional<PartsSource> parts = partsOf(named.s3Name(), all, prefetcher);
      List<InputObject> data = parts.isPresent() ? List.of() : withoutMarkers(named.s3Name(), all);
      parts.ifPresent(places::add);
      places.addAll(Collections.nCopies(data.size(), null));
      objects.addAll(data);
    }
    Iterator<Source> next = DistantSource.of(objects, StoredFile::name, prefetcher).iterator();
    return places.stream().<Source>map(source -> source != null ? source : next.next()).toList();
  }

  private static List<InputObject> find(S3Name name) {
    try {
      if (name.isPrefix()) {
        return S3Objects.list(name).stream().map(InputObject::new).toList();
      }
      return List.of(
          new InputObject(
              S3Objects.find(name)
                  .orElseThrow(
                      () ->
                          new IOException(
                              "there is no such object; to read all under a prefix, end it with /"))));
    } catch (IOException e) {
      throw new Source.InS3(name).unreadable(e);
    }
  }

  /** The output in parts that a prefix holds, if it has a manifest. */
  private static Optional<PartsSource> partsOf(
      S3Name prefix, List<InputObject> all, Prefetcher prefetcher) {
    if (!prefix.isPrefix()) {
      return Optional.empty();
    }
    Map<String, StoredFile> byName = new LinkedHashMap<>();
    all.forEach(object -> byName.put(object.version().name().relativeTo(prefix), object));
    StoredFile manifest = byName.get(Manifest.FILE_NAME);
    if (manifest == null && byName.keySet().stream().anyMatch(Manifest::isStaged)) {
      throw SortException.input(
          prefix
              + " has no "
              + Manifest.FILE_NAME
              + ": a sort is still writing there, or was killed");
    }
    return Optional.ofNullable(manifest)
        .map(
            file ->
                PartsSource.ofDistant(
                    new Source.InS3(prefix), Manifest.read(file.name(), file), byName, prefetcher));
  }

  private static List<InputObject> withoutMarkers(S3Name name, List<InputObject> all) {
    List<InputObject> data =
        all.stream()
            .filter(
                object ->
                    !name.isPrefix()
                        || !Manifest.isMarker(object.version().name().relativeTo(name)))
            .toList();
    if (data.isEmpty()) {
      throw new Source.InS3(name)
          .unreadable(
              new IOException(
                  all.isEmpty()
                      ? "there is no object under it"
                      : "it has only markers, whose names start with _ or a dot"));
    }
    return data;
  }
}
