package org.isupgw.isup.service;

import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.CON;
import static org.isupgw.isup.MessageType.CPG;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.USR;
import static org.isupgw.isup.Parameters.USER_TO_USER;
import static org.isupgw.isup.Parameters.USER_TO_USER_INDICATORS;

import java.util.List;
import java.util.Optional;
import org.isupgw.isup.Field;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.UserToUserIndicators;
import org.isupgw.isup.UserToUserIndicators.Service;
import org.isupgw.isup.circuit.Release;
import org.isupgw.isup.profile.ServiceOptions;

/**
 * Refuses explicit user-to-user services where their request cannot go on (163 TR 75.98 2.8), and
 * tells a caller whose information did not get into our IAM (Q.767 E.2.1.3).
 */
final class UserToUser extends Procedure {
  /** The requests that the first backward message has yet to answer. */
  private transient List<Field<UserToUserIndicators, Service>> unanswered = List.of();

  UserToUser(ServiceCall call) {
    super(call);
  }

  @Override
  void received(IsupMessage message) {
    if (message.type() == IAM) {
      offerByRole(message);
    } else {
      super.received(message.type() == USR ? message : withNotice(withoutUnasked(message)));
    }
  }

  @Override
  Optional<IsupMessage> byRole(IsupMessage iam) {
    // Service logic has yet to say where the call goes. A leg to plain SIP refuses for itself.
    if (call.role().isIntermediate() || call.role().hasServiceLogic()) {
      unanswered = List.of();
    } else if (UserToUserRequests.of(iam, Service.ESSENTIAL).isEmpty()) {
      unanswered = UserToUserRequests.of(iam, Service.NOT_ESSENTIAL_OR_PROVIDED);
    } else {
      call.refuse(USER_TO_USER_INDICATORS, "the call needs a user-to-user service");
      return Optional.empty();
    }
    return Optional.of(iam);
  }

  @Override
  void released(Release release) {
    super.released(release.withRel(withoutUnasked(release.rel())));
  }

  @Override
  void send(IsupMessage message) {
    if (message.type() == IAM && !lostRequests(message, Service.ESSENTIAL).isEmpty()) {
      call.refuse(
          USER_TO_USER_INDICATORS, "the profile lacks a user-to-user service that is needed");
      return;
    }
    boolean backward = List.of(ACM, CPG, CON, ANM).contains(message.type());
    if (backward && !unanswered.isEmpty()) {
      if (!message.has(USER_TO_USER_INDICATORS)) {
        message = message.with(USER_TO_USER_INDICATORS, UserToUserRequests.notProvided(unanswered));
      }
      unanswered = List.of();
    }
    super.send(message);
  }

  /** Tells the caller, in the first backward message, what our IAM could not carry. */
  private IsupMessage withNotice(IsupMessage backward) {
    if (backward.type() != ACM && backward.type() != CON) {
      return backward;
    }
    var refused = lostRequests(call.iam(), Service.NOT_ESSENTIAL_OR_PROVIDED);
    boolean discarded =
        call.iam().has(USER_TO_USER)
            && call.life.state() instanceof ChainState.OnCircuit on
            && !on.circuit().hasSentUserData();
    if (refused.isEmpty() && !discarded) {
      return backward;
    }
    var response =
        backward
            .get(USER_TO_USER_INDICATORS)
            .filter(given -> refused.isEmpty())
            .orElseGet(() -> UserToUserRequests.notProvided(refused));
    return backward.with(
        USER_TO_USER_INDICATORS,
        discarded ? response.with(UserToUserIndicators.DISCARDED_BY_NETWORK, true) : response);
  }

  /** Q.767 has only the implicit service (E.2.1.1). */
  private List<Field<UserToUserIndicators, Service>> lostRequests(IsupMessage iam, Service how) {
    return call.profile.carries(IAM, USER_TO_USER_INDICATORS)
        ? List.of()
        : UserToUserRequests.of(iam, how);
  }

  private IsupMessage withoutUnasked(IsupMessage backward) {
    boolean unasked =
        !call.isIncoming()
            && call.profile.get(ServiceOptions.DROPS_UNASKED_USER_DATA)
            && call.role().isEnd()
            && !call.iam().has(USER_TO_USER)
            && !call.iam().has(USER_TO_USER_INDICATORS);
    return unasked ? backward.without(USER_TO_USER) : backward;
  }
}
