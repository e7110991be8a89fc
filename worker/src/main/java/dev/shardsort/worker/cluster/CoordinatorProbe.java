package dev.shardsort.worker.cluster;

import dev.shardsort.SortException;
import dev.shardsort.worker.security.Credentials;
import dev.shardsort.worker.security.PortProbe;
import dev.shardsort.worker.security.Tls;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketTimeoutException;
import javax.net.ssl.SSLSocket;

/**
 * Connections of a worker's own to the coordinator's port. They tell what is wrong, where Akka
 * stays silent.
 */
record CoordinatorProbe(WorkerSettings settings, InetSocketAddress address) {
  private static final int QUICK_MILLIS = 2000;
  private static final int SLOW_MILLIS = 10_000;

  /**
   * Throws an {@link IOException} if it is worth trying again, and else a {@link SortException}.
   */
  void checkJoinable() throws IOException {
    try {
      shakeHands(QUICK_MILLIS);
    } catch (IOException e) {
      if (Tls.isWrongCertificate(e)) {
        throw SortException.usage(
            "the coordinator at "
                + settings.join()
                + " has a different certificate\nGive this worker a copy of the coordinator's --credentials.");
      }
      checkNotHttp();
      shakeHands(SLOW_MILLIS);
    }
  }

  void checkNotHttp() {
    if (PortProbe.speaksHttp(address)) {
      throw wrongPort();
    }
  }

  /**
   * Whether the host takes a connection that the process then does not answer. Only TLS shows that.
   */
  boolean isPaused() {
    try (Socket socket = connect(QUICK_MILLIS)) {
      try {
        shakeHands(socket);
        return false;
      } catch (SocketTimeoutException silent) {
        return true;
      }
    } catch (IOException gone) {
      return false;
    }
  }

  private void shakeHands(int timeoutMillis) throws IOException {
    try (Socket socket = connect(timeoutMillis)) {
      shakeHands(socket);
    }
  }

  private void shakeHands(Socket socket) throws IOException {
    if (socket instanceof SSLSocket secure) {
      secure.setSSLParameters(Tls.nodeParameters());
      secure.startHandshake();
      // Only the API asks for no certificate.
      if (secure.getSession().getLocalCertificates() == null) {
        throw wrongPort();
      }
    }
  }

  private Socket connect(int timeoutMillis) throws IOException {
    Credentials credentials = settings.endpoint().credentials();
    Socket socket =
        credentials == null
            ? new Socket()
            : Tls.context(credentials).getSocketFactory().createSocket();
    return PortProbe.connect(socket, address, timeoutMillis);
  }

  private SortException wrongPort() {
    return SortException.usage(
        settings.join()
            + " is the coordinator's --http-port, which is for clients\nJoin its --port, which is 25520 by default.");
  }
}
