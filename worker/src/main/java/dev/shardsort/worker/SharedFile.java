package dev.shardsort.worker;

/** A file on shared storage, as the coordinator saw it. */
public record SharedFile(String path, long length, long modifiedMillis, int fingerprint) {}
