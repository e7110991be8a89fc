package dev.shardsort.worker.cluster;

import dev.shardsort.SortException;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.worker.security.Credentials;
import dev.shardsort.worker.security.Tls;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.time.Duration;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSocket;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A worker JVM's life: wait for the coordinator, serve it, and when it is lost, wait again. */
public final class WorkerNode {
  private static final Logger LOG = LoggerFactory.getLogger(WorkerNode.class);
  private static final Duration RETRY_DELAY = Duration.ofMillis(500);
  private static final int CONNECT_TIMEOUT_MILLIS = 10_000;

  private final WorkerSettings settings;
  private final Cancellation stop;
  private String lastWarning = "";

  private WorkerNode(WorkerSettings settings, Cancellation stop) {
    this.settings = settings;
    this.stop = stop;
  }

  /** Serves until {@code stop} is cancelled. Throws if the coordinator can never be joined. */
  public static void run(WorkerSettings settings, Cancellation stop) {
    try {
      new WorkerNode(settings, stop).serve();
    } catch (SortException e) {
      if (e.kind() != SortException.Kind.CANCELLED) {
        throw e;
      }
    }
  }

  private void serve() {
    IdleHeapShrinker memory = new IdleHeapShrinker();
    while (true) {
      try (WorkerSession session = new WorkerSession(settings, awaitCoordinator())) {
        while (!stop.await(session.ended(), IdleHeapShrinker.PERIOD)) {
          session.reportActivityTo(memory);
        }
        warnOnce(stop.await(session.ended()));
      }
    }
  }

  private InetSocketAddress awaitCoordinator() {
    while (true) {
      try {
        InetSocketAddress address = settings.coordinator();
        checkReachableFrom(address.getAddress());
        probe(address);
        return address;
      } catch (IOException e) {
        if (Tls.isWrongCertificate(e)) {
          throw SortException.usage(
              "the coordinator at "
                  + settings.join()
                  + " has another certificate"
                  + "\nGive this worker a copy of the coordinator's --credentials.");
        }
        boolean plain = e instanceof SSLException;
        warnOnce(SortException.reason(e) + (plain ? " (is it another port, or --insecure?)" : ""));
      } catch (SortException e) {
        if (e.kind() != SortException.Kind.CLUSTER) {
          throw e;
        }
        warnOnce(e.getMessage());
      }
      stop.sleep(RETRY_DELAY);
    }
  }

  private void checkReachableFrom(InetAddress coordinator) {
    if (!coordinator.isLoopbackAddress()
        && Endpoint.resolve(settings.endpoint().host()).isLoopbackAddress()) {
      throw SortException.usage(
          "to join "
              + settings.join()
              + ", give --host an address at which other nodes can reach this one");
    }
  }

  /** Akka would only stay silent where a connection of our own tells what is wrong. */
  private void probe(InetSocketAddress address) throws IOException {
    Credentials credentials = settings.endpoint().credentials();
    try (Socket socket =
        credentials == null
            ? new Socket()
            : Tls.context(credentials).getSocketFactory().createSocket()) {
      socket.setSoTimeout(CONNECT_TIMEOUT_MILLIS);
      socket.connect(address, CONNECT_TIMEOUT_MILLIS);
      if (socket instanceof SSLSocket secure) {
        secure.setSSLParameters(Tls.nodeParameters());
        secure.startHandshake();
      }
    }
  }

  private void warnOnce(String problem) {
    if (!problem.equals(lastWarning)) {
      LOG.warn("Waiting for {}: {}", settings.join(), problem);
    }
    lastWarning = problem;
  }
}
