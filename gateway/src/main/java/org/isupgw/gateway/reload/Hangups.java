package org.isupgw.gateway.reload;

import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.concurrent.Semaphore;
import org.isupgw.gateway.http.AuditLog;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns SIGHUP into a reload. Signals that come during a start or a reload count as one more. */
public final class Hangups {
  private static final Logger LOG = LoggerFactory.getLogger(Hangups.class);

  private final Semaphore signals = new Semaphore(0);

  private Hangups() {}

  /** From now on SIGHUP no longer ends the process. */
  public static Hangups listen() {
    Hangups hangups = new Hangups();
    try {
      if (!handle(hangups.signals::release)) {
        LOG.warn("This process ignores SIGHUP, as under nohup; reload by the console or the API");
      }
    } catch (ReflectiveOperationException e) {
      LOG.warn("This system has no SIGHUP; reload by the console or the API");
      LOG.debug("The handler for SIGHUP was refused", e);
    }
    return hangups;
  }

  /** Reloads for each signal, in a thread of its own. */
  public void serve(Reloader reloader, AuditLog audit) {
    Thread thread = new Thread(() -> run(reloader, audit), "reload");
    thread.setDaemon(true);
    thread.start();
  }

  private void run(Reloader reloader, AuditLog audit) {
    while (true) {
      signals.acquireUninterruptibly();
      signals.drainPermits();
      String outcome;
      try {
        outcome = reloader.reload().summary();
      } catch (RuntimeException e) {
        LOG.error("The reload failed", e);
        outcome = "failed";
      }
      audit.add("SIGHUP", "reload the configuration", outcome);
    }
  }

  /** The JDK's only API for signals is in jdk.unsupported, and javac warns of any direct use. */
  private static boolean handle(Runnable action) throws ReflectiveOperationException {
    Class<?> signal = Class.forName("sun.misc.Signal");
    Class<?> handler = Class.forName("sun.misc.SignalHandler");
    var run =
        MethodHandles.publicLookup()
            .findVirtual(Runnable.class, "run", MethodType.methodType(void.class))
            .bindTo(action);
    Object former =
        signal
            .getMethod("handle", signal, handler)
            .invoke(
                null,
                signal.getConstructor(String.class).newInstance("HUP"),
                MethodHandleProxies.asInterfaceInstance(
                    handler, MethodHandles.dropArguments(run, 0, signal)));
    return !handler.getField("SIG_IGN").get(null).equals(former);
  }
}
