package dev.shardsort.worker;

import dev.shardsort.input.SharedFile;
import dev.shardsort.support.compress.Compression;

/**
 * Whole members of a shared archive, which one worker decompresses.
 *
 * @param name what messages call the archive
 */
public record ArchivePiece(String name, Compression format, SharedFile file, long from, long to) {}
