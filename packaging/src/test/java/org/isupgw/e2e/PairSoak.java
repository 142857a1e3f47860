package org.isupgw.e2e;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/** A pair under load through many kills and switchovers, and once through each other fault. */
class PairSoak {
  @Test
  void answeredCallsAreKeptAndBilledOnce(@TempDir(cleanup = CleanupMode.ON_SUCCESS) Path folder)
      throws Exception {
    Lan.isolate(folder, PairTrial.class, PairTrial.Form.FULL.name());
  }
}
