package dev.shardsort.job;

import dev.shardsort.testing.FaultyDisk;
import dev.shardsort.testing.Rotation;
import dev.shardsort.testing.SpillingContract;
import java.io.IOException;
import org.junit.jupiter.api.Test;

@Rotation(2)
class ThreadsSpillingTest extends SpillingContract {
  @Override
  protected StepDriver driver() {
    return ThreadDriver.THREADS;
  }

  @Test
  void anyStorageFaultEndsTheJobWithNothingLost() throws IOException {
    FaultyDisk.failEachOperationInTurn(directory, driver(), 7);
  }
}
