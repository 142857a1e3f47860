package org.isupgw.isup.circuit;

import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.MessageType.RLC;
import static org.isupgw.isup.Parameters.CAUSE;
import static org.isupgw.isup.Parameters.CONGESTION_LEVEL;
import static org.isupgw.isup.circuit.Phase.ADDRESS_COMPLETE;
import static org.isupgw.isup.circuit.Phase.ANSWERED;
import static org.isupgw.isup.circuit.Phase.AWAITING_ACM;
import static org.isupgw.isup.circuit.Phase.AWAITING_ANM;
import static org.isupgw.isup.circuit.Phase.AWAITING_RLC;
import static org.isupgw.isup.circuit.Phase.IDLE;
import static org.isupgw.isup.circuit.Phase.INCOMING;
import static org.isupgw.isup.circuit.Phase.RESERVED;
import static org.isupgw.isup.circuit.Phase.RESETTING;
import static org.isupgw.isup.profile.IsupTimer.T1;
import static org.isupgw.isup.profile.IsupTimer.T5;
import static org.isupgw.isup.profile.IsupTimer.TRR;

import java.util.Objects;
import org.isupgw.isup.Cause;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.circuit.CircuitEvent.OwnRelease;
import org.isupgw.isup.circuit.CircuitEvent.UserRelease;
import org.isupgw.isup.profile.CallOptions;
import org.isupgw.isup.profile.Profile;

/** The ways in which a call ends (Q.767 D.2.3, D.2.9.1, D.2.10.6). */
final class CallRelease {
  private CallRelease() {}

  static void declare(Transitions table) {
    table
        .in(AWAITING_ANM, INCOMING, ADDRESS_COMPLETE, ANSWERED)
        .on(REL, CallRelease::byFarExchange, IDLE);
    table.in(AWAITING_ACM).on(REL, CallRelease::beforeAcm, IDLE);
    table
        .in(AWAITING_ACM, AWAITING_ANM, INCOMING, ADDRESS_COMPLETE, ANSWERED)
        .on(UserRelease.class, CallRelease::byUser, AWAITING_RLC)
        .on(OwnRelease.class, (circuit, own) -> bothWays(circuit, own.release()), AWAITING_RLC);
    // Nothing has been sent, so there is nothing to release.
    table
        .in(RESERVED)
        .on(UserRelease.class, (circuit, user) -> circuit.takeCall(), IDLE)
        .on(OwnRelease.class, (circuit, own) -> tellReleased(circuit, own.release()), IDLE);
    table
        .in(AWAITING_RLC)
        .on(RLC, IDLE)
        // D.2.3.1 e: the releases crossed. Ours still needs its own RLC.
        .stay(REL, CallRelease::crossed)
        .stay(T1, CallRelease::unacknowledged)
        .on(T5, Reset::afterT5, RESETTING);
    // D.2.10.5.1 a
    table.in(IDLE, RESERVED, RESETTING).stay(REL, CallRelease::acknowledge);
    table.in(IDLE).stay(TRR, Circuit::changed);
  }

  static void acknowledge(Circuit circuit, IsupMessage rel) {
    circuit.send(circuit.rlc);
    rel.get(CONGESTION_LEVEL).ifPresent(circuit.relation()::farEndOverloaded);
  }

  /** Ours goes first. After our RLC it could hit the far exchange's next call. */
  private static void crossed(Circuit circuit, IsupMessage rel) {
    if (!circuit.isRunning(T5)) {
      circuit.relation().window.hurry(circuit);
    }
    acknowledge(circuit, rel);
  }

  /** Cause 44 speaks only of this circuit, so another is tried (RFC 3398 7.2.4.1). */
  private static void beforeAcm(Circuit circuit, IsupMessage rel) {
    boolean anotherIsIdle = circuit.group.idle.hasOtherThan(circuit);
    if (anotherIsIdle && hasCause(rel, CauseValue.REQUESTED_CIRCUIT_NOT_AVAILABLE)) {
      acknowledge(circuit, rel);
      repeatAttempt(circuit, "the far exchange refused " + circuit + " with cause 44");
    } else {
      byFarExchange(circuit, rel);
    }
  }

  private static boolean hasCause(IsupMessage rel, CauseValue value) {
    return rel.get(CAUSE).filter(cause -> cause.value().equals(value)).isPresent();
  }

  private static void byFarExchange(Circuit circuit, IsupMessage rel) {
    acknowledge(circuit, rel);
    IsupCall call = Objects.requireNonNull(circuit.call());
    if (!call.incoming && hasCause(rel, CauseValue.EXCHANGE_ROUTING_ERROR)) {
      HopCounter.report(circuit, call.iam(), "the far exchange reports a routing error");
    }
    if (hasCause(rel, CauseValue.PREEMPTION_CIRCUIT_RESERVED)
        && circuit.profile().get(CallOptions.KEEPS_PREEMPTED)) {
      circuit.keepForFarExchange();
    }
    String why = rel.isMalformed(CAUSE) ? "REL with a malformed cause" : "REL";
    tellReleased(circuit, new Release(tidy(circuit, rel), true, "the far exchange sent " + why));
  }

  private static void byUser(Circuit circuit, UserRelease user) {
    awaitRlc(circuit, new PendingRelease(tidy(circuit, user.rel()), null, user.role()));
    circuit.takeCall();
  }

  /** Sends REL and tells the user, once the circuit has entered AWAITING_RLC. */
  static void bothWays(Circuit circuit, Release release) {
    awaitRlc(circuit, new PendingRelease(release.rel(), null));
    tellReleased(circuit, release);
  }

  /** Enters AWAITING_RLC and releases both ways, for an action that has several outcomes. */
  static void byUs(Circuit circuit, CauseValue cause, String why) {
    circuit.enter(AWAITING_RLC);
    bothWays(circuit, circuit.group.refusal(cause, why));
  }

  /** As {@link #byUs}, unless the circuit is held for a trace (163 TR 75.98 6.2.1.4). */
  static void unlessHeld(Circuit circuit, CauseValue cause, String why) {
    if (!Objects.requireNonNull(circuit.call()).isKeptDespite(circuit.group.refusal(cause, why))) {
      byUs(circuit, cause, why);
    }
  }

  /** Enters AWAITING_RLC and sends REL, where there is no user to tell. */
  static void sendRelease(Circuit circuit, IsupMessage rel) {
    circuit.enter(AWAITING_RLC);
    awaitRlc(circuit, new PendingRelease(rel, null));
  }

  /** Sends the first REL in its turn, once the circuit has entered AWAITING_RLC. */
  static void awaitRlc(Circuit circuit, PendingRelease pending) {
    circuit.setPendingRelease(pending);
    Window window = circuit.relation().window;
    window.add(circuit, () -> sendInTurn(circuit));
    if (pending.claimant() != null) {
      window.hurry(circuit);
    }
  }

  /** T5 runs from the first REL, and T1 from each. */
  static void sendInTurn(Circuit circuit) {
    if (!circuit.isRunning(T5)) {
      circuit.start(T5);
    }
    repeatRelease(circuit);
  }

  /** The circuit awaits its RLC no more. */
  static void ended(Circuit circuit, PendingRelease pending, boolean byRlc) {
    if (byRlc) {
      circuit.relation().window.acknowledged(circuit);
    } else {
      circuit.relation().window.remove(circuit);
    }
    Claimant claimant = pending.claimant();
    if (claimant != null) {
      Preemption.releaseEnded(circuit.group, claimant, byRlc);
    }
  }

  private static void unacknowledged(Circuit circuit) {
    if (!circuit.relation().window.holds(circuit)) {
      repeatRelease(circuit);
    }
    Preemption.stopWaiting(circuit);
  }

  private static void repeatRelease(Circuit circuit) {
    IsupMessage rel = circuit.pendingRelease().rel();
    circuit.start(T1);
    try {
      circuit.group.send(
          circuit.cic,
          circuit.relation().withOwnCongestionLevel(rel),
          circuit.pendingRelease().role());
    } catch (IllegalArgumentException unfit) {
      // A REL from the other leg can be beyond encoding. Its cause value must go out all the same.
      IsupMessage bare = circuit.group.rel(rel.get(CAUSE).orElseThrow().value());
      circuit.count(Counter.SHORTENED);
      circuit.send(circuit.relation().withOwnCongestionLevel(bare));
    }
  }

  /**
   * Ends the call, if there is one, without REL. A seizure of ours that has had no backward message
   * is attempted again.
   */
  static void drop(Circuit circuit, boolean byFarExchange, String why) {
    if (circuit.phaseBefore().allowsRepeatAttempt()) {
      repeatAttempt(circuit, why);
    } else if (circuit.call() != null) {
      Profile causes = Objects.requireNonNull(circuit.call()).profileOfCauses();
      Cause cause = Cause.of(causes.lostCircuitCause(), causes.location());
      tellReleased(
          circuit, new Release(IsupMessage.of(REL).with(CAUSE, cause), byFarExchange, why));
    }
  }

  /** Parts the circuit from its call, and has the user seize another. */
  static void repeatAttempt(Circuit circuit, String why) {
    circuit.count(Counter.REPEAT_ATTEMPTS);
    Objects.requireNonNull(circuit.takeCall())
        .tell(user -> circuit.group.idle.shunning(circuit, () -> user.repeatAttempt(why)));
  }

  /** Parts the circuit from its call, if there is one, and tells the user. */
  static void tellReleased(Circuit circuit, Release release) {
    IsupCall call = circuit.takeCall();
    if (call != null) {
      call.tellReleased(release);
    }
  }

  /** A congestion level holds for one hop (D.2.12.1), and no REL goes without a cause. */
  private static IsupMessage tidy(Circuit circuit, IsupMessage rel) {
    IsupMessage tidied = rel.without(CONGESTION_LEVEL);
    return tidied.get(CAUSE).isPresent()
        ? tidied
        : tidied.with(CAUSE, circuit.group.cause(CauseValue.NORMAL_UNSPECIFIED));
  }
}
