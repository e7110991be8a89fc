package dev.shardsort.worker;

import dev.shardsort.SortException;

/** The fault lies with another node, which has denied a call or never answered it. */
public final class NodeFailure extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final String node;
  private final SortException reason;

  public NodeFailure(String node, SortException reason) {
    super(reason.getMessage(), reason);
    this.node = node;
    this.reason = reason;
  }

  public String node() {
    return node;
  }

  public SortException reason() {
    return reason;
  }
}
