package dev.shardsort.options;

/**
 * A curve that passes through every cell of a grid, and so puts points in an order in which near
 * ones tend to stay near.
 */
public enum Curve {
  HILBERT,
  Z
}
