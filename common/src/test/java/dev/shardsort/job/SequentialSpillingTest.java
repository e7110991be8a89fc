package dev.shardsort.job;

import dev.shardsort.testing.SpillingContract;

class SequentialSpillingTest extends SpillingContract {
  @Override
  protected StepDriver driver() {
    return ThreadDriver.SEQUENTIAL;
  }
}
