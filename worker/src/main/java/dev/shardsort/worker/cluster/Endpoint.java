package dev.shardsort.worker.cluster;

import akka.actor.setup.ActorSystemSetup;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import akka.remote.artery.tcp.SSLEngineProvider;
import akka.remote.artery.tcp.SSLEngineProviderSetup;
import dev.shardsort.SortException;
import dev.shardsort.support.concurrent.TimeoutClock;
import dev.shardsort.worker.AkkaSettings;
import dev.shardsort.worker.data.DataClient;
import dev.shardsort.worker.data.DataServer;
import dev.shardsort.worker.data.DataService;
import dev.shardsort.worker.security.Credentials;
import dev.shardsort.worker.security.Tls;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLSession;
import org.jspecify.annotations.Nullable;

/**
 * Where a node listens, and whom it lets in.
 *
 * @param port 0 for any free one
 * @param dataPort the same, for data connections
 * @param credentials none for plain TCP, which lets anybody in
 */
public record Endpoint(String host, int port, int dataPort, @Nullable Credentials credentials) {
  /** The default host: nothing but this machine can connect. */
  public static final String LOOPBACK = "127.0.0.1";

  public Endpoint(String host, int port, @Nullable Credentials credentials) {
    this(host, port, 0, credentials);
  }

  /** The address of a host. */
  public static InetAddress resolve(String host) {
    try {
      return InetAddress.getByName(host);
    } catch (UnknownHostException e) {
      throw new SortException(SortException.Kind.CLUSTER, "unknown host " + host, e);
    }
  }

  /** An address as it stands in a node's name. Akka compares the text, so names would not do. */
  public static String format(InetAddress address) {
    String text = address.getHostAddress();
    return text.contains(":") ? "[" + text + "]" : text;
  }

  /** Starts an actor system that listens here. */
  public <T> ActorSystem<T> start(Behavior<T> guardian, String role) {
    InetAddress bound = resolve(host);
    checkFree(bound);
    Map<String, Object> node =
        Map.of(
            "akka.cluster.roles",
            List.of(role),
            "akka.remote.artery.transport",
            credentials == null ? "tcp" : "tls-tcp",
            "akka.remote.artery.canonical.hostname",
            format(advertised(bound)),
            "akka.remote.artery.canonical.port",
            port,
            "akka.remote.artery.bind.hostname",
            format(bound),
            "akka.remote.artery.bind.bind-timeout",
            "60 s");
    ActorSystemSetup setup = ActorSystemSetup.create(AkkaSettings.cluster(node));
    if (credentials != null) {
      Engines engines = new Engines(Tls.context(credentials));
      setup = setup.withSetup(SSLEngineProviderSetup.create(system -> engines));
    }
    return ActorSystem.create(guardian, AkkaSettings.SYSTEM_NAME, setup);
  }

  /** Starts serving data connections here. */
  public DataServer serveData(Function<String, DataService> services) {
    return new DataServer(new InetSocketAddress(resolve(host), dataPort), tls(), services);
  }

  public DataClient dataClient() {
    return new DataClient(tls(), TimeoutClock.PROCESS);
  }

  private @Nullable SSLContext tls() {
    return credentials == null ? null : Tls.context(credentials);
  }

  /** Other nodes cannot dial a wildcard, so they are given the address of this machine's name. */
  private static InetAddress advertised(InetAddress bound) {
    try {
      return bound.isAnyLocalAddress() ? InetAddress.getLocalHost() : bound;
    } catch (UnknownHostException e) {
      throw SortException.usage("this machine's name has no address; give one with --host");
    }
  }

  /** Akka would report the same, buried in a stack of exceptions. */
  private void checkFree(InetAddress address) {
    try {
      new ServerSocket(port, 1, address).close();
    } catch (IOException e) {
      throw SortException.io(SortException.Kind.USAGE, "cannot listen on " + host + ":" + port, e);
    }
  }

  /** The trust manager has done all checking by the time that a session exists. */
  private record Engines(SSLContext context) implements SSLEngineProvider {
    @Override
    public SSLEngine createServerSSLEngine(String hostname, int port) {
      return Tls.engine(context, /* client= */ false, Tls.nodeParameters());
    }

    @Override
    public SSLEngine createClientSSLEngine(String hostname, int port) {
      return Tls.engine(context, /* client= */ true, Tls.nodeParameters());
    }

    @Override
    public scala.Option<Throwable> verifyClientSession(String hostname, SSLSession session) {
      return scala.Option.empty();
    }

    @Override
    public scala.Option<Throwable> verifyServerSession(String hostname, SSLSession session) {
      return scala.Option.empty();
    }
  }
}
