package dev.shardsort.s3;

/** An object as it was seen once. Its entity tag changes when its content does. */
public record ObjectVersion(S3Name name, long length, String entityTag) {}
