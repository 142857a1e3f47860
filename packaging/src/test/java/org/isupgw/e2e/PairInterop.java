package org.isupgw.e2e;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/** A pair under a light load, once through each kind of fault. It needs root, or sudo. */
class PairInterop {
  @Test
  void answeredCallsAreKeptAndBilledOnce(@TempDir(cleanup = CleanupMode.ON_SUCCESS) Path folder)
      throws Exception {
    Lan.isolate(folder, PairTrial.class, PairTrial.Form.SHORT.name());
  }
}
