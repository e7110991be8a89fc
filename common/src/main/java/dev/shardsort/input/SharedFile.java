package dev.shardsort.input;

/**
 * A file or an object on shared storage, as the coordinator saw it.
 *
 * @param version what tells it from another of that name; only its kind of storage can read it
 */
public record SharedFile(String path, long length, String version) {}
