package dev.shardsort.worker.data;

import dev.shardsort.support.bytes.FileIo;
import dev.shardsort.support.concurrent.Cancellation;
import java.io.EOFException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.SocketTimeoutException;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.CancelledKeyException;
import java.nio.channels.ClosedSelectorException;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.time.Duration;

/** A socket on which no read or write waits for ever. */
final class TimedSocket implements ByteStream, AutoCloseable {
  /** A wait is counted in this many slices, so that a pause of this JVM costs only one. */
  private static final int SLICES = 20;

  private final SocketChannel channel;
  private final Selector selector;
  private final SelectionKey key;
  private Duration timeout = Duration.ofSeconds(1);
  private Cancellation cancellation = new Cancellation();

  /** Takes over the channel. */
  TimedSocket(SocketChannel channel) throws IOException {
    this.channel = channel;
    try {
      channel.configureBlocking(false);
      channel.setOption(StandardSocketOptions.TCP_NODELAY, true);
      this.selector = Selector.open();
      this.key = channel.register(selector, 0);
    } catch (IOException e) {
      channel.close();
      throw e;
    }
  }

  /** From now on a wait ends when no byte has moved for so long, or when it is cancelled. */
  void limitWaits(Duration longest, Cancellation stop) {
    timeout = longest;
    cancellation = stop;
  }

  void connect(InetSocketAddress address) throws IOException {
    for (channel.connect(address); !channel.finishConnect(); ) {
      await(SelectionKey.OP_CONNECT);
    }
  }

  @Override
  public void write(ByteBuffer... sources) throws IOException {
    for (ByteBuffer source : sources) {
      while (source.hasRemaining()) {
        if (channel.write(sources) == 0) {
          await(SelectionKey.OP_WRITE);
        }
      }
    }
  }

  @Override
  public void read(ByteBuffer target) throws IOException {
    int read;
    while ((read = channel.read(target)) == 0) {
      await(SelectionKey.OP_READ);
    }
    if (read < 0) {
      throw new EOFException("the connection was closed");
    }
  }

  /** Any thread may call this. */
  @Override
  public void close() {
    FileIo.closeQuietly(selector);
    FileIo.closeQuietly(channel);
  }

  private void await(int operation) throws IOException {
    try {
      key.interestOps(operation);
      for (int slice = 0; slice < SLICES; slice++) {
        cancellation.check();
        if (selector.select(ready -> {}, Math.max(1, timeout.toMillis() / SLICES)) > 0) {
          return;
        }
      }
    } catch (ClosedSelectorException | CancelledKeyException closed) {
      throw new IOException("the connection was closed", closed);
    }
    throw new SocketTimeoutException("no answer");
  }
}
