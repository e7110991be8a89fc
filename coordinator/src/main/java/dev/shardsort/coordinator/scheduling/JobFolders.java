package dev.shardsort.coordinator.scheduling;

import java.util.Set;

/**
 * The workers' own folders that a job uses. It cannot go on without any of them.
 *
 * @param keepOutput whether its parts go there, so that no other worker may merge
 */
public record JobFolders(Set<String> ids, boolean keepOutput) {
  public static final JobFolders NONE = new JobFolders(Set.of(), false);
}
