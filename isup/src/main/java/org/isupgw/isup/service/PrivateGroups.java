package org.isupgw.isup.service;

import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.Parameters.BUSINESS_GROUP;
import static org.isupgw.isup.Parameters.GENERIC_NUMBER;
import static org.isupgw.isup.Parameters.OPTIONAL_FORWARD_CALL;

import java.util.List;
import java.util.Optional;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.NatureOfAddress;
import org.isupgw.isup.OptionalForwardCall;
import org.isupgw.isup.Parameters;
import org.isupgw.isup.PartyNumber;

/** Calls that leave a closed user group (163 TR 75.98 2.9) or a Centrex group (6.4) through us. */
final class PrivateGroups extends Procedure {
  PrivateGroups(ServiceCall call) {
    super(call);
  }

  @Override
  void received(IsupMessage message) {
    if (message.type() != IAM || call.role().isIntermediate()) {
      super.received(message);
    } else if (mayNotLeave(message)) {
      // Q.767 Table E-1
      call.clear(
          IsupMessage.of(MessageType.REL)
              .with(Parameters.CAUSE, call.cause(CauseValue.NOT_MEMBER_OF_CUG)),
          "the call may not leave its closed user group");
    } else {
      super.received(withoutShortNumbers(message));
    }
  }

  private static boolean mayNotLeave(IsupMessage iam) {
    return iam.get(OPTIONAL_FORWARD_CALL)
        .map(indicators -> indicators.get(OptionalForwardCall.CUG_CALL))
        .equals(Optional.of(OptionalForwardCall.CugCall.OUTGOING_ACCESS_NOT_ALLOWED));
  }

  /** A number that means something only inside the group must not be shown as the caller's. */
  private IsupMessage withoutShortNumbers(IsupMessage iam) {
    boolean centrex = call.hasNationalParameters() && iam.has(BUSINESS_GROUP);
    List<PartyNumber> numbers = iam.all(GENERIC_NUMBER);
    List<PartyNumber> kept = numbers.stream().filter(number -> isPublic(number, centrex)).toList();
    IsupMessage left = centrex ? iam.without(BUSINESS_GROUP) : iam;
    if (kept.size() < numbers.size()) {
      left = left.without(GENERIC_NUMBER);
      for (PartyNumber number : kept) {
        left = left.adding(GENERIC_NUMBER, number);
      }
    }
    return left;
  }

  private static boolean isPublic(PartyNumber number, boolean centrex) {
    boolean whole =
        number.nature().equals(NatureOfAddress.NATIONAL)
            || number.nature().equals(NatureOfAddress.INTERNATIONAL);
    return number.plan() != PartyNumber.Plan.PRIVATE && (whole || !centrex);
  }
}
