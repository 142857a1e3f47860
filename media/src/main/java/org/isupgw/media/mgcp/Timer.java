package org.isupgw.media.mgcp;

import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A timer of the call loop; starting it again replaces what it was set to. */
final class Timer {
  private final ScheduledExecutorService loop;
  private @Nullable Future<?> pending;

  Timer(ScheduledExecutorService loop) {
    this.loop = loop;
  }

  void start(long millis, Runnable expiry) {
    stop();
    pending = loop.schedule(expiry, millis, TimeUnit.MILLISECONDS);
  }

  void stop() {
    if (pending != null) {
      pending.cancel(false);
      pending = null;
    }
  }
}
