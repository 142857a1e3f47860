package org.isupgw.isup.service;

import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;

import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.NatureOfAddress;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.profile.PortedForm;

/**
 * The routing number that leads the called number of a ported subscriber. With a mark (hex D, 163
 * TR 75.98 Annex A) it stays in the number. Without one (nature of address 8, HIF-004 26) nobody
 * further on could tell it from the directory number, so it is taken off.
 */
final class RoutingNumber extends Procedure {
  static final String FACT = "routingNumber";

  private final transient PortedForm form;

  RoutingNumber(ServiceCall call, PortedForm form) {
    super(call);
    this.form = form;
  }

  @Override
  void received(IsupMessage message) {
    PartyNumber called = message.type() == IAM ? message.get(CALLED_NUMBER).orElse(null) : null;
    if (called == null || !form.isUsedBy(called)) {
      super.received(message);
      return;
    }
    String digits = called.digits();
    call.facts.note(FACT, digits.substring(0, Math.min(form.length(), digits.length())));
    if (!form.isUnmarked()) {
      super.received(message);
    } else if (digits.length() <= form.length()) {
      call.clear(
          call.rel(CauseValue.INVALID_NUMBER_FORMAT),
          "no directory number follows the routing number of " + form.length() + " digits");
    } else {
      String directory = called.signals().substring(form.length());
      call.setIam(
          message.with(
              CALLED_NUMBER, called.withNature(NatureOfAddress.NATIONAL).withSignals(directory)));
      super.received(call.iam());
    }
  }
}
