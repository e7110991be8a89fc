package dev.shardsort.output;

import dev.shardsort.encoding.RecordEncoding;
import dev.shardsort.manifest.Part;
import dev.shardsort.record.Amount;
import dev.shardsort.record.EvenParts;
import dev.shardsort.storage.PageStore;
import dev.shardsort.storage.Tape;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.concurrent.Cancellation;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;

/**
 * A job's output, in the process that commits it. After {@link #begin}, writers here or on workers
 * take the buckets, and their fragments are accepted in order. Closing it without a commit leaves
 * an earlier output as it was.
 */
public interface Output extends OutputOwner, AutoCloseable {
  /** Refuses at once records of this size, if they cannot fit. */
  void checkRoom(long recordBytes);

  /** How many buckets suit records of this size, if the sort alone would make {@code usual}. */
  default long buckets(long recordBytes, long usual) {
    return usual;
  }

  /**
   * After {@link #begin}: the even parts into which it divides exactly these records, if it wants
   * any.
   */
  default Optional<EvenParts> evenParts(Amount records) {
    return Optional.empty();
  }

  /** Once every bucket has been accepted: what the user should know. */
  default List<String> warnings() {
    return List.of();
  }

  /** Says what stands before the records, how they are encoded, and how large they will then be. */
  void begin(byte[] preamble, RecordEncoding encoding, OutputSize size);

  /**
   * For a bucket that this process merges. Several may be written at once, but they must be begun
   * in order.
   */
  RecordWriter writer(Bucket bucket, Cancellation cancellation);

  /**
   * For buckets that workers in other processes merge. Without shared storage they send all bytes
   * here.
   */
  RemoteWriters remoteWriters(boolean sharedStorage);

  /** What {@link OwnerLink#preamble} gives. */
  default byte[] preamble() {
    return new byte[0];
  }

  /**
   * Where the bytes that workers send should be kept, if the output can then take them without a
   * copy.
   */
  default Optional<PageStore> receivingStore() {
    return Optional.empty();
  }

  /**
   * Takes the next bucket's fragment, and frees what its writer has sent, which is given by
   * position.
   */
  void accept(Fragment fragment, NavigableMap<Long, Tape> sent);

  /**
   * Puts what has been written out of reach of any worker that was given up, and may still be
   * writing.
   */
  default void fenceLateWriters() {}

  /** Whether closing it takes back all that has been written. */
  boolean canDiscard();

  /** Adds what stands after all records, and makes the output appear. */
  void commit(byte[] postamble);

  /**
   * For a client: the name under which a cluster with shared storage can write this output itself.
   */
  Optional<String> sharedName();

  /**
   * For a client: what takes a cluster's finished output as it is downloaded, if it need not be
   * held until it is whole.
   */
  default Optional<ByteSink> downloadSink() {
    return Optional.empty();
  }

  /** For a client: takes what it has held of a download. The parts lie there one after another. */
  void acceptDownload(ByteSource held, List<Part> parts);

  @Override
  void close();
}
