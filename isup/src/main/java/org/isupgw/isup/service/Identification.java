package org.isupgw.isup.service;

import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.CON;
import static org.isupgw.isup.MessageType.EHZA;
import static org.isupgw.isup.MessageType.IDR;
import static org.isupgw.isup.MessageType.IRS;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.isup.Parameters.EXCHANGE_TRUNK;
import static org.isupgw.isup.Parameters.MCID_REQUEST;
import static org.isupgw.isup.Parameters.MCID_RESPONSE;

import java.util.Optional;
import org.isupgw.isup.Indicators;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.McidRequest;
import org.isupgw.isup.McidResponse;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.profile.IsupTimer;
import org.isupgw.isup.profile.ServiceOptions;
import org.isupgw.runtime.Saved;
import org.isupgw.runtime.Timer;
import org.jspecify.annotations.Nullable;

/**
 * IDR and IRS on the circuit toward the callee, who asks (163 TR 75.98 6.2 and 6.2.1.4 to 6.2.1.8).
 */
final class Identification extends Procedure {
  private final transient Holding holding;
  private final transient Timer t39a;

  /** What the other network has yet to answer. The destination's T39 covers a restart. */
  private transient @Nullable Indicators<McidRequest> forwarded;

  @Saved private boolean addressComplete;

  Identification(ServiceCall call, Holding holding) {
    super(call);
    this.holding = holding;
    t39a = new Timer(call.trunk.scheduler());
  }

  @Override
  void received(IsupMessage message) {
    addressComplete |= message.type() == ACM || message.type() == CON;
    if (message.type() != IDR) {
      super.received(message);
    } else if (!call.isIncoming()) {
      take(message);
    }
  }

  @Override
  void send(IsupMessage message) {
    if (message.type() == IDR && call.isIncoming() && !call.profile.sends(IDR)) {
      // A SIP-I callee asks, and the caller's exchange cannot be asked.
      super.received(fromIam(call, message.get(MCID_REQUEST).orElse(McidRequest.EMPTY)));
    } else if (message.type() != IRS || call.isIncoming()) {
      super.send(message);
    } else if (TraceRole.of(call) == TraceRole.TRANSIT) {
      holding.passed(response(message).get(McidResponse.HOLD_PROVIDED));
      super.send(message);
    } else if (forwarded != null) {
      Indicators<McidRequest> request = forwarded;
      stop();
      super.send(holdsHere() ? asOurs(message, request) : message);
    }
  }

  @Override
  void stop() {
    forwarded = null;
    t39a.stop();
  }

  boolean isAddressComplete() {
    return addressComplete;
  }

  void restore(boolean complete) {
    addressComplete = complete;
  }

  static Indicators<McidResponse> response(IsupMessage irs) {
    return irs.get(MCID_RESPONSE).orElse(McidResponse.EMPTY);
  }

  /** Figure 6.2.1.8-1: no request for holding crosses the border of the Telekom network. */
  static IsupMessage withoutHolding(IsupMessage idr) {
    return idr.get(MCID_REQUEST)
        .map(request -> idr.with(MCID_REQUEST, request.with(McidRequest.HOLDING, false)))
        .orElse(idr);
  }

  private void take(IsupMessage idr) {
    Indicators<McidRequest> request = idr.get(MCID_REQUEST).orElse(McidRequest.EMPTY);
    TraceRole role = TraceRole.of(call);
    boolean wantsNumber = request.get(McidRequest.REQUESTED);
    boolean late = call.isAnswered() && !call.profile.get(ServiceOptions.IDENTIFIES_AFTER_ANSWER);
    if (role != TraceRole.TRANSIT && (late || !(wantsNumber || request.get(McidRequest.HOLDING)))) {
      return;
    }
    call.facts.note("identificationRequested", true);
    boolean mayAsk = wantsNumber && call.life.state().hasUser();
    if (role == TraceRole.TRANSIT) {
      super.received(idr);
    } else if (role == TraceRole.GATEWAY && mayAsk) {
      forwarded = request;
      t39a.start(call.profile.timer(IsupTimer.T39A), () -> answerForSilentNetwork(request));
      super.received(holdsHere() ? withoutHolding(idr) : idr);
    } else {
      answer(request);
      if (role == TraceRole.DIVERTING && mayAsk) {
        super.received(withoutHolding(idr));
      }
    }
  }

  private void answerForSilentNetwork(Indicators<McidRequest> request) {
    call.user.changing();
    forwarded = null;
    call.facts.note("identifiedByGateway", true);
    answer(request);
  }

  private void answer(Indicators<McidRequest> request) {
    super.send(asOurs(fromIam(call, request), request));
  }

  /** The IRS that the IAM allows, with no promise of holding. */
  static IsupMessage fromIam(ServiceCall call, Indicators<McidRequest> request) {
    Optional<PartyNumber> number =
        request.get(McidRequest.REQUESTED) ? call.callingNumber() : Optional.empty();
    IsupMessage irs =
        IsupMessage.of(IRS)
            .with(
                MCID_RESPONSE, McidResponse.EMPTY.with(McidResponse.INCLUDED, number.isPresent()));
    return number.map(it -> irs.with(CALLING_NUMBER, it)).orElse(irs);
  }

  /** 6.2.1.7: we are the one that holds, and a gateway never names an exchange and trunk. */
  private IsupMessage asOurs(IsupMessage irs, Indicators<McidRequest> request) {
    boolean holds = request.get(McidRequest.HOLDING) && holding.provide();
    return irs.without(EXCHANGE_TRUNK)
        .with(MCID_RESPONSE, response(irs).with(McidResponse.HOLD_PROVIDED, holds));
  }

  private boolean holdsHere() {
    return call.profile.sends(EHZA);
  }
}
