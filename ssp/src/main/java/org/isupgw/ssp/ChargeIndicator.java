package org.isupgw.ssp;

import static org.isupgw.isup.Parameters.BACKWARD_CALL;

import org.isupgw.isup.BackwardCall;
import org.isupgw.isup.Indicators;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.ssp.map.Setup;
import org.jspecify.annotations.Nullable;

/**
 * Puts the SCF's word on charge or no charge into the backward call indicators, in place of the
 * callee's (ETR 164, 9.1.1.1.1 and 9.1.1.2).
 */
final class ChargeIndicator {
  private BackwardCall.@Nullable Charge wanted;
  private @Nullable Indicators<BackwardCall> latest;

  void set(BackwardCall.Charge charge) {
    wanted = charge;
  }

  /** An ANM without indicators gets the latest ones, as the word may have come after those. */
  IsupMessage mark(IsupMessage message) {
    Indicators<BackwardCall> own = message.get(BACKWARD_CALL).orElse(null);
    if (own != null) {
      latest = own;
    }
    if (wanted == null || (own == null && message.type() != MessageType.ANM)) {
      return message;
    }
    Indicators<BackwardCall> known =
        latest != null ? latest : Setup.earlyAcm(false).get(BACKWARD_CALL).orElseThrow();
    return message.with(BACKWARD_CALL, known.with(BackwardCall.CHARGE, wanted));
  }
}
