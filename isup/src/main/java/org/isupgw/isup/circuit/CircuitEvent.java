package org.isupgw.isup.circuit;

import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.profile.Role;

/** What happens to a circuit, other than a message that has a row or the expiry of a timer. */
sealed interface CircuitEvent {
  /** The user takes the circuit for an outgoing call. */
  record Seize(CallUser user) implements CircuitEvent {}

  /** The user goes on with a call that an earlier process has answered. */
  record Adopt() implements CircuitEvent {}

  /** The user waits until an incoming call may go on. */
  record Admit(Admission.Gate gate) implements CircuitEvent {}

  record SendIam(IsupMessage message) implements CircuitEvent {}

  /** The user sends ACM or CPG. */
  record SendProgress(IsupMessage message) implements CircuitEvent {}

  /** The user sends CON or ANM. */
  record SendAnswer(IsupMessage message) implements CircuitEvent {}

  record SendUserData(IsupMessage message) implements CircuitEvent {}

  /** The user sends any other message, or one of those above where it has no row. */
  record SendOther(IsupMessage message) implements CircuitEvent {}

  record UserRelease(IsupMessage rel, Role role) implements CircuitEvent {}

  /** The operator, a screen of the profile, or a fault in the call logic ends the call. */
  record OwnRelease(Release release) implements CircuitEvent {}

  /** A call with priority wants the circuit. */
  record Preempt(Claimant claimant) implements CircuitEvent {}

  /** A sound message that has no row in this phase. */
  record OtherMessage(IsupMessage message) implements CircuitEvent {}

  /** The operator asks for a continuity check. */
  record OwnCheck() implements CircuitEvent {}

  /** Our check tone has come back. */
  record ToneHeard() implements CircuitEvent {}

  /** The operator resets the circuit, or we do as its hardware blocking is in doubt. */
  record OwnReset(String why) implements CircuitEvent {}

  /** An RSC or GRS names the circuit. */
  record FarReset() implements CircuitEvent {}

  /** The RLC or GRA for our reset has come. */
  record ResetAcknowledged() implements CircuitEvent {}

  /** The operator, a drain or a silent media gateway blocks the circuit for maintenance. */
  record OwnBlock(String why) implements CircuitEvent {}

  /** A BLO or CGB blocks the circuit for maintenance. */
  record FarBlock(String why) implements CircuitEvent {}

  /** Either end blocks the circuit for a hardware failure. */
  record HardwareBlock(boolean byFarExchange, String why) implements CircuitEvent {}

  /** The far exchange, or its ISUP, cannot be reached any more. */
  record Unreachable() implements CircuitEvent {}

  /** The far exchange has been unreachable for longer than the profile allows. */
  record LongPause(Release release) implements CircuitEvent {}

  /** The circuit leaves its trunk group. */
  record Depart() implements CircuitEvent {}
}
