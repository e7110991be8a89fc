package dev.shardsort.testing;

import dev.shardsort.support.concurrent.DaemonThreads;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/** Passes TCP connections on to a port of loopback. A subclass says what becomes of their bytes. */
public abstract class TcpProxy implements Closeable {

  protected static final Forwarder UNCHANGED =
      (bytes, length, out) -> {
        out.write(bytes, 0, length);
        return true;
      };

  private static final int BACKLOG = 200;

  private final ServerSocket listener =
      new ServerSocket(0, BACKLOG, InetAddress.getLoopbackAddress());
  private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
  private final AtomicInteger connections = new AtomicInteger();
  private final int target;
  private final int bufferBytes;

  /** Handles the bytes of one read, and returns whether the connection goes on. */
  protected interface Forwarder {
    boolean forward(byte[] bytes, int length, OutputStream out) throws IOException;
  }

  protected TcpProxy(int target, int bufferBytes) throws IOException {
    this.target = target;
    this.bufferBytes = bufferBytes;
    DaemonThreads.start("proxy", this::acceptAll);
  }

  public final int port() {
    return listener.getLocalPort();
  }

  public final int connections() {
    return connections.get();
  }

  @Override
  public final void close() throws IOException {
    listener.close();
    for (Socket socket : sockets) {
      socket.close();
    }
  }

  /** Serves one connection, on a thread of its own. Both sockets are closed afterwards. */
  protected abstract void serve(Socket client, Socket server) throws IOException;

  /** Relays one direction of a connection until it ends, and then closes both sockets. */
  protected final void relay(Socket from, Socket to, Forwarder forwarder) {
    byte[] buffer = new byte[bufferBytes];
    try (from;
        to) {
      int read;
      do {
        read = from.getInputStream().read(buffer);
      } while (read >= 0 && forwarder.forward(buffer, read, to.getOutputStream()));
    } catch (IOException ended) {
      // The other direction has closed the sockets.
    }
  }

  private void acceptAll() {
    try {
      while (true) {
        Socket client = listener.accept();
        connections.incrementAndGet();
        DaemonThreads.start("proxy", () -> connect(client));
      }
    } catch (IOException closed) {
      // The proxy has been closed.
    }
  }

  private void connect(Socket client) {
    try (client;
        Socket server = new Socket(InetAddress.getLoopbackAddress(), target)) {
      sockets.addAll(List.of(client, server));
      client.setTcpNoDelay(true);
      server.setTcpNoDelay(true);
      // A thread that is waiting in accept can still take a connection after the close.
      if (!listener.isClosed()) {
        serve(client, server);
      }
    } catch (IOException refusedOrEnded) {
      // The client sees its connection end.
    }
  }
}
