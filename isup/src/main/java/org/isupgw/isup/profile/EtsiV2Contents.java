package org.isupgw.isup.profile;

import static org.isupgw.isup.MessageType.FAC;
import static org.isupgw.isup.MessageType.IDR;
import static org.isupgw.isup.MessageType.IRS;
import static org.isupgw.isup.MessageType.LOP;
import static org.isupgw.isup.MessageType.NRM;
import static org.isupgw.isup.MessageType.SGM;
import static org.isupgw.isup.MessageType.UPA;
import static org.isupgw.isup.MessageType.UPT;
import static org.isupgw.isup.Parameters.ACCESS_DELIVERY;
import static org.isupgw.isup.Parameters.ACCESS_TRANSPORT;
import static org.isupgw.isup.Parameters.BACKWARD_CALL;
import static org.isupgw.isup.Parameters.CALLING_CATEGORY;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.isup.Parameters.CALL_DIVERSION;
import static org.isupgw.isup.Parameters.CALL_HISTORY;
import static org.isupgw.isup.Parameters.CALL_TRANSFER_NUMBER;
import static org.isupgw.isup.Parameters.CALL_TRANSFER_REFERENCE;
import static org.isupgw.isup.Parameters.CAUSE;
import static org.isupgw.isup.Parameters.CCSS;
import static org.isupgw.isup.Parameters.CONGESTION_LEVEL;
import static org.isupgw.isup.Parameters.CONNECTED_NUMBER;
import static org.isupgw.isup.Parameters.CONNECTION_REQUEST;
import static org.isupgw.isup.Parameters.CUG_INTERLOCK;
import static org.isupgw.isup.Parameters.ECHO_CONTROL;
import static org.isupgw.isup.Parameters.FREEPHONE;
import static org.isupgw.isup.Parameters.GENERIC_NOTIFICATION;
import static org.isupgw.isup.Parameters.GENERIC_NUMBER;
import static org.isupgw.isup.Parameters.HOP_COUNTER;
import static org.isupgw.isup.Parameters.LOCATION_NUMBER;
import static org.isupgw.isup.Parameters.LOOP_PREVENTION;
import static org.isupgw.isup.Parameters.MCID_REQUEST;
import static org.isupgw.isup.Parameters.MCID_RESPONSE;
import static org.isupgw.isup.Parameters.MESSAGE_COMPATIBILITY;
import static org.isupgw.isup.Parameters.OPTIONAL_BACKWARD_CALL;
import static org.isupgw.isup.Parameters.OPTIONAL_FORWARD_CALL;
import static org.isupgw.isup.Parameters.ORIGINAL_CALLED_NUMBER;
import static org.isupgw.isup.Parameters.ORIGINATION_ISC_POINT_CODE;
import static org.isupgw.isup.Parameters.PARAMETER_COMPATIBILITY;
import static org.isupgw.isup.Parameters.PROPAGATION_DELAY;
import static org.isupgw.isup.Parameters.REDIRECTING_NUMBER;
import static org.isupgw.isup.Parameters.REDIRECTION_INFORMATION;
import static org.isupgw.isup.Parameters.REDIRECTION_NUMBER;
import static org.isupgw.isup.Parameters.REDIRECTION_NUMBER_RESTRICTION;
import static org.isupgw.isup.Parameters.SERVICE_ACTIVATION;
import static org.isupgw.isup.Parameters.TRANSMISSION_MEDIUM;
import static org.isupgw.isup.Parameters.TRANSMISSION_MEDIUM_PRIME;
import static org.isupgw.isup.Parameters.TRANSMISSION_MEDIUM_USED;
import static org.isupgw.isup.Parameters.USER_SERVICE_INFORMATION;
import static org.isupgw.isup.Parameters.USER_SERVICE_INFORMATION_PRIME;
import static org.isupgw.isup.Parameters.USER_TELESERVICE;
import static org.isupgw.isup.Parameters.USER_TO_USER;
import static org.isupgw.isup.Parameters.USER_TO_USER_INDICATORS;
import static org.isupgw.isup.profile.Remedy.release;
import static org.isupgw.isup.profile.ValueRule.only;

import java.util.List;
import org.isupgw.isup.Notification;
import org.isupgw.isup.PartyNumber;

/** ETS 300 356-1: what its messages hold. */
final class EtsiV2Contents {
  private EtsiV2Contents() {}

  static void apply(Profile.Builder profile) {
    parameters(profile);
    annexZa(profile);
    serviceInstructions(profile);
    profile
        .values(CommonValues.NO_SPARE_CODES)
        .values(List.of(only(TRANSMISSION_MEDIUM, "medium", "0 2 3 6-10", release(65))))
        .values(CommonValues.NO_NATIONAL_PROGRESS)
        .set(CallOptions.REPORTS_INTERWORKING, true)
        .set(Formatting.STRICT, true);
  }

  private static void parameters(Profile.Builder profile) {
    profile
        // The Blue Book's, less those for national use.
        .onlyParameters(
            ACCESS_TRANSPORT,
            BACKWARD_CALL,
            CALLING_CATEGORY,
            CALLING_NUMBER,
            CAUSE,
            CONGESTION_LEVEL,
            CONNECTED_NUMBER,
            CONNECTION_REQUEST,
            CUG_INTERLOCK,
            OPTIONAL_BACKWARD_CALL,
            OPTIONAL_FORWARD_CALL,
            ORIGINAL_CALLED_NUMBER,
            REDIRECTING_NUMBER,
            REDIRECTION_INFORMATION,
            REDIRECTION_NUMBER,
            USER_SERVICE_INFORMATION,
            USER_TO_USER,
            USER_TO_USER_INDICATORS)
        // Those of 1993.
        .withParameters(
            ACCESS_DELIVERY,
            CALL_DIVERSION,
            CALL_HISTORY,
            ECHO_CONTROL,
            GENERIC_NOTIFICATION,
            GENERIC_NUMBER,
            LOCATION_NUMBER,
            MCID_REQUEST,
            MCID_RESPONSE,
            MESSAGE_COMPATIBILITY,
            ORIGINATION_ISC_POINT_CODE,
            PARAMETER_COMPATIBILITY,
            PROPAGATION_DELAY,
            REDIRECTION_NUMBER_RESTRICTION,
            TRANSMISSION_MEDIUM_PRIME,
            TRANSMISSION_MEDIUM_USED,
            USER_SERVICE_INFORMATION_PRIME,
            USER_TELESERVICE)
        // ETSI's own, in its changes to Table 5/Q.763.
        .withParameters(CALL_TRANSFER_NUMBER, CALL_TRANSFER_REFERENCE, LOOP_PREVENTION)
        .withParameters(CCSS, FREEPHONE, SERVICE_ACTIVATION);
  }

  private static void annexZa(Profile.Builder profile) {
    profile
        .instruct("90", SGM, NRM)
        .instruct("9d", UPT)
        .instruct("99", UPA)
        .instruct("c0", LOCATION_NUMBER, USER_TELESERVICE, ACCESS_DELIVERY)
        .instruct("c0", CALL_HISTORY, PROPAGATION_DELAY, ECHO_CONTROL)
        .instruct("d0", ORIGINATION_ISC_POINT_CODE)
        .instruct("d1", TRANSMISSION_MEDIUM_PRIME, TRANSMISSION_MEDIUM_USED)
        .instruct("d1", USER_SERVICE_INFORMATION_PRIME);
  }

  /** The international values for the services, as 163 TR 75.98 §Annex ZA repeats them. */
  private static void serviceInstructions(Profile.Builder profile) {
    profile
        .instruct("98", IDR, IRS, LOP)
        .instruct("90", FAC)
        .instruct("c0", FREEPHONE, CCSS, CALL_TRANSFER_REFERENCE, LOOP_PREVENTION)
        .instruct("c0", SERVICE_ACTIVATION, HOP_COUNTER)
        .instruct("d0", MCID_REQUEST, MCID_RESPONSE, CALL_DIVERSION, CALL_TRANSFER_NUMBER)
        .instruct("d0", REDIRECTION_NUMBER_RESTRICTION)
        .instruct(GENERIC_NUMBER, number -> isFreephone(number) ? "c0" : "d0")
        .instruct(GENERIC_NOTIFICATION, notification -> isTransfer(notification) ? "c0" : "d0");
  }

  private static boolean isFreephone(PartyNumber number) {
    return number.qualifier().equals(PartyNumber.Qualifier.CALLED_FREEPHONE);
  }

  private static boolean isTransfer(Notification notification) {
    return notification.equals(Notification.CALL_TRANSFER_ALERTING)
        || notification.equals(Notification.CALL_TRANSFER_ACTIVE);
  }
}
