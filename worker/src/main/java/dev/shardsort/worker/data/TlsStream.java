package dev.shardsort.worker.data;

import java.io.IOException;
import java.nio.ByteBuffer;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLEngineResult;
import javax.net.ssl.SSLEngineResult.HandshakeStatus;
import javax.net.ssl.SSLException;

/**
 * TLS over another stream. It moves several records with each system call, where the JDK's TLS
 * socket makes one for each record that it sends and two for each that it receives.
 */
final class TlsStream implements ByteStream {
  /** A full frame and its header. */
  private static final int BUFFERED_RECORDS = 9;

  private final ByteStream socket;
  private final SSLEngine engine;
  private final int recordBytes;
  private final ByteBuffer outgoing;
  private final ByteBuffer incoming;

  /** What was decrypted beyond what the reader had room for. */
  private final ByteBuffer decrypted;

  /** Returns when the other side has shown that it has the cluster's key. */
  TlsStream(ByteStream socket, SSLEngine engine) throws IOException {
    this.socket = socket;
    this.engine = engine;
    this.recordBytes = engine.getSession().getPacketBufferSize();
    this.outgoing = ByteBuffer.allocate(BUFFERED_RECORDS * recordBytes);
    this.incoming = ByteBuffer.allocate(BUFFERED_RECORDS * recordBytes).flip();
    this.decrypted = ByteBuffer.allocate(recordBytes).flip();
    handshake();
  }

  @Override
  public void write(ByteBuffer... sources) throws IOException {
    for (ByteBuffer source : sources) {
      while (source.hasRemaining()) {
        encrypt(sources);
      }
    }
    flush();
  }

  @Override
  public void read(ByteBuffer target) throws IOException {
    if (!decrypted.hasRemaining() && target.remaining() >= recordBytes) {
      for (int start = target.position(); target.position() == start; ) {
        decrypt(target);
      }
      return;
    }
    while (!decrypted.hasRemaining()) {
      decrypt(decrypted.clear());
      decrypted.flip();
    }
    int count = Math.min(decrypted.remaining(), target.remaining());
    target.put(decrypted.slice(decrypted.position(), count));
    decrypted.position(decrypted.position() + count);
  }

  private void handshake() throws IOException {
    engine.beginHandshake();
    for (HandshakeStatus status;
        (status = engine.getHandshakeStatus()) != HandshakeStatus.NOT_HANDSHAKING; ) {
      if (status == HandshakeStatus.NEED_WRAP) {
        encrypt(ByteBuffer.allocate(0));
      } else {
        flush();
        decrypt(decrypted.clear());
        decrypted.flip();
      }
    }
    flush();
  }

  private void encrypt(ByteBuffer... sources) throws IOException {
    if (outgoing.remaining() < recordBytes) {
      flush();
    }
    check(engine.wrap(sources, outgoing));
  }

  /** Takes one record, or waits for more of it. */
  private void decrypt(ByteBuffer target) throws IOException {
    SSLEngineResult result = engine.unwrap(incoming, target);
    if (result.getStatus() == SSLEngineResult.Status.BUFFER_UNDERFLOW) {
      socket.read(incoming.compact());
      incoming.flip();
    } else {
      check(result);
    }
  }

  private void check(SSLEngineResult result) throws SSLException {
    if (result.getStatus() != SSLEngineResult.Status.OK) {
      throw new SSLException("TLS ended with " + result.getStatus());
    }
    for (Runnable task; (task = engine.getDelegatedTask()) != null; ) {
      task.run();
    }
  }

  private void flush() throws IOException {
    socket.write(outgoing.flip());
    outgoing.clear();
  }
}
