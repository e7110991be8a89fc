package dev.shardsort.worker.data;

import dev.shardsort.SortException;
import dev.shardsort.compress.Zstandard;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.worker.NodeFailure;
import dev.shardsort.worker.wire.Message;
import dev.shardsort.worker.wire.WireCodec;
import java.io.IOException;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;
import java.util.zip.CRC32C;
import javax.net.ssl.SSLEngine;
import org.jspecify.annotations.Nullable;

/**
 * One data connection, as frames. A frame is its kind, its length, a checksum and then its bytes,
 * which are data, compressed data or a message in Kryo's form.
 */
final class Connection implements AutoCloseable {
  /** The most that a frame holds. */
  static final int FRAME_BYTES = ByteSource.COPY_BYTES;

  private static final int HEADER_BYTES = 1 + 2 * Integer.BYTES;
  private static final byte MESSAGE = 1;
  private static final byte DATA = 2;
  private static final byte COMPRESSED = 3;

  private final String peer;
  private final TimedSocket socket;
  private final ByteStream stream;
  private final ByteBuffer header = ByteBuffer.allocate(HEADER_BYTES);
  private final byte[] frame = new byte[FRAME_BYTES];
  private int frameBytes;

  /**
   * Without an engine it is plain TCP. {@code peer} names the node at the other end, should it deny
   * a request.
   */
  Connection(String peer, TimedSocket socket, @Nullable SSLEngine tls) throws IOException {
    this.peer = peer;
    this.socket = socket;
    this.stream = tls == null ? socket : new TlsStream(socket, tls);
  }

  TimedSocket socket() {
    return socket;
  }

  void sendMessage(Object message) throws IOException {
    byte[] bytes = WireCodec.encode(message);
    send(MESSAGE, bytes, 0, bytes.length);
  }

  /** Sends a range as frames, which end where pages do, so that no page is read twice. */
  void sendData(ByteSource data, long from, long to, boolean compress) throws IOException {
    for (long position = from; position < to; ) {
      int length = (int) Math.min(FRAME_BYTES - position % FRAME_BYTES, to - position);
      data.read(position, frame, 0, length);
      sendData(frame, 0, length, compress);
      position += length;
    }
  }

  /** Sends one frame. */
  void sendData(byte[] bytes, int offset, int length, boolean compress) throws IOException {
    Optional<byte[]> packed =
        compress ? Zstandard.compressPage(bytes, offset, length) : Optional.empty();
    if (packed.isPresent()) {
      send(COMPRESSED, packed.get(), 0, packed.get().length);
    } else {
      send(DATA, bytes, offset, length);
    }
  }

  /** Waits for a message of this type. */
  <T> T receiveMessage(Class<T> type) throws IOException {
    if (receive() != MESSAGE) {
      throw new ProtocolException("data came out of turn");
    }
    return decode(type);
  }

  /**
   * Waits for a frame of at most {@code maxBytes} of data, and gives that to the sink.
   *
   * @return the bytes that it took on the wire
   */
  int receiveData(long maxBytes, ByteSink sink) throws IOException {
    byte kind = receive();
    if (kind == MESSAGE) {
      decode(Void.class);
    }
    byte[] data =
        kind == DATA
            ? frame
            : Zstandard.decompressPage(Arrays.copyOf(frame, frameBytes), FRAME_BYTES);
    int length = kind == DATA ? frameBytes : data.length;
    if (length > maxBytes) {
      throw new ProtocolException("more came than was asked for");
    }
    sink.write(data, 0, length);
    return frameBytes;
  }

  @Override
  public void close() {
    socket.close();
  }

  private <T> T decode(Class<T> type) throws IOException {
    Object message = WireCodec.decode(Arrays.copyOf(frame, frameBytes));
    if (message instanceof Message.Denied denied) {
      throw new NodeFailure(peer, new SortException(denied.kind(), denied.message()));
    }
    if (!type.isInstance(message)) {
      throw new ProtocolException("a message came out of turn");
    }
    return type.cast(message);
  }

  private void send(byte kind, byte[] bytes, int offset, int length) throws IOException {
    header.clear().put(kind).putInt(length).putInt(checksum(kind, bytes, offset, length));
    stream.write(header.flip(), ByteBuffer.wrap(bytes, offset, length));
  }

  private byte receive() throws IOException {
    fill(header.clear());
    byte kind = header.flip().get();
    frameBytes = header.getInt();
    if (kind < MESSAGE || kind > COMPRESSED || frameBytes <= 0 || frameBytes > FRAME_BYTES) {
      throw new ProtocolException("what came is not a frame");
    }
    fill(ByteBuffer.wrap(frame, 0, frameBytes));
    if (header.getInt() != checksum(kind, frame, 0, frameBytes)) {
      throw new ProtocolException("a frame was damaged");
    }
    return kind;
  }

  private void fill(ByteBuffer target) throws IOException {
    while (target.hasRemaining()) {
      stream.read(target);
    }
  }

  /** TLS finds any damage itself, so only plain frames have a CRC-32C. */
  private int checksum(byte kind, byte[] bytes, int offset, int length) {
    if (stream instanceof TlsStream) {
      return 0;
    }
    CRC32C crc = new CRC32C();
    crc.update(kind);
    crc.update(bytes, offset, length);
    return (int) crc.getValue();
  }
}
