package org.isupgw.gateway.pair;

import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import org.isupgw.call.core.SavedForms;
import org.isupgw.console.pair.PairStatus;
import org.isupgw.console.pair.PairStatus.PairRole;
import org.isupgw.db.pair.Lease;

/** Puts what a member knows into words: its report to the other, and its status. For any thread. */
final class Standing {
  private final Site site;
  private final Duties duties;
  private final String version;
  private final String process = UUID.randomUUID().toString();
  private final AtomicInteger reports = new AtomicInteger();

  Standing(Site site, Duties duties, String version) {
    this.site = site;
    this.duties = duties;
    this.version = version;
  }

  Report report(Post post, PairRole role, long asks) {
    Optional<Standby> standby = as(Standby.class, post);
    return new Report(
        site.member(),
        process,
        reports.incrementAndGet(),
        version,
        role,
        post.unfit().orElse(null),
        standby.map(Standby::lagMs).orElse(0L),
        standby.map(Standby::calls).orElse(0),
        SavedForms.oldest(),
        SavedForms.newest(),
        as(Active.class, post).map(active -> active.mirror().version()).orElse(0),
        duties.fingerprint(),
        asks);
  }

  PairStatus status(Post post, Liaison liaison, Optional<String> addressProblem) {
    Liaison.View view = liaison.view();
    Optional<Report> other = view.other().filter(any -> view.present());
    Optional<Standby> own = as(Standby.class, post);
    Optional<Report> standby = other.filter(it -> it.role() == PairRole.STANDBY);
    Optional<String> namesake =
        Optional.of("Two gateways run as member " + site.member() + "; change pair.member in one.")
            .filter(any -> liaison.hasNamesake());
    return new PairStatus(
        site.member(),
        post.role(),
        epoch(post, view),
        view.other().map(it -> other(it, view.present())).orElse(null),
        unprotected(post, liaison).map(Standing::sentence).orElse(null),
        other.flatMap(it -> lagMs(own, it)).orElse(null),
        own.map(Standby::calls).or(() -> standby.map(Report::savedCalls)).orElse(0),
        other.map(it -> it.differences(duties.fingerprint())).orElse(List.of()),
        namesake.or(post::problem).or(() -> addressProblem.map(Standing::sentence)).orElse(null),
        view.lease().flatMap(Standing::switchover).orElse(null));
  }

  /** Why the members could not change roles now, as a clause. */
  static Optional<String> unprotected(Post post, Liaison liaison) {
    Optional<String> failure = liaison.failure();
    if (failure.isPresent()) {
      return failure.map(why -> "the database is out of reach (" + why + ")");
    }
    Liaison.View view = liaison.view();
    if (view.other().isEmpty()) {
      return Optional.of("the other member has not been seen");
    }
    Report other = view.other().get();
    if (!view.present()) {
      return Optional.of("member " + other.member() + " is stopped, or cannot reach the database");
    }
    if (Versions.common(other).isEmpty()) {
      return Optional.of(
          "the releases of the members have no version of the saved calls in common");
    }
    if (post.role() == PairRole.TAKING_OVER || other.role() == PairRole.TAKING_OVER) {
      return Optional.of("a takeover is under way");
    }
    if (post.role() == other.role()) {
      return Optional.of("the members are changing roles");
    }
    return post.unfit().or(() -> Optional.ofNullable(other.unfit()));
  }

  static long epoch(Post post, Liaison.View view) {
    return as(Active.class, post)
        .map(active -> active.mirror().title().epoch())
        .or(() -> view.lease().map(Lease::epoch))
        .orElse(0L);
  }

  static String sentence(String clause) {
    String stop = clause.endsWith(".") ? "" : ".";
    return Character.toUpperCase(clause.charAt(0)) + clause.substring(1) + stop;
  }

  /** There is none unless one member is active and the other stands by. */
  private static Optional<Long> lagMs(Optional<Standby> own, Report other) {
    return own.isPresent()
        ? own.map(Standby::lagMs).filter(any -> other.role() == PairRole.ACTIVE)
        : Optional.of(other.lagMs()).filter(any -> other.role() == PairRole.STANDBY);
  }

  private static PairStatus.Other other(Report report, boolean present) {
    return new PairStatus.Other(
        report.member(), present ? report.role() : PairRole.ABSENT, report.version());
  }

  private static Optional<PairStatus.Switchover> switchover(Lease lease) {
    return Optional.ofNullable(lease.takeover())
        .map(
            last ->
                new PairStatus.Switchover(
                    Instant.ofEpochMilli(last.time().toEpochMilli()).toString(),
                    last.from(),
                    Objects.requireNonNull(lease.owner()),
                    last.planned(),
                    last.gapMs()));
  }

  private static <T extends Post> Optional<T> as(Class<T> role, Post post) {
    return Optional.of(post).filter(role::isInstance).map(role::cast);
  }
}
