package org.isupgw.console.reload;

import java.util.function.Consumer;
import org.isupgw.config.Config;
import org.isupgw.console.monitor.Alarms;
import org.isupgw.console.monitor.Severity;

/** Joins a {@link Reloader} to the running gateway. */
public final class Reloading {
  private static final String REFUSED = "reload-refused";
  private static final String RESTART = "restart-needed";
  private static final String SOURCE = "configuration";

  private Reloading() {}

  /** {@code apply} puts a configuration in force. */
  public static Reloader of(Config started, Consumer<Config> apply, Alarms alarms) {
    return new Reloader(started, apply, report -> alarm(alarms, report));
  }

  /** A refused file says nothing about the restart, so that alarm stays as it is. */
  static void alarm(Alarms alarms, Report report) {
    if (!report.valid()) {
      String text = "The file was refused, and a restart would fail. " + report.errors().get(0);
      alarms.raise(REFUSED, Severity.MAJOR, SOURCE, text);
      return;
    }
    alarms.clear(REFUSED);
    if (report.restartNeeded().isEmpty()) {
      alarms.clear(RESTART);
    } else {
      String text = "A restart is needed for " + String.join("; ", report.restartNeeded());
      alarms.raise(RESTART, Severity.MINOR, SOURCE, text);
    }
  }
}
