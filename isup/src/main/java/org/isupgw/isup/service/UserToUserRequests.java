package org.isupgw.isup.service;

import static org.isupgw.isup.MessageType.FAR;
import static org.isupgw.isup.MessageType.FRJ;
import static org.isupgw.isup.Parameters.CAUSE;
import static org.isupgw.isup.Parameters.FACILITY;
import static org.isupgw.isup.Parameters.USER_TO_USER_INDICATORS;

import java.util.List;
import java.util.Optional;
import org.isupgw.isup.Cause;
import org.isupgw.isup.Field;
import org.isupgw.isup.Indicators;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.UserToUserIndicators;
import org.isupgw.isup.UserToUserIndicators.Service;

/** Reads and refuses explicit requests for the user-to-user services. */
public final class UserToUserRequests {
  private static final int USER_TO_USER_SERVICE = 2;
  private static final List<Field<UserToUserIndicators, Service>> SERVICES =
      List.of(
          UserToUserIndicators.SERVICE_1,
          UserToUserIndicators.SERVICE_2,
          UserToUserIndicators.SERVICE_3);

  private UserToUserRequests() {}

  /** The services that an IAM asks for in that way. */
  public static List<Field<UserToUserIndicators, Service>> of(IsupMessage iam, Service how) {
    return iam.get(USER_TO_USER_INDICATORS)
        .filter(given -> !given.get(UserToUserIndicators.RESPONSE))
        .map(given -> SERVICES.stream().filter(service -> given.get(service) == how).toList())
        .orElse(List.of());
  }

  public static Indicators<UserToUserIndicators> notProvided(
      List<Field<UserToUserIndicators, Service>> services) {
    Indicators<UserToUserIndicators> response =
        UserToUserIndicators.EMPTY.with(UserToUserIndicators.RESPONSE, true);
    for (Field<UserToUserIndicators, Service> service : services) {
      response = response.with(service, Service.NOT_PROVIDED);
    }
    return response;
  }

  /** The FRJ for a FAR that asks for service 3; empty for any other message. */
  public static Optional<IsupMessage> reject(IsupMessage far, Cause cause) {
    if (far.type() != FAR || far.get(FACILITY).orElse(0) != USER_TO_USER_SERVICE) {
      return Optional.empty();
    }
    return Optional.of(
        IsupMessage.of(FRJ)
            .with(FACILITY, USER_TO_USER_SERVICE)
            .with(CAUSE, cause)
            .with(USER_TO_USER_INDICATORS, notProvided(List.of(UserToUserIndicators.SERVICE_3))));
  }
}
