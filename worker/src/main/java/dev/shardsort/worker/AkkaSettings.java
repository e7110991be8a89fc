package dev.shardsort.worker;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
/** Akka's configuration. It ignores the host program's {@code application.conf}. */
public final class AkkaSettings {
  private AkkaSettings() {}

  /** For the actors of one process. */
  public static Config local() {
    ClassLoader loader = AkkaSettings.class.getClassLoader();
    return ConfigFactory.parseResources(loader, "dev/shardsort/worker/local.conf")
        .withFallback(ConfigFactory.parseResources(loader, "reference.conf"))
        .resolve();
  }
}
