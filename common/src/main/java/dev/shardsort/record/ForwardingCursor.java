package dev.shardsort.record;

/** A cursor that shows another's records. A subclass says which. */
public abstract class ForwardingCursor implements RecordCursor {
  protected final RecordCursor sorted;

  protected ForwardingCursor(RecordCursor sorted) {
    this.sorted = sorted;
  }

  @Override
  public SortedRecord record() {
    return sorted.record();
  }

  @Override
  public boolean startsKey() {
    return sorted.startsKey();
  }
}
