package dev.shardsort.coordinator.cluster;

import static java.util.Objects.requireNonNull;

import dev.shardsort.SortException;
import dev.shardsort.support.text.JsonObject;
import dev.shardsort.support.text.Printable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The workers that have folders of their own, by the identity that is stored there. One that is
 * away stays known until it is retired. The record is a stored format: members may only be added.
 */
public final class KnownFolders {
  private static final Logger LOG = LoggerFactory.getLogger(KnownFolders.class);
  private static final int FORMAT_VERSION = 1;

  private final Consumer<Map<String, Object>> store;
  private final Map<String, String> lastNames = new TreeMap<>();
  private final Map<String, String> present = new ConcurrentHashMap<>();

  /** Remembers nothing beyond this process. */
  public KnownFolders() {
    this(Optional.empty(), record -> {});
  }

  /** {@code stored} is what {@code store} was last given, by an earlier coordinator. */
  public KnownFolders(Optional<JsonObject> stored, Consumer<Map<String, Object>> store) {
    this.store = store;
    stored.ifPresent(
        record -> {
          record.checkFormatVersion(FORMAT_VERSION);
          record
              .objects("workers")
              .forEach(worker -> lastNames.put(worker.text("folder"), worker.text("name")));
        });
  }

  public synchronized SortedSet<String> all() {
    return new TreeSet<>(lastNames.keySet());
  }

  /** Those that are away, as the HTTP API shows them. */
  public synchronized List<Map<String, String>> away() {
    return lastNames.keySet().stream()
        .filter(folder -> !present.containsKey(folder))
        .map(this::toMap)
        .toList();
  }

  /** Forgets a worker that is away, so that jobs go on without its data. */
  public synchronized void retire(String folder) {
    if (present.containsKey(folder)) {
      throw SortException.usage("worker " + folder + " is still running; stop it first");
    }
    String name = lastNames.remove(folder);
    if (name == null) {
      throw SortException.usage(
          "no worker's folder has the identity '"
              + Printable.of(folder)
              + "'; 'shardsort status' lists those that are away");
    }
    try {
      save();
    } catch (SortException e) {
      lastNames.put(folder, name);
      throw e;
    }
    LOG.info("Worker {} is retired", folder);
  }

  /** The name of the worker that has a folder now. */
  @Nullable String nodeOf(String folder) {
    return present.get(folder);
  }

  boolean isPresent(String name) {
    return present.containsValue(name);
  }

  /** It is stored before any job can use it. */
  synchronized void joined(String folder, String name) {
    lastNames.put(folder, name);
    try {
      save();
    } catch (SortException e) {
      LOG.warn("Worker {} may be forgotten at a restart: {}", folder, e.getMessage());
    }
    present.put(folder, name);
  }

  void lost(String name) {
    present.values().remove(name);
  }

  private void save() {
    store.accept(
        Map.of(
            "formatVersion",
            FORMAT_VERSION,
            "workers",
            lastNames.keySet().stream().map(this::toMap).toList()));
  }

  private Map<String, String> toMap(String folder) {
    return new TreeMap<>(Map.of("folder", folder, "name", requireNonNull(lastNames.get(folder))));
  }
}
