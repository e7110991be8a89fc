package dev.shardsort.worker.cluster;

import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.worker.data.FolderAccess;
import dev.shardsort.worker.wire.Rpc;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Asks the coordinator which worker has a folder. It waits while none has: the coordinator ends the
 * job if that lasts.
 */
final class FolderLocator implements FolderAccess.Locator {
  private static final Duration POLL = Duration.ofMillis(500);

  private final Peers peers;
  private final Map<String, String> nodes = new ConcurrentHashMap<>();

  FolderLocator(Peers peers) {
    this.peers = peers;
  }

  @Override
  public String await(String folder, boolean afresh, Cancellation cancellation) {
    String node = afresh ? null : nodes.get(folder);
    while (node == null) {
      node =
          peers
              .askCoordinator(new Rpc.LocateFolder(folder), Rpc.FolderPlace.class, cancellation)
              .node();
      cancellation.sleep(node == null ? POLL : Duration.ZERO);
    }
    nodes.put(folder, node);
    return node;
  }
}
