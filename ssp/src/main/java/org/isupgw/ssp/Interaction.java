package org.isupgw.ssp;

import java.time.Duration;
import org.isupgw.call.Ending;
import org.isupgw.call.Steering;
import org.isupgw.inap.dialogue.Invocation;
import org.isupgw.inap.ops.EstablishTemporaryConnection;
import org.isupgw.inap.ops.InapError;
import org.isupgw.inap.ops.PlayAnnouncement;
import org.isupgw.inap.ops.PromptAndCollectUserInformation;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.mapping.service.CallProgress;
import org.isupgw.ssp.map.Setup;
import org.isupgw.ssp.srf.Srf;
import org.jspecify.annotations.Nullable;

/**
 * The user interactive dialogue of a call that waits (ETR 164, 9.5): with a resource of ours, or
 * over a temporary connection with one elsewhere.
 */
final class Interaction implements Srf.Owner {
  /** The guard while another exchange talks to the caller, of which we see nothing. */
  static final Duration TEMPORARY_GUARD = Duration.ofMinutes(10);

  private final Service service;
  private final Steering steering;
  private final CallerSide caller;
  private final Relationship scf;
  private final Prepayment prepayment;
  private final Runnable leftAlone;
  private @Nullable Announcer announcer;
  private @Nullable Invocation temporary;
  private boolean temporaryHeard;
  private boolean temporaryAnswered;
  private boolean hasBegun;

  /** {@code leftAlone} runs when all is played, and the dialogue has ended meanwhile. */
  Interaction(
      Service service,
      Steering steering,
      CallerSide caller,
      Relationship scf,
      Prepayment prepayment,
      Runnable leftAlone) {
    this.service = service;
    this.steering = steering;
    this.caller = caller;
    this.scf = scf;
    this.prepayment = prepayment;
    this.leftAlone = leftAlone;
  }

  boolean hasBegun() {
    return hasBegun;
  }

  /** Whether the outgoing leg is a temporary connection. */
  boolean isTemporary() {
    return temporary != null;
  }

  boolean isPlaying() {
    return announcer != null && announcer.srf().isBusy();
  }

  /** 9.5.1.1. */
  void connectToResource(Invocation invocation) {
    boolean answers = service.trigger().interactions().bothway();
    if (!mayBegin(invocation, answers)) {
      return;
    }
    announcer = Announcer.connect(service, steering, caller, answers, this).orElse(null);
    hasBegun |= announcer != null;
    if (announcer == null) {
      invocation.error(InapError.SYSTEM_FAILURE);
    } else if (steering.isOver()) {
      stop();
      return;
    } else {
      prepayment.connected();
    }
    scf.guard(service.trigger().guard());
  }

  /** 9.5.2.1. */
  void establish(Invocation invocation, EstablishTemporaryConnection operation) {
    if (mayBegin(invocation, true)) {
      hasBegun = true;
      temporary = invocation;
      temporaryHeard = false;
      temporaryAnswered = false;
      scf.guard(TEMPORARY_GUARD);
      caller.addressComplete(false);
      caller.newLeg();
      steering.route(caller.withTreatments(Setup.temporary(operation)), true);
    }
  }

  /** The resource has its own limits, so the guard rests while it works. */
  void play(Invocation invocation) {
    if (announcer == null) {
      invocation.error(InapError.UNEXPECTED_COMPONENT_SEQUENCE);
      return;
    }
    scf.stopGuard();
    if (invocation.operation() instanceof PlayAnnouncement play) {
      announcer.srf().play(invocation, play, scf.conversation());
    } else if (invocation.operation() instanceof PromptAndCollectUserInformation prompt) {
      announcer.srf().collect(invocation, prompt);
    }
  }

  /** Cancel, of an announcement or a prompt. */
  void cancel(Invocation invocation, int invokeId) {
    if (announcer == null || !announcer.srf().cancel(invokeId)) {
      invocation.error(InapError.CANCEL_FAILED);
    }
  }

  /** 9.5.1.4 and 9.5.2.3. */
  void disconnect(Invocation invocation) {
    if (announcer == null && temporary == null) {
      invocation.error(InapError.UNEXPECTED_COMPONENT_SEQUENCE);
    } else {
      stop();
      scf.guard(service.trigger().guard());
    }
  }

  /** Frees the caller of any resource or temporary connection. */
  void stop() {
    Announcer playing = announcer;
    if (playing != null || temporary != null) {
      prepayment.resourceGone();
    }
    announcer = null;
    if (playing != null) {
      playing.close();
    }
    if (temporary != null) {
      temporary = null;
      steering.dropCallee(
          Ending.ours(
              CauseValue.NORMAL_UNSPECIFIED, "the temporary connection was no longer wanted"));
    }
  }

  /** A message of the temporary connection. */
  void backward(IsupMessage message) {
    temporaryHeard = true;
    if (CallProgress.isAnswer(message)) {
      temporaryAnswered = true;
      prepayment.connected();
    }
    caller.tell(message);
  }

  /** The temporary connection has ended. T7 ends the call too (9.5.2.1.1.1). */
  void temporaryEnded(Ending ending) {
    Invocation invocation = temporary;
    temporary = null;
    prepayment.resourceGone();
    boolean silent = !temporaryHeard && !ending.byFarEnd();
    if (silent && ending.cause().value().equals(CauseValue.NORMAL_UNSPECIFIED)) {
      caller.release(ending);
      return;
    }
    if (invocation != null && !temporaryAnswered) {
      invocation.error(InapError.ETC_FAILED);
    }
    scf.guard(service.trigger().guard());
    scf.settle();
  }

  @Override
  public void replied() {
    scf.settle();
  }

  @Override
  public void done(boolean mayDisconnect) {
    if (!scf.isOpen()) {
      leftAlone.run();
      return;
    }
    if (mayDisconnect) {
      stop();
    }
    scf.guard(service.trigger().guard());
    scf.settle();
  }

  @Override
  public void display(String text) {
    caller.display(text);
  }

  private boolean mayBegin(Invocation invocation, boolean answers) {
    if (announcer != null || temporary != null) {
      invocation.error(InapError.UNEXPECTED_COMPONENT_SEQUENCE);
      return false;
    }
    if (!Setup.canHear(caller.iam())) {
      String why = service.name() + " has an announcement for a call that carries no sound";
      caller.release(Ending.ours(CauseValue.BEARER_NOT_IMPLEMENTED, why));
      return false;
    }
    return !answers || caller.restrict();
  }
}
