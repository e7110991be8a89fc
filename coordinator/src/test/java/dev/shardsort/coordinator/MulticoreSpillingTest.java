package dev.shardsort.coordinator;

import dev.shardsort.job.Driver;
import dev.shardsort.testing.FaultyDisk;
import dev.shardsort.testing.SpillingContract;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class MulticoreSpillingTest extends SpillingContract {
  @Override
  protected Driver driver() {
    return new MulticoreDriver();
  }

  @Test
  void anyStorageFaultEndsTheJobWithNothingLost() throws IOException {
    FaultyDisk.failEachOperationInTurn(directory, driver(), 7);
  }
}
