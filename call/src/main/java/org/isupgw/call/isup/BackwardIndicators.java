package org.isupgw.call.isup;

import static org.isupgw.isup.Parameters.BACKWARD_CALL;
import static org.isupgw.isup.Parameters.OPTIONAL_BACKWARD_CALL;

import org.isupgw.isup.BackwardCall;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.OptionalBackwardCall;

/** What we ourselves add to the indicators of an ACM, CPG, CON or ANM for the caller's exchange. */
final class BackwardIndicators {
  private BackwardIndicators() {}

  /** SS7 does not reach the callee (Q.767 B.2.45 and E.2; 163 TR 75.98 2.8, note 6). */
  static IsupMessage interworked(IsupMessage message) {
    return message
        .get(BACKWARD_CALL)
        .map(
            bits ->
                bits.with(BackwardCall.INTERWORKING, true)
                    .with(BackwardCall.ISUP_ALL_THE_WAY, false))
        .map(bits -> message.with(BACKWARD_CALL, bits))
        .orElse(message);
  }

  /** There is something to hear, which only ACM and CPG say (163 TR 75.98 §2.2.4). */
  static IsupMessage inBand(IsupMessage message) {
    if (message.type() != MessageType.ACM && message.type() != MessageType.CPG) {
      return message;
    }
    return message.with(
        OPTIONAL_BACKWARD_CALL,
        message
            .get(OPTIONAL_BACKWARD_CALL)
            .orElse(OptionalBackwardCall.EMPTY)
            .with(OptionalBackwardCall.IN_BAND_INFORMATION, true));
  }
}
