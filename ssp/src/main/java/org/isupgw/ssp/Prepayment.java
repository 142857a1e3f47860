package org.isupgw.ssp;

import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.Optional;
import org.isupgw.call.Ending;
import org.isupgw.call.SavedControl;
import org.isupgw.call.Steering;
import org.isupgw.inap.dialogue.Invocation;
import org.isupgw.inap.ops.ApplyCharging;
import org.isupgw.inap.ops.ApplyChargingReport;
import org.isupgw.inap.ops.InapError;
import org.isupgw.inap.ops.LegId;
import org.isupgw.isup.CauseValue;
import org.isupgw.runtime.Saved;
import org.isupgw.runtime.Timeline;
import org.jspecify.annotations.Nullable;

/**
 * The periods that ApplyCharging grants a call, and their reports. Once the SCF has asked for a
 * limit, no callee is without one, whatever becomes of the dialogue.
 */
final class Prepayment {
  /** The call. */
  interface Subject {
    void release(Ending ending);

    /** Whether a tone would not spoil what its bearer carries. */
    boolean canHear();
  }

  private sealed interface State {}

  /** The SCF has asked for no limit, or has taken it back. */
  private record Unlimited() implements State {}

  /** The SCF has asked for a limit that we could not take. */
  private record Refused(String why) implements State {}

  /** The period begins with the next connection. */
  private record Granted(Grant grant) implements State {}

  private record Running(Grant grant, Instant until) implements State {}

  /** The end of the period is reported, and the SCF has the guard time to grant another. */
  private record Reported(Grant grant, Instant since) implements State {}

  /** The end of the connection is reported. The rest is for a next callee that gets no grant. */
  private record Left(Grant grant, Duration rest) implements State {}

  /**
   * One ApplyCharging.
   *
   * @param standing false if another may replace it: it is a rest, or its report is cancelled
   */
  private record Grant(
      ApplyCharging terms, @Nullable Instant tariffSwitch, boolean reports, boolean standing) {}

  private final transient Service service;
  private final transient Steering steering;
  private final transient Relationship scf;
  private final transient Subject call;
  private final transient Timeline timeline;
  @Saved private final PeriodTimer timer;

  /** A next process has no dialogue, so the timer's limit is all that it needs. */
  private transient State state = new Unlimited();

  private transient @Nullable Usage usage;
  private transient boolean hasCallee;
  private transient int grants;
  private transient Duration granted = Duration.ZERO;

  Prepayment(Service service, Steering steering, Relationship scf, Subject call) {
    this.service = service;
    this.steering = steering;
    this.scf = scf;
    this.call = call;
    timeline = steering.call().timeline();
    timer = new PeriodTimer(steering);
  }

  /** ApplyCharging. Time that has passed since the last period ended counts against this one. */
  void grant(Invocation invocation, ApplyCharging terms) {
    if ((state instanceof Granted waiting && waiting.grant().standing())
        || (state instanceof Running running && running.grant().standing())) {
      invocation.error(InapError.TASK_REFUSED);
      noteRefusal("a period has been granted already");
      return;
    }
    Instant now = timeline.now();
    Duration interval = terms.tariffSwitch();
    Grant grant = new Grant(terms, interval == null ? null : now.plus(interval), true, true);
    granted = granted.plus(terms.period());
    steering.note("grants", Integer.toString(++grants));
    steering.note("grantedMs", Long.toString(granted.toMillis()));
    service.ssp().grants.incrementAndGet();
    if (state instanceof Reported reported) {
      run(grant, reported.since());
    } else if (usage != null && hasCallee) {
      run(grant, now);
    } else {
      enter(new Granted(grant));
      if (usage != null) {
        // A Connect in the same message would end the resource, and the grant is then the callee's.
        timer.start(new SavedControl.Limit(now, Optional.empty()), () -> run(grant, now));
      }
    }
  }

  /** An ApplyCharging has had an error or a reject for its argument. */
  void refused(String why) {
    noteRefusal(why);
    if (state instanceof Unlimited || state instanceof Left) {
      enter(new Refused(service.name() + " sent an ApplyCharging that was refused: " + why));
      awaitLimit();
    }
  }

  /** Cancel (allRequests). A release is no request for a report, so it stays due. */
  void cancelReports() {
    if (state instanceof Granted waiting && waiting.grant().terms().releases()) {
      state = new Granted(silent(waiting.grant()));
    } else if (state instanceof Running running && running.grant().terms().releases()) {
      state = new Running(silent(running.grant()), running.until());
    } else if (!(state instanceof Refused)) {
      enter(new Unlimited());
    }
  }

  /** Why the call must not go on to a callee. */
  Optional<String> objection() {
    if (isEmergency()) {
      return Optional.empty();
    } else if (state instanceof Refused refused) {
      return Optional.of(refused.why());
    }
    return state instanceof Reported || (state instanceof Left left && left.rest().isZero())
        ? Optional.of(usedUp(service.name()))
        : Optional.empty();
  }

  /** Whether the dialogue is still needed, for a report or for a grant. */
  boolean needsScf() {
    return state instanceof Reported
        || (state instanceof Refused && !isEmergency())
        || (state instanceof Granted waiting && waiting.grant().reports())
        || (state instanceof Running running && running.grant().reports());
  }

  /** The dialogue is gone, so no further period can come. */
  void alone() {
    if (state instanceof Reported || (state instanceof Refused && hasCallee)) {
      cutOff(objection().orElse(""));
    }
  }

  /** A callee is being called. */
  void calling() {
    hasCallee = true;
    if (state instanceof Left left && !left.rest().isZero()) {
      Grant former = left.grant();
      ApplyCharging rest = former.terms().withPeriod(left.rest());
      enter(new Granted(new Grant(rest, former.tariffSwitch(), former.reports(), false)));
    }
    awaitLimit();
  }

  /** The callee has answered, or a resource has been connected. */
  void connected() {
    if (usage == null) {
      Instant now = timeline.now();
      usage = new Usage(now);
      if (state instanceof Granted waiting) {
        run(waiting.grant(), now);
      }
    }
  }

  /** A grant that has not begun is not the resource's, and one for a callee never is. */
  void resourceGone() {
    if (!hasCallee && state instanceof Granted) {
      usage = null;
      timer.stop();
    } else if (!hasCallee) {
      disconnected();
    }
  }

  /** The callee, the attempt or the call has ended. */
  void disconnected() {
    Instant now = timeline.now();
    if (state instanceof Granted waiting) {
      close(waiting.grant(), now, waiting.grant().terms().period());
    } else if (state instanceof Running running) {
      close(running.grant(), now, timeline.until(running.until()));
    } else if (state instanceof Reported reported) {
      close(reported.grant(), now, Duration.ZERO);
    }
    timer.stop();
    usage = null;
    hasCallee = false;
  }

  Optional<SavedControl.Limit> saved() {
    return isEmergency() ? Optional.empty() : timer.saved();
  }

  static String usedUp(String service) {
    return "the time that " + service + " had granted was used up";
  }

  private void run(Grant grant, Instant from) {
    Instant until = from.plus(grant.terms().period());
    Optional<Instant> warnAt =
        Optional.ofNullable(grant.terms().warning())
            .filter(any -> hasCallee && call.canHear() && !isEmergency())
            .map(until::minus);
    enter(new Running(grant, until));
    timer.start(new SavedControl.Limit(until, warnAt), this::expired);
  }

  private void expired() {
    Running running = (Running) state;
    Grant grant = running.grant();
    ApplyCharging terms = grant.terms();
    if (!isEmergency() && (terms.releases() || !scf.isOpen())) {
      report(grant, running.until(), false, terms.atExpiry() == ApplyCharging.AtExpiry.RELEASE);
      enter(new Left(grant, Duration.ZERO));
      cutOff(usedUp(service.name()));
    } else {
      report(grant, running.until(), true, false);
      enter(new Reported(grant, running.until()));
      awaitGrant(usedUp(service.name()));
      scf.settle();
    }
  }

  private void awaitLimit() {
    if (hasCallee && timer.saved().isEmpty()) {
      objection().ifPresent(this::awaitGrant);
    }
  }

  private void awaitGrant(String why) {
    Duration guard = service.trigger().guard();
    timer.start(
        new SavedControl.Limit(timeline.now().plus(guard), Optional.empty()),
        () -> cutOff(why + ", and no new period came within " + guard.toSeconds() + " s"));
  }

  private void cutOff(String why) {
    if (!isEmergency()) {
      service.ssp().cutOff.incrementAndGet();
      call.release(Ending.ours(CauseValue.NORMAL_UNSPECIFIED, why));
    }
  }

  private void close(Grant grant, Instant end, Duration rest) {
    report(grant, end, false, false);
    enter(new Left(grant, rest));
  }

  private void report(Grant grant, Instant end, boolean active, boolean released) {
    ApplyChargingReport.Time time =
        (usage == null ? new Usage(end) : usage).until(end, grant.tariffSwitch());
    if (grant.reports()) {
      LegId party = Objects.requireNonNullElse(grant.terms().party(), LegId.CALLING);
      scf.conversation().invoke(new ApplyChargingReport(party, time, active, released));
    }
  }

  private void noteRefusal(String why) {
    service.ssp().noteRefusal(steering, "ApplyCharging", why);
  }

  private void enter(State next) {
    steering.call().changing();
    timer.stop();
    state = next;
  }

  private boolean isEmergency() {
    return steering.call().precedence().isEmergency();
  }

  private static Grant silent(Grant grant) {
    return new Grant(grant.terms(), grant.tariffSwitch(), false, false);
  }
}
