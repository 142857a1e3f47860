package org.isupgw.isup.service;

import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.Parameters.COLLECT_CALL_REQUEST;
import static org.isupgw.isup.Parameters.REMOTE_OPERATIONS;

import java.util.Optional;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.profile.ServiceOptions;

/** Reverse charging (163 TR 75.98 3.3) and the collect call request (HIF-004 1). */
final class ReversedCharges extends Procedure {
  ReversedCharges(ServiceCall call) {
    super(call);
  }

  @Override
  void received(IsupMessage message) {
    boolean iam = message.type() == IAM;
    boolean collect = iam && message.get(COLLECT_CALL_REQUEST).orElse(false);
    if (collect) {
      call.facts.note("collectCall", true);
    }
    if (collect && !call.profile.get(ServiceOptions.COLLECT_CALLS)) {
      call.refuse(COLLECT_CALL_REQUEST, "the trunk group takes no collect calls");
    } else if (iam) {
      offerByRole(message);
    } else {
      super.received(message);
    }
  }

  /** T-ISUP has no other use for remote operations in an IAM (Annex ZA). */
  @Override
  Optional<IsupMessage> byRole(IsupMessage iam) {
    if (call.hasNationalParameters()
        && iam.has(REMOTE_OPERATIONS)
        && !call.role().passes(IAM, REMOTE_OPERATIONS)) {
      call.refuse(REMOTE_OPERATIONS, "the IAM asks for reverse charging");
      return Optional.empty();
    }
    return Optional.of(iam);
  }
}
