package dev.shardsort.worker;

import static java.nio.charset.StandardCharsets.UTF_8;

import akka.actor.BootstrapSetup;
import akka.actor.typed.Props;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigParseOptions;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URL;
import java.util.Collections;
import java.util.Enumeration;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.slf4j.LoggerFactory;

/** Akka's configuration. It ignores the host program's {@code application.conf}. */
public final class AkkaSettings {
  /** The name of every actor system, and so part of every node's address. */
  public static final String SYSTEM_NAME = "shardsort";

  private static final ClassLoader LOADER = AkkaSettings.class.getClassLoader();

  private static final Pattern CLUSTER_MODULE =
      Pattern.compile("/(akka-(cluster|coord|distrib|pki|remote|stream)|ssl-config)[^/]*\\.jar!");

  private AkkaSettings() {}

  /** For actors whose delay would make a node look dead. */
  public static Props heartbeatThreads() {
    return Props.empty().withDispatcherFromConfig("heartbeat-dispatcher");
  }

  /** For the actors of one process. */
  public static BootstrapSetup local() {
    return setup(new WithoutResources(), resource("local.conf").withFallback(localDefaults()));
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

  /**
   * The defaults of Akka's two local modules, without their comments. Parsing those, or the
   * defaults of the cluster's modules, would take as long as all the rest of a local system's
   * start.
   */
  private static Config localDefaults() {
    ConfigParseOptions parsing = ConfigParseOptions.defaults().setClassLoader(LOADER);
    Config defaults = ConfigFactory.empty();
    try {
      for (URL url : Collections.list(LOADER.getResources("reference.conf"))) {
        if (!CLUSTER_MODULE.matcher(url.toString()).find()) {
          defaults =
              defaults.withFallback(ConfigFactory.parseString(withoutComments(url), parsing));
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return defaults;
  }

  private static String withoutComments(URL url) throws IOException {
    StringBuilder kept = new StringBuilder();
    try (InputStream in = url.openStream()) {
      for (String line : new String(in.readAllBytes(), UTF_8).split("\n", -1)) {
        String text = line.trim();
        if (!text.isEmpty() && text.charAt(0) != '#') {
          kept.append(text).append('\n');
        }
      }
    }
    return kept.toString();
  }

  /** Keeps Akka from parsing its defaults again, and from reading the manifest of every jar. */
  private static final class WithoutResources extends ClassLoader {
    WithoutResources() {
      super(LOADER);
    }

    @Override
    public Enumeration<URL> getResources(String name) {
      return Collections.emptyEnumeration();
    }
  }
}
