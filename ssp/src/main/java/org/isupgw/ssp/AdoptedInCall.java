package org.isupgw.ssp;

import java.util.Optional;
import org.isupgw.call.Control;
import org.isupgw.call.Ending;
import org.isupgw.call.SavedControl;
import org.isupgw.call.Steering;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.runtime.Saved;

/**
 * An answered IN call after a restart. Its dialogue is gone, as if the SCP had failed, so it stays
 * with its callee. What the service has asked of the signalling still holds, and so does its limit.
 */
final class AdoptedInCall implements Control {
  private final transient Ssp ssp;
  private final transient Steering steering;

  /** Used up at the activation. */
  private final transient Optional<SavedControl.Open> dialogue;

  @Saved private final String service;
  @Saved private final CallerSide caller;
  @Saved private final CalleeSide callee;
  @Saved private final PeriodTimer period;

  AdoptedInCall(Ssp ssp, Steering steering, SavedControl saved) {
    this.ssp = ssp;
    this.steering = steering;
    service = saved.service();
    dialogue = saved.open();
    caller = CallerSide.answered(steering, saved.caller());
    callee =
        new CalleeSide(
            steering.call(),
            new ArmedEvents(),
            saved.caller().indicators().suspend(),
            (event, ending) -> caller.release(ending));
    callee.adopt(saved.suspendedUntil());
    period = new PeriodTimer(steering);
    saved.limit().ifPresent(limit -> period.start(limit, this::cutOff));
  }

  @Override
  public void begin() {
    dialogue.ifPresent(this::breakOff);
  }

  @Override
  public Optional<SavedControl> saved() {
    return Optional.of(
        new SavedControl(
            service, caller.saved(), callee.suspendedUntil(), Optional.empty(), period.saved()));
  }

  @Override
  public void forward(IsupMessage message) {
    caller.forward(message);
  }

  @Override
  public void backward(IsupMessage message) {
    if (callee.passes(message)) {
      caller.tell(message);
    }
  }

  @Override
  public void calleeEnded(Ending ending) {
    caller.release(ending);
  }

  @Override
  public IsupMessage onward(IsupMessage rel) {
    return caller.plain(rel);
  }

  @Override
  public void ended(Ending ending, boolean atIncoming) {
    callee.stop();
    period.stop();
  }

  /** Nobody is left who could grant another period. */
  private void cutOff() {
    ssp.cutOff.incrementAndGet();
    caller.release(Ending.ours(CauseValue.NORMAL_UNSPECIFIED, Prepayment.usedUp(service)));
  }

  private void breakOff(SavedControl.Open open) {
    String why = "the dialogue with " + service + " ended with a restart of the gateway";
    ssp.noteDefault(steering, why);
    open.abort().ifPresent(ssp::abort);
    open.release().ifPresent(cause -> caller.release(Ending.ours(cause, why)));
  }
}
