package org.isupgw.isup.profile;

import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.CON;
import static org.isupgw.isup.MessageType.CPG;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.Parameters.ACCESS_TRANSPORT;
import static org.isupgw.isup.Parameters.BACKWARD_CALL;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CALLING_CATEGORY;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.isup.Parameters.CAUSE;
import static org.isupgw.isup.Parameters.CONGESTION_LEVEL;
import static org.isupgw.isup.Parameters.CONNECTED_NUMBER;
import static org.isupgw.isup.Parameters.CUG_INTERLOCK;
import static org.isupgw.isup.Parameters.EVENT_INFORMATION;
import static org.isupgw.isup.Parameters.FORWARD_CALL;
import static org.isupgw.isup.Parameters.OPTIONAL_BACKWARD_CALL;
import static org.isupgw.isup.Parameters.OPTIONAL_FORWARD_CALL;
import static org.isupgw.isup.Parameters.SUBSEQUENT_NUMBER;
import static org.isupgw.isup.Parameters.TRANSMISSION_MEDIUM;
import static org.isupgw.isup.Parameters.USER_SERVICE_INFORMATION;
import static org.isupgw.isup.Parameters.USER_TO_USER;
import static org.isupgw.isup.Parameters.USER_TO_USER_INDICATORS;
import static org.isupgw.isup.profile.Remedy.DROP;
import static org.isupgw.isup.profile.Remedy.release;
import static org.isupgw.isup.profile.Remedy.use;
import static org.isupgw.isup.profile.ValueRule.LENGTH;
import static org.isupgw.isup.profile.ValueRule.NATURE;
import static org.isupgw.isup.profile.ValueRule.SIGNALS;
import static org.isupgw.isup.profile.ValueRule.only;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.isupgw.isup.Location;
import org.isupgw.isup.Parameter;
import org.isupgw.isup.PartyNumber;

/** Q.767 Table 4 and Annex C: what its messages hold. The remedies are those of Table 9. */
final class Q767Contents {
  private static final List<ValueRule> VALUES =
      List.of(
          only(TRANSMISSION_MEDIUM, "medium", "0 2 3", release(65)),
          only(CALLING_CATEGORY, "category", "1-8 10-13 15", use(10)),
          only(CALLED_NUMBER, NATURE, "3 4", release(28)),
          only(SUBSEQUENT_NUMBER, LENGTH, "1-9", release(28)).whenSent(),
          // With no digits the parameter is left out (E.4.1.1).
          only(CALLING_NUMBER, LENGTH, "3-255", DROP),
          only(CALLING_NUMBER, "incomplete", "0", DROP),
          only(CALLING_NUMBER, "presentation", "0 1", use(1)),
          only(CONNECTED_NUMBER, "presentation", "0-2", use(1)),
          only(OPTIONAL_FORWARD_CALL, "segmentation", "0", use(0)),
          only(OPTIONAL_FORWARD_CALL, LENGTH, "1", use(1)).whenSent(),
          only(OPTIONAL_BACKWARD_CALL, "diversionMayOccur", "0", use(0)),
          only(OPTIONAL_BACKWARD_CALL, "segmentation", "0", use(0)),
          only(OPTIONAL_BACKWARD_CALL, LENGTH, "1", use(1)).whenSent(),
          only(BACKWARD_CALL, LENGTH, "2", use(2)).whenSent(),
          only(CONGESTION_LEVEL, LENGTH, "1", use(1)).whenSent(),
          only(CUG_INTERLOCK, LENGTH, "4", use(4)).whenSent(),
          only(USER_SERVICE_INFORMATION, LENGTH, "2-11", DROP).whenSent(),
          // Its one coding says "discarded by the network", so another is not folded into it.
          only(USER_TO_USER_INDICATORS, "discardedByNetwork", "1", DROP).onReceipt(use(1)),
          only(USER_TO_USER_INDICATORS, "response", "1", DROP).onReceipt(use(1)),
          only(USER_TO_USER_INDICATORS, "service1", "0", use(0)),
          only(USER_TO_USER_INDICATORS, "service2", "0", use(0)),
          only(USER_TO_USER_INDICATORS, "service3", "0", use(0)),
          only(USER_TO_USER_INDICATORS, LENGTH, "1", use(1)).whenSent());

  /** Those with "no default" in Table 8. The cause is among them. */
  private static final Predicate<ValueRule> LIFTED_IN_TRANSIT =
      Transit.rulesFor(
          BACKWARD_CALL,
          CALLING_CATEGORY,
          CALLING_NUMBER,
          CONNECTED_NUMBER,
          EVENT_INFORMATION,
          FORWARD_CALL,
          OPTIONAL_BACKWARD_CALL,
          OPTIONAL_FORWARD_CALL,
          USER_TO_USER_INDICATORS);

  /** C.3.10. */
  private static final Causes CAUSES =
      new Causes(
          ValueRule.numbers(
              "1 3 4 16-19 21 22 27-29 31 34 38 41 42 44 47 55 57 58 63 65 79 87 88 95 102 111 127"),
          Set.of(
              Location.USER,
              Location.TRANSIT,
              Location.PUBLIC_REMOTE,
              Location.PRIVATE_REMOTE,
              Location.INTERNATIONAL,
              Location.BEYOND_INTERWORKING));

  private Q767Contents() {}

  static void apply(Profile.Builder profile) {
    profile
        .onlyParameters()
        .optional(
            IAM, CALLING_NUMBER, OPTIONAL_FORWARD_CALL, CUG_INTERLOCK, USER_SERVICE_INFORMATION)
        .optional(ACM, OPTIONAL_BACKWARD_CALL, CAUSE, USER_TO_USER_INDICATORS)
        .optional(CON, CONNECTED_NUMBER, USER_TO_USER_INDICATORS)
        .optional(ANM, BACKWARD_CALL, CONNECTED_NUMBER)
        .optional(CPG, BACKWARD_CALL, OPTIONAL_BACKWARD_CALL)
        .withParameters(USER_TO_USER, ACCESS_TRANSPORT)
        .optional(REL, USER_TO_USER, CONGESTION_LEVEL)
        .values(CommonValues.NO_SPARE_CODES)
        .values(CommonValues.LINK_BY_LINK)
        .values(CommonValues.NO_NATIONAL_PROGRESS)
        .values(CommonValues.calledSignals(CommonValues.ADDRESS_SIGNALS))
        .values(VALUES)
        .values(international(CALLING_NUMBER))
        .values(international(CONNECTED_NUMBER))
        .set(Causes.LIMITED, Optional.of(CAUSES))
        .set(Transit.LIFTED, LIFTED_IN_TRANSIT)
        .set(Formatting.STRICT, true)
        .set(CallOptions.REPORTS_INTERWORKING, true)
        .iamDefault(IamIndicator.INTERNATIONAL, 1);
  }

  /** C.3.8 and C.3.14. */
  private static List<ValueRule> international(Parameter<PartyNumber> number) {
    return List.of(
        only(number, NATURE, "4", DROP),
        only(number, "plan", "1", DROP),
        only(number, "screening", "1 3", DROP),
        only(number, SIGNALS, "0-9 11 12", DROP).whenSent(),
        only(number, LENGTH, "2-10", DROP).whenSent());
  }
}
