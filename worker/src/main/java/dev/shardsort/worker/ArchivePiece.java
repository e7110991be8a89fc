package dev.shardsort.worker;

import dev.shardsort.compress.Compression;
import dev.shardsort.input.SharedFile;

/**
 * Whole members of a shared archive, which one worker decompresses.
 *
 * @param name what messages call the archive
 */
public record ArchivePiece(String name, Compression format, SharedFile file, long from, long to) {}
