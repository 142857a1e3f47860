package org.isupgw.isup.service;

import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.Parameters.BUSINESS_GROUP;
import static org.isupgw.isup.Parameters.GENERIC_NUMBER;

import java.util.List;
import java.util.Optional;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.NatureOfAddress;
import org.isupgw.isup.PartyNumber;

/**
 * Calls that leave a Centrex group (163 TR 75.98 6.4) through us. A closed user group is left to
 * the outgoing leg, which knows whether the call goes on as ISUP.
 */
final class PrivateGroups extends Procedure {
  PrivateGroups(ServiceCall call) {
    super(call);
  }

  @Override
  void received(IsupMessage message) {
    if (message.type() == IAM) {
      offerByRole(message);
    } else {
      super.received(message);
    }
  }

  @Override
  Optional<IsupMessage> byRole(IsupMessage iam) {
    // Service logic may send the call on as ISUP, and toward SIP only public numbers are shown.
    boolean leaves = call.role().isEnd() && !call.role().hasServiceLogic();
    return Optional.of(leaves ? withoutShortNumbers(iam) : iam);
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
