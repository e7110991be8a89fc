package dev.shardsort.job;

import dev.shardsort.testing.Rotation;
import dev.shardsort.testing.SpillingContract;

@Rotation(1)
class SequentialSpillingTest extends SpillingContract {
  @Override
  protected StepDriver driver() {
    return ThreadDriver.SEQUENTIAL;
  }
}
