package org.isupgw.isup.service;

import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CAUSE;
import static org.isupgw.isup.Parameters.PRIORITY_CLASS;

import java.util.regex.Pattern;
import org.isupgw.isup.Cause;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.circuit.Claimant;
import org.isupgw.isup.circuit.Release;
import org.isupgw.isup.profile.ServiceOptions;

/** Priority by NP.FE, and pre-emption (163 TR 75.98 6.3). */
final class Priority extends Procedure implements Claimant {
  private transient boolean hasPreempted;

  Priority(ServiceCall call) {
    super(call);
  }

  /** Whether this call has priority: by its caller, or by the number called (§3.5.2.1). */
  boolean isHeld() {
    Pattern numbers = call.profile.get(ServiceOptions.PRIORITY_NUMBERS).orElse(null);
    if (numbers == null) {
      return false;
    }
    return call.iam().get(PRIORITY_CLASS).orElse(false)
        || call.iam()
            .get(CALLED_NUMBER)
            .map(called -> call.trunk.national(called).orElse(call.trunk.numbers().apply(called)))
            .filter(numbers.asMatchPredicate())
            .isPresent();
  }

  /** No circuit could be seized. Says whether pre-emption takes the call from here. */
  boolean preempts() {
    if (!isHeld()) {
      return false;
    }
    call.facts.note("priority", true);
    if (hasPreempted || !call.profile.get(ServiceOptions.PREEMPTION)) {
      return false;
    }
    // §3.5.2.2.3.1: there is no second attempt.
    hasPreempted = true;
    call.trunk.group().preempt(call.user.isEmergency(), this);
    return true;
  }

  @Override
  void received(IsupMessage message) {
    super.received(marked(message));
  }

  @Override
  void send(IsupMessage message) {
    super.send(marked(message));
  }

  /** A circuit is reserved on one hop only. */
  @Override
  void released(Release release) {
    Cause cause = release.cause();
    if (cause.value().equals(CauseValue.PREEMPTION_CIRCUIT_RESERVED)) {
      IsupMessage rel = release.rel().with(CAUSE, cause.withValue(CauseValue.PREEMPTION));
      super.released(release.withRel(rel));
    } else {
      super.released(release);
    }
  }

  @Override
  public void refused(Release refusal) {
    call.released(refusal);
  }

  @Override
  public void circuitFreed() {
    call.facts.note("preempted", true);
    call.seizeAgain();
  }

  private IsupMessage marked(IsupMessage message) {
    if (message.type() != IAM || !isHeld()) {
      return message;
    }
    call.facts.note("priority", true);
    return message.with(PRIORITY_CLASS, true);
  }
}
