package dev.shardsort.worker.wire;

import akka.actor.Address;
import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorRefResolver;
import akka.actor.typed.ActorSystem;
import dev.shardsort.worker.AkkaSettings;

/**
 * A node's name, {@code host:port} or {@code host:port/incarnation}. Messages carry names and never
 * actor references, and any node's actors can be reached from its name.
 */
public final class NodeName {
  /**
   * The actor that takes {@link Message.Data}. The configuration gives this name the large lane.
   */
  public static final String TRANSPORT = "transport";

  /** The actor that takes {@link Message.Membership}. Other versions must find it by this name. */
  public static final String MEMBERSHIP = "presence";

  private NodeName() {}

  /** The name of the node at an address. */
  public static String of(Address address) {
    return address.getHost().orElseThrow() + ":" + address.getPort().orElseThrow();
  }

  public static Address address(String name) {
    String hostAndPort = name.split("/", 2)[0];
    int colon = hostAndPort.lastIndexOf(':');
    return new Address(
        "akka",
        AkkaSettings.SYSTEM_NAME,
        hostAndPort.substring(0, colon),
        Integer.parseInt(hostAndPort.substring(colon + 1)));
  }

  public static ActorRef<Message.Membership> membershipActor(ActorSystem<?> system, String name) {
    return ActorRefResolver.get(system).resolveActorRef(address(name) + "/user/" + MEMBERSHIP);
  }

  static ActorRef<Message.Data> transportActor(ActorSystem<?> system, String name) {
    return ActorRefResolver.get(system).resolveActorRef(address(name) + "/user/" + TRANSPORT);
  }
}
