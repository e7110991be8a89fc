package dev.shardsort.worker;

import akka.actor.BootstrapSetup;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.io.IOException;
import java.net.URL;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.slf4j.LoggerFactory;

/** Akka's configuration. It ignores the host program's {@code application.conf}. */
public final class AkkaSettings {
  /** The name of every actor system, and so part of every node's address. */
  public static final String SYSTEM_NAME = "shardsort";

  private static final ClassLoader LOADER = AkkaSettings.class.getClassLoader();

  private AkkaSettings() {}

  /** For the actors of one process. */
  public static BootstrapSetup local() {
    return setup(new WithoutClusterDefaults(), resource("local.conf"));
  }

  /** For a cluster node; {@code node} gives its addresses, role and transport. */
  public static BootstrapSetup cluster(Map<String, ?> node) {
    Config shared = resource("cluster.conf").withFallback(resource("local.conf"));
    return setup(LOADER, ConfigFactory.parseMap(node).withFallback(shared));
  }

  private static BootstrapSetup setup(ClassLoader loader, Config own) {
    // Akka would start SLF4J from two threads at once, which makes it print a warning.
    LoggerFactory.getILoggerFactory();
    Config all = own.withFallback(ConfigFactory.defaultReference(loader)).resolve();
    return BootstrapSetup.create(Optional.of(loader), Optional.of(all), Optional.empty());
  }

  private static Config resource(String name) {
    return ConfigFactory.parseResources(LOADER, "dev/shardsort/worker/" + name);
  }

  /** Parsing the defaults of the cluster's modules would double the start of a local system. */
  private static final class WithoutClusterDefaults extends ClassLoader {
    private static final Pattern CLUSTER_MODULE =
        Pattern.compile("/(akka-(cluster|coord|distrib|pki|remote|stream)|ssl-config)[^/]*\\.jar!");

    WithoutClusterDefaults() {
      super(LOADER);
    }

    @Override
    public Enumeration<URL> getResources(String name) throws IOException {
      List<URL> found = Collections.list(super.getResources(name));
      found.removeIf(url -> CLUSTER_MODULE.matcher(url.toString()).find());
      return Collections.enumeration(found);
    }
  }
}
