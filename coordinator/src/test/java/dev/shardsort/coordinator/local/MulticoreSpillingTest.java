package dev.shardsort.coordinator.local;

import dev.shardsort.job.StepDriver;
import dev.shardsort.testing.FaultyDisk;
import dev.shardsort.testing.Rotation;
import dev.shardsort.testing.SpillingContract;
import java.io.IOException;
import org.junit.jupiter.api.Test;

@Rotation(4)
class MulticoreSpillingTest extends SpillingContract {
  @Override
  protected StepDriver driver() {
    return MulticoreDriver.DRIVER;
  }

  @Test
  void anyStorageFaultEndsTheJobWithNothingLost() throws IOException {
    FaultyDisk.failEachOperationInTurn(directory, driver(), 7);
  }
}
