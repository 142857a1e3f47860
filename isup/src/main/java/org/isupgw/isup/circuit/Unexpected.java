package org.isupgw.isup.circuit;

import static org.isupgw.isup.MessageType.RLC;
import static org.isupgw.isup.circuit.Phase.ADDRESS_COMPLETE;
import static org.isupgw.isup.circuit.Phase.ANSWERED;
import static org.isupgw.isup.circuit.Phase.AWAITING_ACM;
import static org.isupgw.isup.circuit.Phase.AWAITING_ANM;
import static org.isupgw.isup.circuit.Phase.AWAITING_CCR;
import static org.isupgw.isup.circuit.Phase.AWAITING_RECHECK;
import static org.isupgw.isup.circuit.Phase.AWAITING_RLC;
import static org.isupgw.isup.circuit.Phase.CHECKING;
import static org.isupgw.isup.circuit.Phase.IDLE;
import static org.isupgw.isup.circuit.Phase.INCOMING;
import static org.isupgw.isup.circuit.Phase.LOOPED;
import static org.isupgw.isup.circuit.Phase.RESERVED;
import static org.isupgw.isup.circuit.Phase.RESETTING;

import java.util.List;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;

/** Sound messages that come in the wrong phase (Q.767 D.2.10.5.1). */
final class Unexpected {
  private Unexpected() {}

  static void declare(Transitions table) {
    table
        .in(IDLE, RESERVED)
        // b
        .on(RLC, Unexpected::discard);
    // c
    table
        .in(AWAITING_ACM, AWAITING_ANM, INCOMING, ADDRESS_COMPLETE, ANSWERED)
        .on(RLC, Unexpected::release);
  }

  /** Any message that no procedure takes in this phase (d). */
  static void handle(Circuit circuit, IsupMessage message) {
    circuit.count(Counter.UNEXPECTED);
    switch (circuit.phase()) {
      case IDLE, RESERVED, AWAITING_ACM, INCOMING -> {
        String why = "an unexpected " + message.type() + " made us reset " + circuit;
        circuit.event(Notice.Kind.RESET, why);
        Reset.start(List.of(circuit), why);
      }
      case AWAITING_ANM, ADDRESS_COMPLETE, ANSWERED, AWAITING_RLC, RESETTING -> {}
      case AWAITING_CCR, LOOPED, CHECKING, AWAITING_RECHECK -> {}
    }
  }

  static void discard(Circuit circuit, IsupMessage message) {
    circuit.count(Counter.UNEXPECTED);
  }

  private static void release(Circuit circuit, IsupMessage rlc) {
    circuit.count(Counter.UNEXPECTED);
    CallRelease.byUs(circuit, CauseValue.PROTOCOL_ERROR, "the far exchange sent RLC without a REL");
  }
}
