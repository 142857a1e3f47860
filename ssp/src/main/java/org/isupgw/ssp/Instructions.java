package org.isupgw.ssp;

import java.util.Objects;
import java.util.Optional;
import org.isupgw.call.Ending;
import org.isupgw.call.Steering;
import org.isupgw.inap.dialogue.Invocation;
import org.isupgw.inap.ops.ApplyCharging;
import org.isupgw.inap.ops.BcsmEvent;
import org.isupgw.inap.ops.CallInformationRequest;
import org.isupgw.inap.ops.Cancel;
import org.isupgw.inap.ops.CollectInformation;
import org.isupgw.inap.ops.Connect;
import org.isupgw.inap.ops.ConnectToResource;
import org.isupgw.inap.ops.Continue;
import org.isupgw.inap.ops.DisconnectForwardConnection;
import org.isupgw.inap.ops.EstablishTemporaryConnection;
import org.isupgw.inap.ops.InapError;
import org.isupgw.inap.ops.Operation;
import org.isupgw.inap.ops.PlayAnnouncement;
import org.isupgw.inap.ops.PromptAndCollectUserInformation;
import org.isupgw.inap.ops.ReleaseCall;
import org.isupgw.inap.ops.SendChargingInformation;
import org.isupgw.isup.Cause;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.Location;
import org.isupgw.isup.Octets;
import org.isupgw.ssp.InCall.Point;

/** Which operation a call takes at which point, and what it does when the SCF gives none. */
final class Instructions implements Relationship.Model {
  private static final Cause USUAL = Cause.of(CauseValue.NORMAL_UNSPECIFIED, Location.TRANSIT);

  private final InCall call;
  private final Steering steering;
  private String whyAlone = "";

  Instructions(InCall call, Steering steering) {
    this.call = call;
    this.steering = steering;
  }

  @Override
  public void obey(Invocation invocation) {
    Operation operation = invocation.operation();
    Point at = call.point();
    boolean noCallee = at == Point.NUMBER || at == Point.CALLEE_GONE;
    boolean hasListener = call.isInitiated() ? at == Point.ANSWER : noCallee;
    Optional<BcsmEvent> collected = call.scf.armed.get(Event.COLLECTED);
    boolean reachesCallee =
        operation instanceof Connect || (operation instanceof Continue && at != Point.CALLEE_GONE);
    if (call.charging.takes(invocation)) {
      return;
    } else if (reachesCallee && call.charging.prepayment.objection().isPresent()) {
      invocation.error(InapError.TASK_REFUSED);
    } else if (operation instanceof Cancel cancel && cancel.invokeId() != null) {
      call.interaction.cancel(invocation, cancel.invokeId());
    } else if (operation instanceof ReleaseCall release) {
      Cause cause = Objects.requireNonNullElse(release.cause(), USUAL);
      call.release(Ending.of(cause, false, call.service.name() + " released the call"));
    } else if (operation instanceof Continue && call.isInstructionDue()) {
      call.resume();
    } else if (operation instanceof Connect connect && noCallee) {
      call.connect(connect);
    } else if (operation instanceof CollectInformation
        && at == Point.NUMBER
        && collected.isPresent()) {
      call.collect(collected.get());
    } else if (operation instanceof ConnectToResource && hasListener) {
      call.interaction.connectToResource(invocation);
    } else if (operation instanceof EstablishTemporaryConnection temporary
        && noCallee
        && !call.isInitiated()) {
      call.interaction.establish(invocation, temporary);
    } else if (operation instanceof PlayAnnouncement
        || operation instanceof PromptAndCollectUserInformation) {
      call.interaction.play(invocation);
    } else if (operation instanceof DisconnectForwardConnection) {
      call.interaction.disconnect(invocation);
    } else {
      invocation.error(InapError.UNEXPECTED_COMPONENT_SEQUENCE);
    }
  }

  @Override
  public boolean isWaiting() {
    return call.point() != null;
  }

  @Override
  public boolean isInstructionDue() {
    return call.isInstructionDue();
  }

  /** What is being played is heard to its end first. */
  @Override
  public void alone(String why) {
    whyAlone = call.charging.prepayment.objection().map(first -> first + "; " + why).orElse(why);
    call.charging.prepayment.alone();
    call.rearmed();
    if (!isWaiting()) {
      call.hangUpIfUnattended();
    } else if (!call.interaction.isPlaying()) {
      applyDefault();
    }
  }

  @Override
  public void rearmed() {
    call.rearmed();
  }

  @Override
  public void furnished(Octets chargingInformation) {
    call.caller.chargedParty(chargingInformation);
  }

  @Override
  public void send(Invocation invocation, SendChargingInformation operation) {
    call.charging.send(invocation, operation);
  }

  @Override
  public void refused(Class<? extends Operation> kind, String why) {
    if (kind == ApplyCharging.class) {
      call.charging.prepayment.refused(why);
    } else if (kind == SendChargingInformation.class || kind == CallInformationRequest.class) {
      call.service.ssp().noteRefusal(steering, kind.getSimpleName(), why);
    }
  }

  @Override
  public boolean isCharging() {
    return call.charging.needsScf();
  }

  void applyDefault() {
    Optional<CauseValue> release = call.defaultRelease();
    call.service.ssp().noteDefault(steering, whyAlone);
    if (release.isEmpty()) {
      call.resume();
    } else {
      call.release(Ending.ours(release.get(), whyAlone));
    }
  }
}
