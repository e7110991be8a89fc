package dev.shardsort.coordinator.state;

import dev.shardsort.storage.PageStore;
import java.util.Map;

/** Where one job is kept. */
public interface JobStorage {
  /** Keeps nothing beyond this process. */
  JobStorage TEMPORARY = new JobStorage() {};

  /** Whether the job outlives this process. */
  default boolean isStored() {
    return false;
  }

  /** Whether the coordinator is stopping, and the next must find the job as it is now. */
  default boolean isHandedOver() {
    return false;
  }

  /** A new spool if {@code storedBytes} is 0, and else one that an earlier process has finished. */
  default Spool spool(String name, long storedBytes, PageStore temporary) {
    return new TapeSpool(temporary);
  }

  /** Removes what an earlier process may have left of a spool. */
  default void discard(String name) {}

  /** Replaces the job's record, and returns when that and its finished spools are on the disk. */
  default void save(Map<String, Object> record) {}

  /** Removes the record and the folder. The spools must have been closed. */
  default void remove() {}
}
