package dev.shardsort.worker.security;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;

/**
 * Finds out what listens on a port that does not answer as expected, so that an error can say so.
 */
public final class PortProbe {
  private static final int TIMEOUT_MILLIS = 1500;
  private static final byte[] HTTP = "HTTP/".getBytes(US_ASCII);

  private PortProbe() {}

  /** Whether it answers plain HTTP. */
  public static boolean speaksHttp(InetSocketAddress address) {
    try (Socket socket = connect(address)) {
      socket.getOutputStream().write("HEAD /health HTTP/1.0\r\n\r\n".getBytes(US_ASCII));
      return Arrays.equals(socket.getInputStream().readNBytes(HTTP.length), HTTP);
    } catch (IOException other) {
      return false;
    }
  }

  /** Whether it shows a certificate. None is trusted, and nothing is sent. */
  public static boolean speaksTls(InetSocketAddress address) {
    try (Socket socket = connect(address);
        SSLSocket secure =
            (SSLSocket)
                SSLContext.getDefault()
                    .getSocketFactory()
                    .createSocket(socket, null, address.getPort(), true)) {
      secure.startHandshake();
      return true;
    } catch (IOException | GeneralSecurityException e) {
      return Tls.isWrongCertificate(e);
    }
  }

  private static Socket connect(InetSocketAddress address) throws IOException {
    return connect(new Socket(Proxy.NO_PROXY), address, TIMEOUT_MILLIS);
  }

  /** Connects a new socket, whose reads get the same timeout. It is closed if that fails. */
  public static Socket connect(Socket socket, InetSocketAddress address, int timeoutMillis)
      throws IOException {
    try {
      socket.connect(address, timeoutMillis);
      socket.setSoTimeout(timeoutMillis);
      return socket;
    } catch (IOException e) {
      socket.close();
      throw e;
    }
  }
}
