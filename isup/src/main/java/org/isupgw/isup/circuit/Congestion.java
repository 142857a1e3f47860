package org.isupgw.isup.circuit;

import static org.isupgw.isup.profile.IsupTimer.OVERLOAD;
import static org.isupgw.isup.profile.IsupTimer.T29;
import static org.isupgw.isup.profile.IsupTimer.T30;

import org.isupgw.isup.CauseValue;
import org.isupgw.runtime.Timer;

/**
 * Cuts a trunk group's outgoing calls, in quarters, while the signalling network is congested
 * (Q.767 D.2.11) or the far exchange is overloaded (D.2.12). The deeper of the two cuts applies.
 */
final class Congestion {
  private static final int QUARTERS = 4;

  private final Circuit first;

  private int signallingCut;
  private final Timer t29;
  private final Timer t30;

  private int overloadCut;
  private final Timer overloadTimer;

  /** Grows with each attempt by the share that may pass, so that refusals are evenly spread. */
  private int credit;

  /** Congestion control for the trunk group of this circuit, on which its alarms are raised. */
  Congestion(Circuit first) {
    this.first = first;
    t29 = first.group.newTimer();
    t30 = first.group.newTimer();
    overloadTimer = first.group.newTimer();
  }

  /** Whether this attempt may pass. */
  boolean admits() {
    credit += QUARTERS - Math.max(signallingCut, overloadCut);
    if (credit < QUARTERS) {
      first.count(Counter.THROTTLED);
      return false;
    }
    credit -= QUARTERS;
    return true;
  }

  boolean cutsAll() {
    return signallingCut == QUARTERS;
  }

  boolean isSignallingCongested() {
    return signallingCut > 0;
  }

  /** Why attempts are cut, with the causes of 163 TR 75.98 §2.10 and §2.11. */
  Release refusal() {
    return signallingCut >= overloadCut
        ? first.group.refusal(
            CauseValue.RESOURCE_UNAVAILABLE, "the signalling network is congested")
        : first.group.refusal(
            CauseValue.SWITCHING_EQUIPMENT_CONGESTION, "the far exchange is overloaded");
  }

  /** An MTP congestion indication: one step down, unless one was just heeded. */
  void signallingCongested() {
    if (t29.isRunning()) {
      return;
    }
    if (signallingCut == 0) {
      alarm(Notice.Kind.SIGNALLING_CONGESTION, true, "the signalling network is congested");
    }
    signallingCut = Math.min(QUARTERS, signallingCut + 1);
    t29.start(first.profile().timer(T29), () -> {});
    t30.start(first.profile().timer(T30), this::stepUp);
  }

  private void stepUp() {
    signallingCut--;
    if (signallingCut > 0) {
      t30.start(first.profile().timer(T30), this::stepUp);
    } else {
      alarm(Notice.Kind.SIGNALLING_CONGESTION, false, "the signalling congestion has ended");
    }
  }

  /** A REL had this automatic congestion level: 1 cuts half the calls, 2 three quarters. */
  void farEndOverloaded(int level) {
    if (overloadCut == 0) {
      alarm(Notice.Kind.FAR_END_OVERLOAD, true, "the far exchange is overloaded");
    }
    overloadCut = level + 1;
    overloadTimer.start(first.profile().timer(OVERLOAD), this::overloadEnded);
  }

  private void overloadEnded() {
    overloadCut = 0;
    alarm(Notice.Kind.FAR_END_OVERLOAD, false, "the far exchange reports no more overload");
  }

  private void alarm(Notice.Kind kind, boolean raised, String text) {
    first.notice(kind, raised ? Notice.Status.RAISED : Notice.Status.CLEARED, text);
  }
}
