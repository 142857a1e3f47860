package org.isupgw.isup.service;

import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.CON;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.Parameters.CONNECTED_NUMBER;
import static org.isupgw.isup.Parameters.FORWARD_CALL;
import static org.isupgw.isup.Parameters.OPTIONAL_FORWARD_CALL;
import static org.isupgw.isup.Parameters.USER_TO_USER;

import org.isupgw.isup.ForwardCall;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.OptionalForwardCall;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.profile.Role;

/**
 * What a gateway does on its international circuit for the national network behind it (Q.767
 * 4.2.1). An international transit exchange does none of it (4.2.2).
 */
final class InternationalGateway extends Procedure {
  InternationalGateway(ServiceCall call) {
    super(call);
  }

  /** C.3.20: in the country of destination, a call from abroad says that it is one. */
  @Override
  void received(IsupMessage message) {
    if (message.type() == IAM && call.role().exchange() == Role.Exchange.INCOMING_INTERNATIONAL) {
      var indicators = message.get(FORWARD_CALL).orElseThrow();
      call.setIam(message.with(FORWARD_CALL, indicators.with(ForwardCall.INTERNATIONAL, true)));
      super.received(call.iam());
    } else {
      super.received(message);
    }
  }

  @Override
  void send(IsupMessage message) {
    IsupMessage asked = withoutUnaskedUserData(message);
    super.send(
        owesConnectedNumber(asked)
            ? asked.with(CONNECTED_NUMBER, PartyNumber.NOT_AVAILABLE)
            : asked);
  }

  @Override
  void release(IsupMessage rel, boolean hungUp) {
    super.release(withoutUnaskedUserData(rel), hungUp);
  }

  /** E.2.2.1.2: only user-to-user information in the IAM opens the service. */
  private IsupMessage withoutUnaskedUserData(IsupMessage message) {
    boolean unasked =
        message.type() != IAM && message.has(USER_TO_USER) && !call.iam().has(USER_TO_USER);
    return unasked && !isTransit() ? message.without(USER_TO_USER) : message;
  }

  /** E.8.1.1.1 and Table 12: the number was asked for, and the answer has none that can be sent. */
  private boolean owesConnectedNumber(IsupMessage message) {
    return (message.type() == ANM || message.type() == CON)
        && call.iam()
            .get(OPTIONAL_FORWARD_CALL)
            .filter(indicators -> indicators.get(OptionalForwardCall.CONNECTED_LINE_REQUESTED))
            .isPresent()
        && !isTransit()
        && !call.trunk.group().asSent(message).has(CONNECTED_NUMBER);
  }

  private boolean isTransit() {
    return call.role().exchange() == Role.Exchange.INTERNATIONAL_TRANSIT;
  }
}
