package org.isupgw.isup.service;

import static org.isupgw.isup.MessageType.FAR;
import static org.isupgw.isup.MessageType.FRJ;
import static org.isupgw.isup.MessageType.LOP;
import static org.isupgw.isup.Parameters.CALL_TRANSFER_REFERENCE;
import static org.isupgw.isup.Parameters.CAUSE;
import static org.isupgw.isup.Parameters.FACILITY;
import static org.isupgw.isup.Parameters.LOOP_PREVENTION;
import static org.isupgw.isup.Parameters.NATIONAL_FACILITY;

import java.util.Optional;
import org.isupgw.isup.Cause;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.GermanFf;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.LoopPrevention;

/**
 * Requests during a call for what ends at a gateway: loop prevention and call transfer (163 TR
 * 75.98 2.14), user-to-user service 3, the services of 1TR6 (Annex A), and the operator's recall.
 */
final class Facilities extends Procedure {
  Facilities(ServiceCall call) {
    super(call);
  }

  @Override
  void received(IsupMessage message) {
    if (message.type() == FAR
        && call.hasNationalParameters()
        && message.has(NATIONAL_FACILITY)
        && !call.role().passes(FAR, NATIONAL_FACILITY)) {
      reject(message);
      return;
    }
    if (call.role().passes(message.type())) {
      super.received(message);
      return;
    }
    switch (message.type()) {
      case LOP -> answerLoopTest(message);
      case FAR -> reject(message);
      case FOT -> call.facts.noteFirst("operatorSignal", "forward transfer");
      case FAC, FAA, FRJ, FIN, UIN -> {}
      default -> super.received(message);
    }
  }

  /** We cannot see where the call goes beyond us. A response is never answered. */
  private void answerLoopTest(IsupMessage lop) {
    if (lop.get(LOOP_PREVENTION).filter(given -> !given.get(LoopPrevention.RESPONSE)).isEmpty()) {
      return;
    }
    IsupMessage response =
        IsupMessage.of(LOP)
            .with(
                LOOP_PREVENTION,
                LoopPrevention.EMPTY
                    .with(LoopPrevention.RESPONSE, true)
                    .with(LoopPrevention.RESULT, LoopPrevention.Result.INSUFFICIENT_INFORMATION));
    super.send(
        lop.get(CALL_TRANSFER_REFERENCE)
            .map(reference -> response.with(CALL_TRANSFER_REFERENCE, reference))
            .orElse(response));
  }

  /** A service change or any other request in NP.FF is refused by its code (5.2.2 c, 3.108). */
  private void reject(IsupMessage far) {
    Cause cause = call.cause(CauseValue.FACILITY_REJECTED);
    Optional<IsupMessage> frj = UserToUserRequests.reject(far, cause);
    IsupMessage plain =
        IsupMessage.of(FRJ).with(FACILITY, far.get(FACILITY).orElse(0)).with(CAUSE, cause);
    far.get(NATIONAL_FACILITY)
        .filter(request -> call.hasNationalParameters())
        .map(
            request ->
                GermanFf.Facility.EMPTY.with(
                    GermanFf.Facility.CODE, request.get(GermanFf.Facility.CODE)))
        .map(code -> frj.orElse(plain).with(NATIONAL_FACILITY, code))
        .or(() -> frj)
        .ifPresent(super::send);
  }
}
