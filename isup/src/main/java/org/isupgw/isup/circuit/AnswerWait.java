package org.isupgw.isup.circuit;

import static org.isupgw.isup.Parameters.CALLING_CATEGORY;
import static org.isupgw.isup.Parameters.UID_ACTION;
import static org.isupgw.isup.circuit.Phase.ADDRESS_COMPLETE;
import static org.isupgw.isup.circuit.Phase.AWAITING_ANM;
import static org.isupgw.isup.circuit.Phase.AWAITING_RLC;
import static org.isupgw.isup.profile.IsupTimer.GUARD;
import static org.isupgw.isup.profile.IsupTimer.T9;

import java.util.Objects;
import org.isupgw.isup.Category;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.UserDialogue;
import org.isupgw.isup.profile.CallOptions;
import org.isupgw.isup.profile.Duty;

/** From ACM to ANM: T9 at the controlling exchange, and elsewhere only our own guard. */
final class AnswerWait {
  private static final String GUARD_EXPIRED =
      "no ANM within the guard time, and no other exchange has released the call";

  private AnswerWait() {}

  static void declare(Transitions table) {
    table
        .in(AWAITING_ANM)
        .may(T9, circuit -> giveUp(circuit, "no ANM within T9"), AWAITING_RLC)
        .may(GUARD, circuit -> giveUp(circuit, GUARD_EXPIRED), AWAITING_RLC);
    table.in(ADDRESS_COMPLETE).may(GUARD, circuit -> giveUp(circuit, GUARD_EXPIRED), AWAITING_RLC);
  }

  static void acmReceived(Circuit circuit, IsupMessage acm) {
    IsupCall call = Objects.requireNonNull(circuit.call());
    boolean test = call.iam().get(CALLING_CATEGORY).filter(Category.TEST_CALL::equals).isPresent();
    if (!call.has(Duty.AWAITS_ANSWER) || stopsT9(circuit, acm)) {
      circuit.start(GUARD);
    } else if (!test || circuit.profile().get(CallOptions.T9_FOR_TEST_CALLS)) {
      circuit.start(T9);
    }
  }

  static void cpgReceived(Circuit circuit, IsupMessage cpg) {
    if (stopsT9(circuit, cpg) && circuit.stop(T9)) {
      circuit.start(GUARD);
    }
  }

  /** A call that goes on in SIP-I has no outgoing circuit to guard it. */
  static void progressSent(Circuit circuit) {
    if (Objects.requireNonNull(circuit.call()).role().facesSipI()) {
      circuit.start(GUARD);
    }
  }

  /** The UID action of HIF-004. */
  private static boolean stopsT9(Circuit circuit, IsupMessage backward) {
    return backward.get(UID_ACTION).filter(action -> action.get(UserDialogue.STOP_T9)).isPresent()
        && circuit.profile().carries(backward.type(), UID_ACTION);
  }

  private static void giveUp(Circuit circuit, String why) {
    CallRelease.unlessHeld(circuit, CauseValue.NO_ANSWER, why);
  }
}
