package org.isupgw.console.reload;

import java.util.concurrent.Semaphore;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns SIGHUP into a reload. Signals that come during a start or a reload count as one more. */
public final class Hangups {
  private final Semaphore signals = new Semaphore(0);

  private boolean ignored;

  private Hangups() {}

  /** From now on SIGHUP no longer ends the process. It may be called before the log is set up. */
  public static Hangups listen() {
    Hangups hangups = new Hangups();
    hangups.ignored = !Signals.on("HUP", hangups.signals::release);
    return hangups;
  }

  /** Reloads for each signal, in a thread of its own. */
  public void serve(Reloader reloader) {
    if (ignored) {
      log().warn("This process ignores SIGHUP, as under nohup; reload by the console or the API");
    }
    Thread thread = new Thread(() -> run(reloader), "reload");
    thread.setDaemon(true);
    thread.start();
  }

  private static Logger log() {
    return LoggerFactory.getLogger(Hangups.class);
  }

  private void run(Reloader reloader) {
    while (true) {
      signals.acquireUninterruptibly();
      signals.drainPermits();
      try {
        reloader.reload();
      } catch (RuntimeException e) {
        log().error("The reload failed", e);
      }
    }
  }
}
