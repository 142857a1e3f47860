package org.isupgw.call.isup;

import static org.isupgw.isup.Parameters.CAUSE;
import static org.isupgw.isup.Parameters.SIGNALLING_POINT_CODE;

import org.isupgw.call.Ending;
import org.isupgw.isup.Cause;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Location;
import org.isupgw.isup.profile.Causes;
import org.isupgw.isup.profile.Profile;
import org.isupgw.isup.profile.Role;

/** The REL that a circuit gets for the end of its call. */
final class OnwardRelease {
  private OnwardRelease() {}

  /** The profile says where the gateway's own causes arise (Q.767 4.1.2.2). */
  static IsupMessage of(Ending ending, Profile profile, Role role) {
    if (ending.byFarEnd()) {
      // The point code of another network means nothing in this one (163 TR 75.98, on §2.137).
      return role.isGateway() ? ending.rel().without(SIGNALLING_POINT_CODE) : ending.rel();
    }
    Cause cause = ending.cause();
    Cause ours =
        cause.location() == Location.TRANSIT ? cause.withLocation(profile.location()) : cause;
    // In transit the circuit lets any cause pass, which is right only for those of others.
    Cause permitted =
        profile.get(Causes.LIMITED).map(few -> few.sent(ours, profile.location())).orElse(ours);
    return ending.rel().with(CAUSE, permitted);
  }
}
