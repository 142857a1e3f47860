package org.isupgw.media.control;

import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A timer of the call loop; starting it again replaces what it was set to. */
public final class Timer {
  private final ScheduledExecutorService loop;
  private @Nullable Future<?> pending;

  public Timer(ScheduledExecutorService loop) {
    this.loop = loop;
  }

  public void start(long millis, Runnable expiry) {
    stop();
    pending = loop.schedule(expiry, millis, TimeUnit.MILLISECONDS);
  }

  public void stop() {
    if (pending != null) {
      pending.cancel(false);
      pending = null;
    }
  }
}
