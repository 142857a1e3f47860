package org.isupgw.call;

import java.time.Duration;
import java.util.function.Supplier;
import org.isupgw.db.CallRecord;
import org.isupgw.runtime.Saved;
import org.isupgw.runtime.Timer;

/** Writes the interim records of an answered call, until it is stopped. */
final class Interims {
  private final transient Calls calls;
  private final transient Duration period;
  private final transient Supplier<CallRecord> soFar;
  @Saved private final Timer timer;

  /** They fall due at whole periods after the answer, which was that long ago. */
  Interims(Calls calls, Duration period, Duration sinceAnswer, Supplier<CallRecord> soFar) {
    this.calls = calls;
    this.period = period;
    this.soFar = soFar;
    timer = new Timer(calls.scheduler());
    timer.start(period.minusMillis(sinceAnswer.toMillis() % period.toMillis()), this::write);
  }

  void stop() {
    timer.stop();
  }

  private void write() {
    timer.start(period, this::write);
    calls.records().appendInterim(soFar.get());
  }
}
