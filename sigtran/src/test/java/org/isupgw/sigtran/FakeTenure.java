package org.isupgw.sigtran;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** A tenure that is as certain as the test says, and keeps what it is told. */
final class FakeTenure implements Tenure {
  final List<Long> provenMillis = new CopyOnWriteArrayList<>();
  final List<String> overriddenOn = new CopyOnWriteArrayList<>();
  volatile boolean certain = true;

  @Override
  public boolean isCertain() {
    return certain;
  }

  @Override
  public void proven(long nanos) {
    provenMillis.add(nanos / 1_000_000);
  }

  @Override
  public void overridden(String link) {
    overriddenOn.add(link);
  }
}
