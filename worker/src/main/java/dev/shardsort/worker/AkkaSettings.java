package dev.shardsort.worker;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import org.slf4j.LoggerFactory;

/** Akka's configuration. It ignores the host program's {@code application.conf}. */
public final class AkkaSettings {
  private AkkaSettings() {}

  /** For the actors of one process. */
  public static Config local() {
    // Akka would start SLF4J from two threads at once, which makes it print a warning.
    LoggerFactory.getILoggerFactory();
    ClassLoader loader = AkkaSettings.class.getClassLoader();
    return ConfigFactory.parseResources(loader, "dev/shardsort/worker/local.conf")
        .withFallback(ConfigFactory.parseResources(loader, "reference.conf"))
        .resolve();
  }
}
