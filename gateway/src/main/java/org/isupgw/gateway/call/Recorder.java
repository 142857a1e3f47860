package org.isupgw.gateway.call;

import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;

import java.time.Duration;
import java.time.Instant;
import java.util.Locale;
import java.util.Optional;
import org.isupgw.db.CallRecord;
import org.isupgw.gateway.routing.Plan;
import org.isupgw.gateway.routing.Porting;
import org.isupgw.gateway.routing.Step;
import org.isupgw.gateway.trace.LiveCall;
import org.isupgw.isup.Cause;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.circuit.Scheduler;
import org.isupgw.mapping.CallingIdentity;
import org.isupgw.mapping.NumberPlan;
import org.isupgw.mapping.ProgressMapping;
import org.jspecify.annotations.Nullable;

/**
 * Gathers the record of one call. Only the set-up time is read from the wall clock; later times
 * count on from it, so that a clock that is set during the call changes no duration.
 */
final class Recorder {
  private final String id;
  private final NumberPlan numbers;
  private final Scheduler clock;
  private final Instant setupTime;
  private final long setupNanos;
  private final CallRecord.Builder record;
  private boolean alerted;
  private boolean withheld;
  private @Nullable Instant answerTime;
  private int failedAttempts;
  private String calling = "";
  private String called = "";
  private @Nullable IsupMessage sent;

  Recorder(String id, NumberPlan numbers, Scheduler clock, Instant setupTime) {
    this.id = id;
    this.numbers = numbers;
    this.clock = clock;
    this.setupTime = setupTime;
    setupNanos = clock.nanos();
    record = CallRecord.builder(id, setupTime);
  }

  String id() {
    return id;
  }

  void numbers(IsupMessage iam) {
    numbers(iam.get(CALLING_NUMBER), text(iam.get(CALLED_NUMBER)));
  }

  void numbers(Optional<PartyNumber> caller, String dialled) {
    calling = text(caller);
    called = dialled;
    withheld = caller.filter(CallingIdentity::isWithheld).isPresent();
    record.callingRestricted(withheld);
    record.calling(calling.isEmpty() ? null : calling).called(called.isEmpty() ? null : called);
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
        answerTime);
  }

  void planned(Plan plan) {
    plan.route().ifPresent(route -> record.detail("route", route.label()));
    Porting porting = plan.porting();
    if (porting.source() == Porting.Source.LOOKUP) {
      record.detail("portability", porting.routingNumber().isEmpty() ? "not ported" : "ported");
    }
    if (!porting.routingNumber().isEmpty()) {
      record.detail("routingNumber", porting.routingNumber());
    }
  }

  /** Adds the digits that came after the call had gone on. */
  void dialledOn(String digits) {
    if (!digits.isEmpty()) {
      called += digits;
      record.called(called);
    }
  }

  void attempting(IsupMessage iam) {
    sent = iam;
  }

  void redirected(int count, Ending ending, Step first) {
    String to = first.contact().orElseGet(() -> text(first.routed().get(CALLED_NUMBER)));
    record.detail("redirection" + count, ending.reason() + " with Contact " + to);
  }

  void statusRule(String rule) {
    record.detail("statusRule", rule);
  }

  void backward(IsupMessage message) {
    if (answerTime != null) {
      return;
    }
    if (ProgressMapping.isAnswer(message)) {
      answerTime = now();
    } else if (!alerted && ProgressMapping.isAlerting(message)) {
      alerted = true;
      record.alertTime(now());
    }
  }

  void failedAttempt(Leg leg, Ending ending) {
    record.detail(
        "attempt" + ++failedAttempts,
        leg.name() + ", cause " + ending.cause().value().value() + ": " + ending.reason());
  }

  CallRecord finish(Leg incoming, @Nullable Leg outgoing, boolean atIncoming, Ending ending) {
    Instant releaseTime = now();
    Cause cause = ending.cause();
    record
        .from(incoming.name())
        .direction(direction(incoming, outgoing))
        .answerTime(answerTime)
        .releaseTime(releaseTime)
        .durationMs(answerTime == null ? 0 : Duration.between(answerTime, releaseTime).toMillis())
        .cause(cause.value().value())
        .causeLocation(word(cause.location()))
        .releasedBy(!ending.byFarEnd() ? "gateway" : atIncoming ? "caller" : "callee")
        .reason(ending.reason());
    Optional.ofNullable(ending.rule()).ifPresent(rule -> record.detail("causeRule", rule));
    if (sent != null) {
      noteChange("calledOut", called, text(sent.get(CALLED_NUMBER)));
      noteChange("callingOut", calling, text(sent.get(CALLING_NUMBER)));
    }
    if (outgoing != null) {
      outgoing.note(record.to(outgoing.name()));
      if (outgoing.kind() == incoming.kind()) {
        // The columns have room for one circuit, and the incoming one takes them next.
        Optional.ofNullable(record.build().cic())
            .ifPresent(cic -> record.detail("cicOut", cic.toString()));
      }
    }
    incoming.note(record);
    return record.build();
  }

  private void noteChange(String key, String received, String onward) {
    if (!onward.equals(received)) {
      record.detail(key, onward);
    }
  }

  /** A call that found no route counts as bound for the other side. */
  private static String direction(Leg incoming, @Nullable Leg outgoing) {
    Leg.Kind opposite = incoming.kind() == Leg.Kind.SIP ? Leg.Kind.ISUP : Leg.Kind.SIP;
    return word(incoming.kind()) + "-to-" + word(outgoing == null ? opposite : outgoing.kind());
  }

  private static String word(Enum<?> value) {
    return value.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  private String text(Optional<PartyNumber> number) {
    return number.map(numbers::text).orElse("");
  }

  private Instant now() {
    return setupTime.plusMillis((clock.nanos() - setupNanos) / 1_000_000);
  }
}
