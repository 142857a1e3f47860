package org.isupgw.gateway.loop;

import java.util.concurrent.TimeUnit;
import org.isupgw.isup.circuit.Scheduler;
import org.slf4j.Logger;

/** Warnings that outside input can cause: a few in each period, then a count of the rest. */
public final class SparseLog {
  private static final int LINES = 10;
  private static final long PERIOD = TimeUnit.SECONDS.toNanos(10);

  private final Logger log;
  private final Scheduler clock;
  private long periodStart;
  private long inPeriod;

  public SparseLog(Logger log, Scheduler clock) {
    this.log = log;
    this.clock = clock;
    periodStart = clock.nanos();
  }

  public void warn(String format, Object... arguments) {
    long now = clock.nanos();
    if (now - periodStart >= PERIOD) {
      if (inPeriod > LINES) {
        log.warn("{} more such warnings were not logged", inPeriod - LINES);
      }
      periodStart = now;
      inPeriod = 0;
    }
    if (++inPeriod <= LINES) {
      log.warn(format, arguments);
    }
  }
}
