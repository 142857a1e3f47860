package org.isupgw.isup.circuit;

import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.isup.Parameters.HOP_COUNTER;
import static org.isupgw.isup.Parameters.REDIRECTING_NUMBER;

import java.util.Optional;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.profile.CallOptions;
import org.isupgw.isup.profile.Profile;

/** Finds calls that are routed in a circle (163 TR 75.98 6.10). */
final class HopCounter {
  private HopCounter() {}

  /** An incoming IAM with our hop counted; or empty, and the call refused, if none is left. */
  static Optional<IsupMessage> countOrRefuse(Circuit circuit, IsupMessage iam) {
    Integer left = iam.get(HOP_COUNTER).orElse(null);
    if (left == null) {
      return Optional.of(iam);
    }
    if (left > 1) {
      return Optional.of(iam.with(HOP_COUNTER, left - 1));
    }
    String why = left == 0 ? "the IAM came with a hop counter of 0" : "the hop counter ran out";
    CauseValue cause =
        left == 0
            ? circuit.profile().get(CallOptions.CAUSE_OF_ZERO_HOPS)
            : CauseValue.EXCHANGE_ROUTING_ERROR;
    report(circuit, iam, why);
    CallSetup.refuse(circuit, iam, cause, why);
    return Optional.empty();
  }

  static IsupMessage outgoing(Profile profile, IsupMessage iam) {
    if (!profile.get(CallOptions.HOP_COUNTER)) {
      return iam.without(HOP_COUNTER);
    }
    int first = profile.get(CallOptions.FIRST_HOP_COUNT);
    return first == 0 || iam.get(HOP_COUNTER).isPresent() ? iam : iam.with(HOP_COUNTER, first);
  }

  /** 6.10.1 and 6.10.2 a. The notice itself names the far exchange and the circuit. */
  static void report(Circuit circuit, IsupMessage iam, String what) {
    circuit.event(
        Notice.Kind.ROUTING_LOOP,
        what
            + ", in a call"
            + named(" to ", iam.get(CALLED_NUMBER))
            + named(" from ", iam.get(CALLING_NUMBER))
            + named(", diverted by ", iam.get(REDIRECTING_NUMBER)));
  }

  private static String named(String words, Optional<PartyNumber> number) {
    return number
        .filter(given -> !given.digits().isEmpty())
        .map(
            given ->
                words
                    + given.digits()
                    + (given.presentation() == PartyNumber.Presentation.RESTRICTED
                        ? " (restricted)"
                        : ""))
        .orElse("");
  }
}
