package org.isupgw.isup.service;

import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.INF;
import static org.isupgw.isup.MessageType.INR;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.isup.Parameters.INFORMATION;
import static org.isupgw.isup.Parameters.INFORMATION_REQUEST;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.Indicators;
import org.isupgw.isup.Information;
import org.isupgw.isup.Information.CallingAddress;
import org.isupgw.isup.InformationRequest;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.profile.Formatting;
import org.isupgw.isup.profile.IsupTimer;
import org.isupgw.isup.profile.ServiceOptions;
import org.isupgw.isup.profile.Side;
import org.isupgw.runtime.Timer;

/** INR and INF, as the one who asks and the one who answers (HIF-004 2.1.3, 2.1.6 and 11). */
final class CallingNumberRequest extends Procedure {
  private static final IsupMessage REQUEST =
      IsupMessage.of(INR)
          .with(
              INFORMATION_REQUEST,
              InformationRequest.EMPTY
                  .with(InformationRequest.CALLING_ADDRESS, true)
                  .with(InformationRequest.MALICIOUS_CALL, true));

  /** Room for a SAM for each digit of the longest number, and a few more messages. */
  private static final int MOST_WITHHELD = 40;

  /** The IAM and all that has followed it, until the INF. */
  private final transient List<IsupMessage> withheld = new ArrayList<>();

  private final transient Timer t33;

  CallingNumberRequest(ServiceCall call) {
    super(call);
    t33 = new Timer(call.trunk.scheduler());
  }

  @Override
  void received(IsupMessage message) {
    if (message.type() == INR && withheld.isEmpty() && goesOn(message)) {
      super.received(message);
    } else if (message.type() == INR) {
      answer(message.get(INFORMATION_REQUEST).orElseThrow());
    } else if (message.type() == INF && !withheld.isEmpty()) {
      take(message);
    } else if (lacksCallingNumber(message)) {
      ask(message);
    } else if (withheld.isEmpty()) {
      super.received(message);
    } else if (withheld.size() < MOST_WITHHELD) {
      withheld.add(message);
    } else {
      call.clear(call.rel(CauseValue.PROTOCOL_ERROR), "too many messages came before the INF");
    }
  }

  @Override
  void stop() {
    withheld.clear();
    t33.stop();
  }

  /** An intermediate exchange answers what it can, and asks nothing abroad (HIF-004 7.5.2.4.1). */
  private boolean goesOn(IsupMessage inr) {
    Indicators<InformationRequest> request = inr.get(INFORMATION_REQUEST).orElseThrow();
    boolean beyondUs =
        call.isIncoming()
            || (request.get(InformationRequest.CALLING_ADDRESS)
                && !call.signalledIam().has(CALLING_NUMBER))
            || request.get(InformationRequest.CATEGORY)
            || request.get(InformationRequest.CHARGE_INFORMATION)
            || request.get(InformationRequest.HOLDING);
    return beyondUs
        && !call.profile.get(Formatting.ALWAYS_CALLING_NUMBER)
        && call.role().passes(INR)
        && call.role().beyond().stream().noneMatch(Side::isInternational);
  }

  /** "Address not available" is an answer already. */
  private boolean lacksCallingNumber(IsupMessage message) {
    return message.type() == IAM
        && call.profile.get(ServiceOptions.ASKS_CALLING_NUMBER)
        && call.profile.allows(INR)
        && message.get(CALLING_NUMBER).isEmpty();
  }

  private void ask(IsupMessage iam) {
    withheld.add(iam);
    t33.start(
        call.profile.timer(IsupTimer.T33),
        () -> call.clear(call.rel(call.profile.timeoutCause()), "no INF within T33"));
    super.send(REQUEST);
  }

  private void take(IsupMessage inf) {
    if (inf.get(INFORMATION).orElseThrow().get(Information.UNSOLICITED)) {
      return;
    }
    List<IsupMessage> waiting = new ArrayList<>(withheld);
    stop();
    PartyNumber calling = inf.get(CALLING_NUMBER).orElse(PartyNumber.NOT_AVAILABLE);
    call.setIam(waiting.remove(0).with(CALLING_NUMBER, calling));
    super.received(call.iam());
    waiting.forEach(super::received);
  }

  private void answer(Indicators<InformationRequest> request) {
    if (call.isIncoming()) {
      return;
    }
    if (request.get(InformationRequest.MALICIOUS_CALL)) {
      call.facts.note("identificationRequested", true);
    }
    IsupMessage inf = IsupMessage.of(INF);
    Indicators<Information> given = Information.EMPTY;
    if (request.get(InformationRequest.CALLING_ADDRESS)) {
      Optional<PartyNumber> calling = call.callingNumber();
      inf = calling.isPresent() ? inf.with(CALLING_NUMBER, calling.get()) : inf;
      given =
          given.with(
              Information.CALLING_ADDRESS,
              calling.isPresent() ? CallingAddress.INCLUDED : CallingAddress.NOT_AVAILABLE);
    }
    super.send(inf.with(INFORMATION, given));
  }
}
