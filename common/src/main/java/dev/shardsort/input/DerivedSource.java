package dev.shardsort.input;

import java.util.Optional;

/** A source that reads another, and so has its name and grows with it. */
public abstract class DerivedSource implements Source {
  protected final Source source;

  protected DerivedSource(Source source) {
    this.source = source;
  }

  @Override
  public final String name() {
    return source.name();
  }

  @Override
  public boolean hasGrown() {
    return source.hasGrown();
  }

  @Override
  public final Optional<String> warning() {
    return source.warning();
  }
}
