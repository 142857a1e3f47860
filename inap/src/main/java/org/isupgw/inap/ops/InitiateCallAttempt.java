package org.isupgw.inap.ops;

import java.util.List;
import org.isupgw.isup.Octets;
import org.isupgw.isup.PartyNumber;
import org.jspecify.annotations.Nullable;

/** Make a call that has no caller. It waits for Continue. */
public record InitiateCallAttempt(
    List<PartyNumber> destinations,
    @Nullable Octets serviceInteractions,
    @Nullable PartyNumber callingNumber)
    implements Operation {
  public InitiateCallAttempt {
    destinations = List.copyOf(destinations);
  }

  public static InitiateCallAttempt to(
      PartyNumber destination, @Nullable PartyNumber callingNumber) {
    return new InitiateCallAttempt(List.of(destination), null, callingNumber);
  }

  /** The first choice. */
  public PartyNumber destination() {
    return destinations.get(0);
  }
}
