package org.isupgw.call;

import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;

import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.isupgw.call.routing.Plan;
import org.isupgw.call.routing.Porting;
import org.isupgw.call.routing.Step;
import org.isupgw.call.trace.LiveCall;
import org.isupgw.config.RouteConfig;
import org.isupgw.db.CallRecord;
import org.isupgw.db.Parties;
import org.isupgw.db.RecordType;
import org.isupgw.isup.Cause;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.tariff.Meter;
import org.isupgw.mapping.CallingIdentity;
import org.isupgw.mapping.service.CallProgress;
import org.isupgw.mapping.sip.SipUri;
import org.isupgw.mapping.trunk.Invitation;
import org.isupgw.mapping.trunk.NumberPlan;
import org.isupgw.mapping.trunk.SipTrunk;
import org.isupgw.runtime.Restart;
import org.isupgw.runtime.Saved;
import org.isupgw.runtime.Scheduler;
import org.isupgw.runtime.Timeline;
import org.jspecify.annotations.Nullable;

/**
 * Gathers the record of one call. Only the set-up time is read from the wall clock; later times
 * count on from it, so that a clock that is set during the call changes no duration.
 */
final class Recorder {
  private static final int MOST_FAILOVERS = 20;

  static final DateTimeFormatter TIME =
      new DateTimeFormatterBuilder().appendInstant(3).toFormatter(Locale.ROOT);

  @Saved private final String id;
  private final transient NumberPlan numbers;
  @Saved private final Timeline timeline;
  private final transient CallRecord.Builder record;
  @Saved private boolean alerted;
  @Saved private boolean withheld;
  @Saved private @Nullable Instant answerTime;
  private transient Instant attemptTime;
  private transient int attempts;
  private transient int failedAttempts;
  private transient int failovers;
  private transient String laterDigits = "";
  @Saved private String calling = "";
  @Saved private String called = "";
  private transient @Nullable Cause announced;
  private transient @Nullable IsupMessage sent;
  @Saved private @Nullable LegTimes legs;
  @Saved private @Nullable Meter meter;

  /** Of the process before this one, in an adopted call. */
  private final transient Instant lastSignOfLife;

  /** As it was at that sign of life. */
  private transient Optional<Meter.State> adoptedMeter = Optional.empty();

  /** Null unless it is known to lie in the past. */
  private transient @Nullable Instant endTime;

  /** Null unless the call is adopted, and its leg no longer knows of digits that came later. */
  private transient @Nullable Parties received;

  /** Of a steered call, whose record must keep nothing of an earlier number's plan. */
  private transient @Nullable Plan latestPlan;

  Recorder(String id, NumberPlan numbers, Scheduler clock, Instant setupTime) {
    this(id, numbers, new Timeline(clock, setupTime), CallRecord.builder(id, setupTime), setupTime);
  }

  private Recorder(
      String id, NumberPlan numbers, Timeline timeline, CallRecord.Builder record, Instant since) {
    this.id = id;
    this.numbers = numbers;
    this.timeline = timeline;
    this.record = record;
    attemptTime = since;
    lastSignOfLife = since;
  }

  /** Goes on from an {@link #interrupted} record that reaches to the last sign of life. */
  static Recorder after(CallRecord last, Restart restart, NumberPlan numbers, Scheduler clock) {
    Instant alive = Objects.requireNonNull(last.releaseTime());
    CallRecord.Builder open =
        last.toBuilder()
            .type(RecordType.FINAL)
            .releaseTime(null)
            .cause(null)
            .releasedBy(null)
            .reason(null)
            .withoutCharge()
            .meter(null)
            .detail("restarts", sum(last, "restarts", 1))
            .detail("restartGapMs", sum(last, "restartGapMs", restart.gap().toMillis()));
    Timeline timeline = new Timeline(clock, alive.plus(restart.gap()));
    Recorder recorder = new Recorder(last.id(), numbers, timeline, open, alive);
    recorder.calling = Objects.requireNonNullElse(last.calling(), "");
    recorder.called = Objects.requireNonNullElse(last.called(), "");
    recorder.withheld = last.callingRestricted();
    recorder.alerted = last.alertTime() != null;
    recorder.answerTime = last.answerTime();
    recorder.received = last.received();
    return recorder;
  }

  private static String sum(CallRecord record, String detail, long more) {
    return Long.toString(Long.parseLong(record.details().getOrDefault(detail, "0")) + more);
  }

  /** The call is about to end, and has been over since some moment when no process ran. */
  void endAtLastSignOfLife() {
    endTime = lastSignOfLife;
    if (meter != null) {
      meter.rewind(endTime, adoptedMeter);
    }
  }

  /** Since the answer. */
  Duration duration() {
    return answerTime == null ? Duration.ZERO : Duration.between(answerTime, now());
  }

  Meter meter(Calls calls, Call call) {
    if (meter == null) {
      meter = new Meter(calls.scheduler(), timeline, calls::tariffs, call::checkpoint);
      if (answerTime != null) {
        meter.answered(answerTime);
      }
      if (call.hasEnded()) {
        meter.close();
      }
    }
    return meter;
  }

  void adopt(Meter made, Meter.State saved) {
    adoptedMeter = Optional.of(saved);
    made.restore(saved);
  }

  Optional<Meter.State> savedMeter() {
    return meter == null ? Optional.empty() : meter.saved();
  }

  /** The legs are about to be released, and may tell the caller of the charge. */
  void ending() {
    if (meter != null) {
      meter.close();
    }
  }

  String id() {
    return id;
  }

  Timeline timeline() {
    return timeline;
  }

  void numbers(IsupMessage iam) {
    numbers(iam.get(CALLING_NUMBER), text(iam.get(CALLED_NUMBER)));
    withheld = Signalled.withholds(iam, calling, numbers);
    Signalled.noteService(iam, numbers, record);
  }

  void numbers(Invitation invite, SipTrunk trunk) {
    Optional<String> dialled = numbers.called(invite.requestUri(), invite.to()).map(numbers::text);
    numbers(
        CallingIdentity.of(invite, trunk),
        dialled.orElseGet(() -> SipUri.parse(invite.requestUri()).user()));
  }

  private void numbers(Optional<PartyNumber> caller, String dialled) {
    calling = text(caller);
    called = dialled;
    withheld = caller.filter(CallingIdentity::isWithheld).isPresent();
    record.calling(calling.isEmpty() ? null : calling);
  }

  /** A leg is null before it is made, and while the call ends. */
  LiveCall status(@Nullable Leg incoming, @Nullable Leg outgoing) {
    return new LiveCall(
        incoming == null ? null : incoming.name(),
        incoming == null ? null : direction(incoming, outgoing),
        outgoing == null ? null : outgoing.name(),
        calling.isEmpty() ? null : calling,
        withheld,
        called.isEmpty() ? null : called,
        alerted,
        answerTime,
        meter == null ? Optional.empty() : meter.charge());
  }

  void planned(Plan plan) {
    if (legs == null) {
      notePlan(plan, record);
    } else {
      latestPlan = plan;
    }
  }

  private static void notePlan(Plan plan, CallRecord.Builder to) {
    plan.route().ifPresent(route -> to.detail("route", route.label()));
    plan.route()
        .map(RouteConfig::destination)
        .filter(label -> !label.isEmpty())
        .ifPresent(label -> to.detail("destination", label));
    if (plan.grantsPriority()) {
      to.detail("priority", "true");
    }
    Porting porting = plan.porting();
    if (porting.source() == Porting.Source.LOOKUP) {
      to.detail("portability", porting.routingNumber().isEmpty() ? "not ported" : "ported");
    }
    if (!porting.routingNumber().isEmpty()) {
      to.detail("routingNumber", porting.routingNumber());
    }
  }

  /** Adds the digits that came after the call had gone on. */
  void dialledOn(String digits) {
    laterDigits = digits;
  }

  void attempting(IsupMessage iam) {
    sent = iam;
  }

  /** From now on each outgoing leg has one detail with all its times. */
  void timeEachLeg() {
    legs = new LegTimes(record);
  }

  void detail(String key, String value) {
    record.detail(key, value);
  }

  void attemptBegun(Leg leg, IsupMessage iam) {
    attemptTime = now();
    record.attemptTime(attemptTime).attempts(++attempts);
    if (legs != null) {
      legs.begun(leg.name(), text(iam.get(CALLED_NUMBER)), attemptTime);
    }
  }

  /** Service logic has asked for a leg that no route takes. */
  void unrouted(IsupMessage iam, Ending ending) {
    if (legs != null) {
      legs.begun("-", text(iam.get(CALLED_NUMBER)), now());
      legs.ended(ending, now());
    }
  }

  /** A message of the outgoing leg, whether or not the caller gets it. */
  void heard(IsupMessage message) {
    if (legs != null) {
      legs.heard(message, now());
    }
  }

  /** The columns describe the last outgoing leg, so each earlier one becomes a detail. */
  void gaveUp(Leg leg, Ending ending) {
    if (meter != null) {
      meter.calleeGone();
    }
    if (legs != null) {
      legs.ended(ending, now());
      return;
    }
    String number = Objects.requireNonNullElse(leg.signalled().parties().called(), "");
    record.detail(
        "outgoing" + attempts,
        String.join(" ", TIME.format(attemptTime), TIME.format(now()), leg.name(), number).strip());
  }

  void redirected(int count, Ending ending, Step first) {
    String to = first.contact().orElseGet(() -> text(first.routed().get(CALLED_NUMBER)));
    record.detail("redirection" + count, ending.reason() + " with Contact " + to);
  }

  void failover(String what) {
    if (failovers < MOST_FAILOVERS) {
      record.detail("failover" + ++failovers, what);
    }
  }

  void statusRule(String rule) {
    record.detail("statusRule", rule);
  }

  void backward(IsupMessage message) {
    if (answerTime != null) {
      return;
    }
    if (CallProgress.isAnswer(message)) {
      answerTime = now();
      if (meter != null) {
        meter.answered(answerTime);
      }
    } else if (!alerted && CallProgress.isAlerting(message)) {
      alerted = true;
      record.alertTime(now());
    }
  }

  void failedAttempt(Leg leg, Ending ending) {
    if (legs != null) {
      return;
    }
    record.detail(
        "attempt" + ++failedAttempts,
        leg.name() + ", cause " + ending.cause().value().value() + ": " + ending.reason());
  }

  /** The true cause of the end that follows, whatever its REL says. */
  void announced(Cause cause) {
    announced = cause;
  }

  CallRecord finish(Leg incoming, @Nullable Leg outgoing, boolean atIncoming, Ending ending) {
    Instant now = now();
    Cause cause = announced != null ? announced : ending.cause();
    if (legs != null) {
      legs.ended(ending, now);
    }
    Optional.ofNullable(ending.rule()).ifPresent(rule -> record.detail("causeRule", rule));
    return soFar(incoming, outgoing, now)
        .releaseTime(now)
        .cause(cause.value().value())
        .causeLocation(word(cause.location()))
        .releasedBy(!ending.byFarEnd() ? "gateway" : atIncoming ? "caller" : "callee")
        .reason(ending.reason())
        .build();
  }

  CallRecord interim(Leg incoming, @Nullable Leg outgoing) {
    return soFar(incoming, outgoing, now()).type(RecordType.INTERIM).build();
  }

  /** The record for the case that the gateway dies now. */
  CallRecord interrupted(Leg incoming, @Nullable Leg outgoing) {
    Instant now = now();
    return soFar(incoming, outgoing, now)
        .type(RecordType.INTERRUPTED)
        .meter(savedMeter().map(RecordedCharge::text).orElse(null))
        .releaseTime(now)
        .cause(CauseValue.TEMPORARY_FAILURE.value())
        .releasedBy("gateway")
        .reason("the gateway stopped without warning during the call")
        .build();
  }

  /** A copy, so that nothing of one outgoing leg is left in the record of the next. */
  private CallRecord.Builder soFar(Leg incoming, @Nullable Leg outgoing, Instant now) {
    Signalled in = incoming.signalled();
    Signalled out = outgoing == null ? Signalled.NOTHING : outgoing.signalled();
    String dialled = called + laterDigits;
    CallRecord.Builder copy = record.build().toBuilder();
    copy.from(incoming.name())
        .direction(direction(incoming, outgoing))
        .called(dialled.isEmpty() ? null : dialled)
        .callingRestricted(withheld || in.withheld() || out.withheld())
        .received(received != null ? received : withLaterDigits(in.parties()))
        .sent(out.parties())
        .answerTime(answerTime)
        .durationMs(answerTime == null ? 0 : Duration.between(answerTime, now).toMillis());
    if (latestPlan != null) {
      notePlan(latestPlan, copy);
    }
    if (sent != null) {
      noteChange(copy, "calledOut", dialled, text(sent.get(CALLED_NUMBER)));
      noteChange(copy, "callingOut", calling, text(sent.get(CALLING_NUMBER)));
    }
    if (outgoing != null) {
      outgoing.note(copy.to(outgoing.name()));
      if (outgoing.kind() == incoming.kind()) {
        // The columns have room for one circuit, and the incoming one takes them next.
        Optional.ofNullable(copy.build().cic())
            .ifPresent(cic -> copy.detail("cicOut", cic.toString()));
      }
    }
    incoming.note(copy);
    savedMeter().ifPresent(state -> RecordedCharge.note(state, now, copy));
    return copy;
  }

  private Parties withLaterDigits(Parties first) {
    return laterDigits.isEmpty() || first.called() == null
        ? first
        : new Parties(
            first.calling(),
            first.callingNature(),
            first.called() + laterDigits,
            first.calledNature());
  }

  private static void noteChange(
      CallRecord.Builder copy, String key, String received, String onward) {
    if (!onward.equals(received)) {
      copy.detail(key, onward);
    }
  }

  /** A call that found no route counts as bound for the other side. */
  private static String direction(Leg incoming, @Nullable Leg outgoing) {
    Leg.Kind opposite = incoming.kind() == Leg.Kind.SIP ? Leg.Kind.ISUP : Leg.Kind.SIP;
    return word(incoming.kind()) + "-to-" + word(outgoing == null ? opposite : outgoing.kind());
  }

  static String word(Enum<?> value) {
    return value.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  private String text(Optional<PartyNumber> number) {
    return number.map(numbers::text).orElse("");
  }

  private Instant now() {
    return endTime != null ? endTime : meter != null ? meter.now() : timeline.now();
  }
}
