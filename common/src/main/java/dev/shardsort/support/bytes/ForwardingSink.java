package dev.shardsort.support.bytes;

/** A sink that passes every call on. A subclass adds to some. */
public abstract class ForwardingSink implements ByteSink {
  private final ByteSink sink;

  protected ForwardingSink(ByteSink sink) {
    this.sink = sink;
  }

  @Override
  public void write(byte[] bytes, int offset, int length) {
    sink.write(bytes, offset, length);
  }

  @Override
  public void finish() {
    sink.finish();
  }

  @Override
  public void close() {
    sink.close();
  }
}
