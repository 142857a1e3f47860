package org.isupgw.isup.service;

import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.CON;
import static org.isupgw.isup.MessageType.IDR;
import static org.isupgw.isup.MessageType.IRS;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.isup.Parameters.MCID_REQUEST;
import static org.isupgw.isup.Parameters.MCID_RESPONSE;

import java.util.Optional;
import org.isupgw.isup.Indicators;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.McidRequest;
import org.isupgw.isup.McidResponse;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.profile.ServiceOptions;
import org.isupgw.runtime.Saved;

/** Answers IDR with IRS, as the origin of the call (163 TR 75.98 6.2.1.4 to 6.2.1.7). */
final class Identification extends Procedure {
  private final transient Holding holding;
  @Saved private boolean addressComplete;

  Identification(ServiceCall call, Holding holding) {
    super(call);
    this.holding = holding;
  }

  @Override
  void received(IsupMessage message) {
    addressComplete |= message.type() == ACM || message.type() == CON;
    if (message.type() == IDR && !goesOn(message)) {
      answer(message.get(MCID_REQUEST).orElse(McidRequest.EMPTY));
    } else {
      super.received(message);
    }
  }

  boolean isAddressComplete() {
    return addressComplete;
  }

  void restore(boolean complete) {
    addressComplete = complete;
  }

  /** SIP-I has no dialog to carry it before the first response, and cannot hold a call. */
  private boolean goesOn(IsupMessage idr) {
    return call.role().isIntermediate()
        && addressComplete
        && call.profile.sends(IDR)
        && !idr.get(MCID_REQUEST).orElse(McidRequest.EMPTY).get(McidRequest.HOLDING);
  }

  private void answer(Indicators<McidRequest> request) {
    boolean wantsNumber = request.get(McidRequest.REQUESTED);
    boolean wantsHolding = request.get(McidRequest.HOLDING);
    boolean late = call.isAnswered() && !call.profile.get(ServiceOptions.IDENTIFIES_AFTER_ANSWER);
    if (call.isIncoming() || late || !(wantsNumber || wantsHolding)) {
      return;
    }
    call.facts.note("identificationRequested", true);
    Optional<PartyNumber> number = wantsNumber ? call.callingNumber() : Optional.empty();
    IsupMessage irs =
        IsupMessage.of(IRS)
            .with(
                MCID_RESPONSE,
                McidResponse.EMPTY
                    .with(McidResponse.INCLUDED, number.isPresent())
                    .with(McidResponse.HOLD_PROVIDED, wantsHolding && holding.provide()));
    super.send(number.map(calling -> irs.with(CALLING_NUMBER, calling)).orElse(irs));
  }
}
