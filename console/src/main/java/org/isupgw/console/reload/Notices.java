package org.isupgw.console.reload;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.isupgw.console.access.AuditLog;
import org.isupgw.console.monitor.Alarms;
import org.isupgw.console.monitor.Severity;
import org.isupgw.console.reload.VersionFiles.Hold;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/** Tells the log, the alarms and the audit log what has become of the configuration. */
record Notices(Alarms alarms, AuditLog audit) {
  static final String SOURCE = "configuration";

  private static final Logger LOG = LoggerFactory.getLogger(Reloader.class);
  private static final String REFUSED = "reload-refused";
  private static final String FAILED = "reload-failed";
  private static final String RESTART = "restart-needed";
  private static final String ROLLED_BACK = "rolled-back";
  private static final String ROLLBACK_LOST = "rollback-lost";
  private static final int MOST_LOG_LINES = 100;
  private static final int MOST_AUDIT_LINES = 20;

  /** A request's audit entry is made with its answer. */
  void of(Report report, String user, Version.How how) {
    String word = how == Version.How.ROLLBACK ? "Rollback" : "Reload";
    log(Level.ERROR, "", report.errors());
    log(Level.WARN, "", report.warnings());
    if (report.outcome() != Report.Outcome.FAILED) {
      log(Level.INFO, word + ": ", report.changes().stream().filter(it -> !it.restart()).toList());
      log(Level.WARN, word + ": a restart is needed for ", report.restartNeeded());
    }
    switch (report.outcome()) {
      case APPLIED, PREVIEW -> LOG.info("{} {}", word, report.summary());
      case PARTIAL -> LOG.warn("{} {}", word, report.summary());
      case REFUSED -> LOG.error("{} {}; nothing has changed", word, report.summary());
      case FAILED -> LOG.error("{} {}", word, report.summary());
    }
    alarm(report, how);
    if (how == Version.How.SIGHUP || how == Version.How.COMMAND) {
      audit.add(user, "reload the configuration", report.summary(), account(report));
    }
  }

  /** A refused file says nothing about the restart, so that alarm stays as it is. */
  private void alarm(Report report, Version.How how) {
    if (report.outcome() == Report.Outcome.FAILED) {
      alarms.raise(FAILED, Severity.MAJOR, SOURCE, "A reload " + report.summary() + ".");
    } else if (how == Version.How.ROLLBACK) {
      // The other alarms are about the file, which is as it was.
      if (report.applied()) {
        alarms.clear(FAILED);
      }
    } else if (report.outcome() == Report.Outcome.REFUSED) {
      String text = "The file was refused, and a restart may fail. " + report.errors().get(0);
      alarms.raise(REFUSED, Severity.MAJOR, SOURCE, text);
    } else {
      List.of(REFUSED, FAILED).forEach(alarms::clear);
      if (report.applied()) {
        alarms.clear(RESTART);
      } else {
        String keys = String.join("; ", report.restartNeeded());
        String text = "A restart is needed for " + keys + ". All other changes are in force.";
        alarms.raise(RESTART, Severity.MINOR, SOURCE, text);
      }
    }
  }

  /** A start is worth an entry only if it has changed something. */
  void ofStart(Version version) {
    if (version.changeCount() > 0) {
      log(Level.INFO, "Since the last run: ", version.changes());
      String summary =
          "version %d has %s"
              .formatted(version.version(), Report.count(version.changeCount(), "change"));
      AuditLog.Account account = account(summary, version.changes(), version.changeCount());
      audit.add(version.user(), "start with another configuration", summary, account);
    }
  }

  void ofHold(Optional<Hold> hold) {
    alarms.clear(ROLLBACK_LOST);
    if (hold.isEmpty()) {
      alarms.clear(ROLLED_BACK);
    } else {
      String text =
          "Version %d runs in place of the file, after a rollback. Mend the file and its tables:"
              + " once any of them changes, a SIGHUP or a restart applies all that they say.";
      alarms.raise(ROLLED_BACK, Severity.MINOR, SOURCE, text.formatted(hold.get().version()));
    }
  }

  void ofLostHold(String text) {
    alarms.raise(ROLLBACK_LOST, Severity.MAJOR, SOURCE, text);
  }

  static AuditLog.Account account(Report report) {
    return account(report.summary(), report.changes(), report.changeCount());
  }

  private static AuditLog.Account account(String summary, List<Change> changes, long count) {
    List<String> lines = new ArrayList<>();
    changes.stream()
        .limit(MOST_AUDIT_LINES)
        .forEach(it -> lines.add((it.restart() ? "needs a restart: " : "") + it));
    if (count > lines.size()) {
      lines.add("and " + (count - lines.size()) + " more");
    }
    return new AuditLog.Account(summary, lines);
  }

  private static void log(Level level, String start, List<?> lines) {
    lines.stream().limit(MOST_LOG_LINES).forEach(it -> LOG.atLevel(level).log("{}{}", start, it));
  }
}
