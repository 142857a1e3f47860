package org.isupgw.gateway.pair;

import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Supplier;
import org.isupgw.console.pair.PairStatus.PairRole;
import org.isupgw.db.PairDatabase;
import org.isupgw.db.pair.Lease;
import org.isupgw.db.pair.MemberRows;
import org.isupgw.db.pair.PairConnection;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The thread that exchanges reports with the other member, and keeps house for the active one. */
final class Liaison {
  private static final Logger LOG = LoggerFactory.getLogger(Liaison.class);
  private static final Duration EVERY = Duration.ofMillis(200);
  private static final int ROUNDS_PER_SWEEP = 5;

  /** Its own reports may go astray once, when a process follows another. */
  private static final Duration NAMESAKE = Duration.ofSeconds(5);

  /**
   * What the database said last.
   *
   * @param other the other member's last report, however old
   * @param present whether that is recent, and no farewell
   */
  record View(Optional<Lease> lease, Optional<Report> other, boolean present) {
    static final View NONE = new View(Optional.empty(), Optional.empty(), false);
  }

  private final Site site;
  private final Duties duties;
  private final Supplier<Post> post;
  private final Supplier<Report> own;
  private final PairConnection connection;
  private volatile View view = View.NONE;
  private volatile Optional<String> failure = Optional.of("it has not answered yet");
  private volatile boolean namesake;
  private long overwritten = System.nanoTime() - NAMESAKE.toNanos();
  private long rounds;

  /** What the database had when it came back, which says nothing of the time since. */
  private Optional<Report> outdated = Optional.empty();

  Liaison(Site site, Duties duties, Supplier<Post> post, Supplier<Report> own) {
    this.site = site;
    this.duties = duties;
    this.post = post;
    this.own = own;
    connection = site.connection(PairConnection.Commits.HASTY);
  }

  View view() {
    return view;
  }

  /** The other member, if it is there. */
  Optional<Report> other() {
    View now = view;
    return now.other().filter(any -> now.present());
  }

  /** Why the database is out of reach. */
  Optional<String> failure() {
    return failure;
  }

  /** Whether another process reports under this member's name. */
  boolean hasNamesake() {
    return namesake;
  }

  /** Ends after the report that says that this member is absent. */
  void run() {
    try (connection) {
      Report report;
      do {
        report = own.get();
        round(report);
        Waits.pause(report.role() == PairRole.ABSENT ? Duration.ZERO : EVERY);
      } while (report.role() != PairRole.ABSENT);
    }
  }

  private void round(Report report) {
    try {
      exchange(report);
      failure = Optional.empty();
      if (post.get() instanceof Active active) {
        keepHouse(active);
      } else if (site.records().status().backlog() > 0) {
        var unused = site.records().awaitLoaded(Duration.ZERO);
      }
    } catch (IOException | RuntimeException e) {
      LOG.debug("The members cannot exchange their reports", e);
      failure = Optional.of(PairDatabase.describe(e));
      view = new View(view.lease(), view.other(), false);
    }
  }

  private void exchange(Report report) throws IOException {
    Optional<Report> other = Optional.empty();
    boolean present = false;
    for (MemberRows.Said said : connection.members().exchange(site.member(), report.write())) {
      Optional<Report> read = Report.read(said.report());
      if (said.member().equals(site.member())) {
        checkName(read.filter(last -> !last.process().equals(report.process())).isPresent());
      } else if (other.isEmpty()) {
        other = read;
        present =
            said.age().compareTo(site.patience()) < 0
                && read.filter(it -> it.role() != PairRole.ABSENT).isPresent();
      }
    }
    outdated = failure.isPresent() ? other : outdated;
    view =
        new View(
            Optional.of(connection.leases().read()), other, present && !other.equals(outdated));
  }

  private void checkName(boolean foreign) {
    boolean lately = Waits.since(overwritten).compareTo(NAMESAKE) < 0;
    namesake = lately && (foreign || namesake);
    overwritten = foreign ? System.nanoTime() : overwritten;
  }

  private void keepHouse(Active active) throws IOException {
    Mirror mirror = active.mirror();
    if (active.hasSettled() && view.lease().filter(lease -> lease.unsettled() > 0).isPresent()) {
      connection.leases().settle(mirror.title().term());
    }
    // A member that is away may return with the release that it had.
    mirror.writeVersion(Versions.forOther(view.other()));
    if (++rounds % ROUNDS_PER_SWEEP == 0 && mirror.isCurrent()) {
      connection.calls().sweep(mirror.title().nowMs());
      for (String stray : connection.calls().takeStrays()) {
        SavedText.call("of the other member", stray).ifPresent(duties::clear);
      }
    }
  }
}
