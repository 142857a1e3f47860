package org.isupgw.isup.profile;

import static org.isupgw.isup.MessageType.IDR;
import static org.isupgw.isup.MessageType.INF;
import static org.isupgw.isup.MessageType.INR;
import static org.isupgw.isup.Parameters.CALLED_IN_NUMBER;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CALLING_CATEGORY;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.isup.Parameters.CALL_DIVERSION;
import static org.isupgw.isup.Parameters.CALL_HISTORY;
import static org.isupgw.isup.Parameters.CALL_TRANSFER_NUMBER;
import static org.isupgw.isup.Parameters.COLLECT_CALL_REQUEST;
import static org.isupgw.isup.Parameters.CONFERENCE_TREATMENT;
import static org.isupgw.isup.Parameters.CONNECTED_NUMBER;
import static org.isupgw.isup.Parameters.DIVERSION_TREATMENT;
import static org.isupgw.isup.Parameters.FACILITY;
import static org.isupgw.isup.Parameters.FREEPHONE;
import static org.isupgw.isup.Parameters.GENERIC_NOTIFICATION;
import static org.isupgw.isup.Parameters.GENERIC_NUMBER;
import static org.isupgw.isup.Parameters.INFORMATION;
import static org.isupgw.isup.Parameters.INFORMATION_REQUEST;
import static org.isupgw.isup.Parameters.LOCATION_NUMBER;
import static org.isupgw.isup.Parameters.LOOP_PREVENTION;
import static org.isupgw.isup.Parameters.MCID_REQUEST;
import static org.isupgw.isup.Parameters.MCID_RESPONSE;
import static org.isupgw.isup.Parameters.NETWORK_MANAGEMENT_CONTROLS;
import static org.isupgw.isup.Parameters.OFFERING_TREATMENT;
import static org.isupgw.isup.Parameters.ORIGINAL_CALLED_NUMBER;
import static org.isupgw.isup.Parameters.PROPAGATION_DELAY;
import static org.isupgw.isup.Parameters.REDIRECTING_NUMBER;
import static org.isupgw.isup.Parameters.REDIRECTION_INFORMATION;
import static org.isupgw.isup.Parameters.REDIRECTION_NUMBER;
import static org.isupgw.isup.Parameters.REDIRECTION_NUMBER_RESTRICTION;
import static org.isupgw.isup.Parameters.SERVICE_ACTIVATION;
import static org.isupgw.isup.Parameters.TRANSIT_NETWORK;
import static org.isupgw.isup.Parameters.TRANSMISSION_MEDIUM_PRIME;
import static org.isupgw.isup.Parameters.TRANSMISSION_MEDIUM_USED;
import static org.isupgw.isup.Parameters.UID_ACTION;
import static org.isupgw.isup.Parameters.UID_CAPABILITY;
import static org.isupgw.isup.profile.Remedy.DROP;
import static org.isupgw.isup.profile.Remedy.UNRECOGNISED;
import static org.isupgw.isup.profile.Remedy.release;
import static org.isupgw.isup.profile.Remedy.use;
import static org.isupgw.isup.profile.ValueRule.NATURE;
import static org.isupgw.isup.profile.ValueRule.SIGNALS;
import static org.isupgw.isup.profile.ValueRule.only;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.isupgw.isup.Parameter;
import org.isupgw.isup.PartyNumber;

/** HIF-004, "3.2 to 3.83": the parameters and values of ISUP-N3. No other is ever generated. */
final class HuN3Contents {
  private static final List<ValueRule> CALL =
      List.of(
          only(CALLED_NUMBER, NATURE, "1 3 4 8", release(28)),
          only(CALLING_CATEGORY, "category", "1-5 9-13 15", use(10)),
          only(TRANSMISSION_MEDIUM_PRIME, "medium", "0 3", UNRECOGNISED),
          only(TRANSMISSION_MEDIUM_USED, "medium", "0 3", UNRECOGNISED),
          only(TRANSIT_NETWORK, "type", "2", release(91)),
          only(TRANSIT_NETWORK, "plan", "0", use(0)));

  private static final List<ValueRule> SERVICES =
      List.of(
          only(CALL_DIVERSION, "notificationOption", "0-3", use(1)),
          only(CALL_DIVERSION, "reason", "0-6", use(0)),
          only(DIVERSION_TREATMENT, "diversion", "0-2", use(0)),
          only(OFFERING_TREATMENT, "offering", "0-2", use(0)),
          only(CONFERENCE_TREATMENT, "conference", "0-2", use(0)),
          only(FACILITY, "facility", "2", Remedy.DROP_MESSAGE),
          only(
              GENERIC_NOTIFICATION, "notification", "0 1 4 66-75 96 105 106 121-123", UNRECOGNISED),
          only(GENERIC_NUMBER, "qualifier", "5 6", UNRECOGNISED),
          only(GENERIC_NUMBER, NATURE, "1 3-5", UNRECOGNISED),
          only(GENERIC_NUMBER, "plan", "0 1", UNRECOGNISED),
          only(GENERIC_NUMBER, "presentation", "0-2", use(1)),
          only(GENERIC_NUMBER, SIGNALS, CommonValues.ADDRESS_SIGNALS, DROP).whenSent(),
          only(CALLING_NUMBER, "screening", "1 3", DROP),
          only(CONNECTED_NUMBER, "screening", "1 3", DROP),
          only(LOCATION_NUMBER, "screening", "1 3", DROP),
          only(CALL_TRANSFER_NUMBER, "presentation", "0 1", use(1)),
          only(INFORMATION, "callingAddress", "1 3", use(1)).whenSent(),
          only(INFORMATION, "holdProvided", "0", use(0)),
          only(INFORMATION, "categoryIncluded", "0", use(0)),
          only(INFORMATION, "chargeInformationIncluded", "0", use(0)),
          only(INFORMATION, "unsolicited", "0", Remedy.DROP_MESSAGE).whenSent(),
          only(INFORMATION_REQUEST, "callingAddress", "1", use(1)).whenSent(),
          only(INFORMATION_REQUEST, "holding", "0", use(0)),
          only(INFORMATION_REQUEST, "category", "0", use(0)),
          only(INFORMATION_REQUEST, "chargeInformation", "0", use(0)),
          only(INFORMATION_REQUEST, "maliciousCall", "1", use(1)).whenSent(),
          only(LOOP_PREVENTION, "result", "0-2", use(0)),
          only(SERVICE_ACTIVATION, "featureCode", "1", UNRECOGNISED),
          only(MCID_REQUEST, "holding", "0", use(0)).whenSent(),
          only(MCID_RESPONSE, "holdProvided", "0", use(0)),
          only(REDIRECTION_INFORMATION, "redirecting", "3 4 6", use(4)),
          only(REDIRECTION_INFORMATION, "originalReason", "0", use(0)).whenSent(),
          // A count of 0 is taken as the first diversion, and one above 5 as the last.
          only(REDIRECTION_INFORMATION, "counter", "1-7", use(1)),
          only(REDIRECTION_INFORMATION, "counter", "1-5", use(5)),
          only(REDIRECTION_INFORMATION, "reason", "0-6", use(0)),
          only(REDIRECTION_NUMBER_RESTRICTION, "presentation", "0 1", use(1)));

  private HuN3Contents() {}

  static void apply(Profile.Builder profile) {
    Version3.apply(profile);
    profile
        .withParameters(COLLECT_CALL_REQUEST, NETWORK_MANAGEMENT_CONTROLS)
        .withParameters(UID_ACTION, UID_CAPABILITY)
        .instruct("c0", UID_ACTION, UID_CAPABILITY)
        .withoutParameters(CALL_HISTORY, PROPAGATION_DELAY, FREEPHONE)
        // Tables 30 and 31.
        .optional(INF, CALLING_NUMBER)
        .optional(INR)
        .values(CommonValues.LINK_BY_LINK)
        .values(CommonValues.calledSignals(CommonValues.ADDRESS_SIGNALS))
        .values(CALL)
        .values(SERVICES)
        .set(Formatting.RECEIVED_ONLY, Set.of(IDR))
        .set(Formatting.ALWAYS_CALLING_NUMBER, true);
    Stream.of(
            CALLING_NUMBER,
            CONNECTED_NUMBER,
            CALL_TRANSFER_NUMBER,
            CALLED_IN_NUMBER,
            LOCATION_NUMBER,
            ORIGINAL_CALLED_NUMBER,
            REDIRECTING_NUMBER)
        .forEach(
            number ->
                profile
                    .values(List.of(only(number, "presentation", "0-2", use(1))))
                    .values(asCallingNumber(number)));
    profile.values(asCallingNumber(REDIRECTION_NUMBER));
  }

  private static List<ValueRule> asCallingNumber(Parameter<PartyNumber> number) {
    return List.of(
        only(number, NATURE, "3 4", DROP),
        only(number, "plan", "1", DROP),
        only(number, SIGNALS, CommonValues.ADDRESS_SIGNALS, DROP).whenSent());
  }
}
