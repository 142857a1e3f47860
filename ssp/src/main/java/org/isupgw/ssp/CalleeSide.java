package org.isupgw.ssp;

import static org.isupgw.isup.Parameters.SUSPEND_RESUME;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.isupgw.call.Call;
import org.isupgw.call.Ending;
import org.isupgw.inap.ops.BcsmEvent;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.Initiator;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.mapping.service.CallProgress;
import org.isupgw.runtime.Saved;
import org.isupgw.runtime.Scheduler;
import org.isupgw.runtime.Timeline;
import org.isupgw.runtime.Timer;
import org.jspecify.annotations.Nullable;

/** How far one outgoing leg has come, and its timers T-NoReply and T-SUS (ETR 164, table 13). */
final class CalleeSide {
  /** T-SUS "as T6", for a callee on SIP-I. A circuit has a T6 of its own, which is no longer. */
  static final Duration LONGEST_SUSPENSION = Duration.ofMinutes(10);

  /** Stands in for T9 (9.4.1.4) where none runs at the caller, and the callee may be on SIP. */
  static final Duration LONGEST_RINGING = Duration.ofMinutes(3);

  private static final int MOST_KEPT = 16;

  private enum Stage {
    CALLING,
    ADDRESS_COMPLETE,
    ANSWERED
  }

  private final transient List<IsupMessage> kept = new ArrayList<>();
  private final transient Timeline timeline;
  private final transient ArmedEvents armed;
  @Saved private final Duration suspension;
  private final transient BiConsumer<Event, Ending> expired;
  private final transient Timer noReply;
  @Saved private final Timer suspended;
  private final transient Timer ringing;
  private transient @Nullable BcsmEvent timed;
  @Saved private Stage stage = Stage.CALLING;

  CalleeSide(
      Call call,
      ArmedEvents armed,
      Optional<Duration> suspension,
      BiConsumer<Event, Ending> expired) {
    Scheduler scheduler = call.scheduler();
    timeline = call.timeline();
    this.armed = armed;
    this.suspension = suspension.orElse(LONGEST_SUSPENSION);
    this.expired = expired;
    noReply = new Timer(scheduler);
    suspended = new Timer(scheduler);
    ringing = new Timer(scheduler);
  }

  /** It has answered, to an earlier process. */
  void adopt(Optional<Instant> suspendedUntil) {
    stage = Stage.ANSWERED;
    suspendedUntil.map(timeline::until).ifPresent(this::awaitResumption);
  }

  Optional<Instant> suspendedUntil() {
    return timeline.deadlineOf(suspended);
  }

  boolean hasAddressComplete() {
    return stage != Stage.CALLING;
  }

  boolean isAnswered() {
    return stage == Stage.ANSWERED;
  }

  /** Follows a message of the leg. False if it ends here, as the network's SUS and RES do. */
  boolean passes(IsupMessage message) {
    MessageType type = message.type();
    if (message.get(SUSPEND_RESUME).filter(Initiator.NETWORK::equals).isPresent()) {
      suspend(type == MessageType.SUS && isAnswered());
      return false;
    }
    if (CallProgress.isAnswer(message)) {
      stage = Stage.ANSWERED;
      ringing.stop();
    } else if (stage == Stage.CALLING && (type == MessageType.ACM || type == MessageType.CPG)) {
      stage = Stage.ADDRESS_COMPLETE;
    }
    watchReply();
    return true;
  }

  /** Gives up the callee if it has not answered in time. */
  void limitRinging(Consumer<Ending> giveUp) {
    ringing.start(LONGEST_RINGING, () -> giveUp.accept(noAnswer(LONGEST_RINGING)));
  }

  /** Runs T-NoReply from the ACM, or from the arming if that is later (9.3.1.1). */
  void watchReply() {
    BcsmEvent wanted =
        stage == Stage.ADDRESS_COMPLETE ? armed.get(Event.NO_ANSWER).orElse(null) : null;
    if (wanted != null && wanted.equals(timed)) {
      return;
    }
    timed = wanted;
    noReply.stop();
    Duration time = wanted == null ? null : wanted.applicationTimer();
    if (time != null) {
      noReply.start(time, () -> noReplyExpired(noAnswer(time)));
    }
  }

  /** Keeps the answer, and what follows it, while the caller must not hear of it. */
  void keep(IsupMessage message) {
    if (kept.size() < MOST_KEPT) {
      kept.add(message);
    }
  }

  List<IsupMessage> takeKept() {
    List<IsupMessage> all = List.copyOf(kept);
    kept.clear();
    return all;
  }

  void stop() {
    noReply.stop();
    suspended.stop();
    ringing.stop();
  }

  /** The SCF may arm the same event again, which starts the timer anew. */
  private void noReplyExpired(Ending ending) {
    timed = null;
    expired.accept(Event.NO_ANSWER, ending);
  }

  /** 9.1.3. */
  private void suspend(boolean begins) {
    if (!begins) {
      suspended.stop();
    } else if (!suspended.isRunning()) {
      awaitResumption(suspension);
    }
  }

  private void awaitResumption(Duration time) {
    Ending ending =
        Ending.ours(
            CauseValue.RECOVERY_ON_TIMER_EXPIRY,
            "the call was suspended, and not resumed within T-SUS");
    suspended.start(time, () -> expired.accept(Event.CALLEE_DISCONNECT, ending));
  }

  private static Ending noAnswer(Duration time) {
    return Ending.ours(CauseValue.NO_ANSWER, "no answer within " + time.toSeconds() + " s");
  }
}
