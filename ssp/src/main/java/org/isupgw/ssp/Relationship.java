package org.isupgw.ssp;

import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.isupgw.call.Ending;
import org.isupgw.call.Steering;
import org.isupgw.inap.dialogue.Answer;
import org.isupgw.inap.dialogue.Conversation;
import org.isupgw.inap.dialogue.Invocation;
import org.isupgw.inap.ops.ActivityTest;
import org.isupgw.inap.ops.ApplyChargingReport;
import org.isupgw.inap.ops.BcsmEvent;
import org.isupgw.inap.ops.CallInformationReport;
import org.isupgw.inap.ops.Cancel;
import org.isupgw.inap.ops.Connect;
import org.isupgw.inap.ops.Continue;
import org.isupgw.inap.ops.EventReportBCSM;
import org.isupgw.inap.ops.FurnishChargingInformation;
import org.isupgw.inap.ops.InapError;
import org.isupgw.inap.ops.MonitorMode;
import org.isupgw.inap.ops.Operation;
import org.isupgw.inap.ops.ReleaseCall;
import org.isupgw.inap.ops.RequestReportBCSMEvent;
import org.isupgw.inap.ops.ResetTimer;
import org.isupgw.inap.ops.SendChargingInformation;
import org.isupgw.isup.Cause;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.Octets;
import org.isupgw.isup.PartyNumber;
import org.isupgw.runtime.Timer;
import org.jspecify.annotations.Nullable;

/**
 * One call's dialogue with its SCF: the armed events, their reports, and the guard timer. The
 * dialogue lasts only while the call waits for an instruction or something is to be reported.
 */
final class Relationship implements Conversation.User {
  /** The most that ResetTimer can set. */
  static final Duration LONGEST_GUARD = Duration.ofMinutes(30);

  /** The call. */
  interface Model {
    /** Carries out an operation that acts on the call, or refuses it. */
    void obey(Invocation invocation);

    /** Whether the call cannot go on without the SCF. */
    boolean isWaiting();

    /** Whether it waits, and the turn is the SCF's. */
    boolean isInstructionDue();

    /** The dialogue has been gone since {@code why}. Also told when it has ended in good order. */
    void alone(String why);

    /** Events have been armed or disarmed. */
    void rearmed();

    void furnished(Octets chargingInformation);

    void send(Invocation invocation, SendChargingInformation operation);

    /** An operation has had an error or a reject for its argument. */
    void refused(Class<? extends Operation> kind, String why);

    /** Whether a report of charging is still to come, or a grant. */
    boolean isCharging();
  }

  final ArmedEvents armed = new ArmedEvents();
  private final Service service;
  private final Steering steering;
  private final Model model;
  private final ChargingNotes charging;
  private final Timer guard;
  private @Nullable Conversation conversation;
  private @Nullable Runnable unregister;
  private boolean open;
  private boolean receiving;
  private boolean callOver;

  /** The last request has crossed an instruction that was still due for an earlier one. */
  private boolean crossed;

  Relationship(Service service, Steering steering, Model model) {
    this.service = service;
    this.steering = steering;
    this.model = model;
    charging = new ChargingNotes(steering);
    guard = new Timer(steering.call().scheduler());
  }

  void begin(Function<Conversation.User, Conversation> opener) {
    conversation = opener.apply(this);
    open = true;
  }

  Conversation conversation() {
    return Objects.requireNonNull(conversation);
  }

  boolean isOpen() {
    return open;
  }

  /** Reports an event if it is armed, and says whether the call must now wait. */
  boolean meet(Event event, @Nullable PartyNumber called, @Nullable Cause cause) {
    Optional<BcsmEvent> how = armed.take(event);
    how.ifPresent(armedAs -> report(event, armedAs, armedAs.mode(), called, cause));
    return how.filter(armedAs -> armedAs.mode() == MonitorMode.INTERRUPTED).isPresent();
  }

  /** Gives the SCF so long for its next instruction. */
  void guard(Duration time) {
    stopGuard();
    if (open) {
      String why = service.name() + " gave no instruction within " + time.toSeconds() + " s";
      guard.start(time, () -> giveUp(why));
    }
  }

  void stopGuard() {
    guard.stop();
  }

  /** Sends what is queued; in an END, if the SCF has nothing more to hear or to say. */
  void settle() {
    if (!open || receiving) {
      return;
    }
    if (callOver
        ? unregister != null
        : model.isWaiting() || !armed.isEmpty() || model.isCharging()) {
      conversation().flush();
    } else {
      conversation().end();
      gone(service.name() + " has nothing more to do with the call");
    }
  }

  /**
   * The call has ended. The caller's circuit waits for no one (9.3.1.3), but after a request the
   * record waits for charging information.
   *
   * @param event what the end is to the SCF; null if it has heard of it, or has asked for it
   * @param reports whether reports of charging are queued, which an abort would drop
   */
  void callEnded(@Nullable Event event, Ending ending, boolean instructionDue, boolean reports) {
    callOver = true;
    stopGuard();
    Optional<BcsmEvent> how = event == null ? Optional.empty() : armed.take(event);
    armed.clear();
    if (event != null && how.isPresent()) {
      boolean shutDown = steering.call().isStopping() && !ending.byFarEnd();
      boolean asks = how.get().mode() == MonitorMode.INTERRUPTED && !shutDown;
      MonitorMode mode = asks ? MonitorMode.INTERRUPTED : MonitorMode.NOTIFY_AND_CONTINUE;
      report(event, how.get(), mode, null, ending.cause());
      if (asks) {
        crossed = instructionDue;
        awaitLastWord();
      }
    } else if (instructionDue && open && !reports) {
      conversation().abort();
      gone("the call has ended");
    }
    settle();
  }

  @Override
  public void received(List<Invocation> invocations, boolean last) {
    if (!open) {
      return;
    }
    steering.call().changing();
    receiving = true;
    try {
      if (last) {
        open = false;
        armed.clear();
      }
      // First, since any other operation may send the ACM, or end the call and close its record.
      invocations.forEach(this::takeCharging);
      invocations.forEach(this::take);
    } catch (RuntimeException fault) {
      // The guard may have been stopped, and then nothing else would end the call.
      String why = "the call logic failed on an instruction of " + service.name();
      steering.release(Ending.ours(CauseValue.TEMPORARY_FAILURE, why));
      conversation().abort();
      gone(why);
      throw fault;
    } finally {
      receiving = false;
    }
    if (last) {
      gone(service.name() + " ended the dialogue without an instruction");
    } else {
      settle();
    }
  }

  @Override
  public void refused(Class<? extends Operation> kind, String why) {
    if (open && !callOver) {
      model.refused(kind, why);
    }
  }

  /** A notification that the SCF dislikes changes nothing, but a request will get no reply. */
  @Override
  public void answered(Answer answer) {
    boolean notice = answer.operation() instanceof EventReportBCSM report && !report.request();
    boolean ofCharging =
        answer.operation() instanceof ApplyChargingReport
            || answer.operation() instanceof CallInformationReport;
    if (notice || ofCharging || !(model.isWaiting() || callOver)) {
      return;
    }
    String subject = service.name() + " answered " + answer.operation().name() + " with ";
    if (answer instanceof Answer.Failed failed) {
      giveUp(subject + "the error " + failed.error().text());
    } else if (answer instanceof Answer.Rejected rejected) {
      giveUp(subject + "the reject " + rejected.problem());
    }
  }

  @Override
  public void failed(String why) {
    if (open) {
      gone(why.startsWith(service.name()) ? why : service.name() + ": " + why);
    }
  }

  private void takeCharging(Invocation invocation) {
    if (invocation.operation() instanceof FurnishChargingInformation furnished) {
      charging.add(furnished.characteristics());
      model.furnished(furnished.characteristics());
    } else if (invocation.operation() instanceof SendChargingInformation information) {
      if (callOver) {
        afterCall(invocation);
      } else {
        model.send(invocation, information);
      }
    }
  }

  private void take(Invocation invocation) {
    Operation operation = invocation.operation();
    if (operation instanceof ActivityTest) {
      invocation.result();
    } else if (operation instanceof FurnishChargingInformation
        || operation instanceof SendChargingInformation
        || service.takesControl(invocation)) {
      return;
    } else if (callOver) {
      afterCall(invocation);
    } else if (operation instanceof RequestReportBCSMEvent request) {
      arm(invocation, request);
    } else if (operation instanceof ResetTimer reset) {
      resetGuard(invocation, reset.value());
    } else {
      model.obey(invocation);
    }
  }

  private void arm(Invocation invocation, RequestReportBCSMEvent request) {
    if (open) {
      armed.change(request).ifPresentOrElse(invocation::error, model::rearmed);
    }
  }

  private void resetGuard(Invocation invocation, Duration value) {
    if (!model.isInstructionDue()) {
      invocation.error(InapError.UNEXPECTED_COMPONENT_SEQUENCE);
    } else if (value.compareTo(LONGEST_GUARD) > 0) {
      invocation.error(InapError.PARAMETER_OUT_OF_RANGE);
    } else {
      guard(value);
    }
  }

  private void afterCall(Invocation invocation) {
    Operation operation = invocation.operation();
    if (operation instanceof ReleaseCall || (operation instanceof Continue && !crossed)) {
      stopAwaiting();
    } else if (!operation.equals(Cancel.ALL_REQUESTS)) {
      crossed &= !(operation instanceof Continue || operation instanceof Connect);
      invocation.error(
          operation instanceof Cancel
              ? InapError.CANCEL_FAILED
              : InapError.UNEXPECTED_COMPONENT_SEQUENCE);
    }
  }

  private void report(
      Event event,
      BcsmEvent armedAs,
      MonitorMode mode,
      @Nullable PartyNumber called,
      @Nullable Cause cause) {
    boolean hasCause = event != Event.NO_ANSWER && event != Event.ABANDON;
    conversation()
        .invoke(
            EventReportBCSM.of(armedAs.point(), mode)
                .withLeg(event.leg)
                .withCalledNumber(called)
                .withCause(hasCause ? cause : null));
  }

  private void awaitLastWord() {
    charging.holdRecord(service.trigger().guard());
    unregister = steering.call().endAtShutdown(() -> giveUp("the gateway was shut down"));
    guard(service.trigger().guard());
  }

  private void stopAwaiting() {
    Runnable registered = unregister;
    unregister = null;
    if (registered != null) {
      registered.run();
    }
  }

  private void giveUp(String why) {
    if (open) {
      conversation().abort();
      gone(why);
    }
  }

  private void gone(String why) {
    steering.call().changing();
    open = false;
    armed.clear();
    stopGuard();
    stopAwaiting();
    charging.releaseRecord();
    if (!callOver) {
      model.alone(why);
    }
  }
}
