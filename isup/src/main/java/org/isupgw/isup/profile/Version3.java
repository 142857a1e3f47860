package org.isupgw.isup.profile;

import static org.isupgw.isup.MessageType.APM;
import static org.isupgw.isup.Parameters.APPLICATION_TRANSPORT;
import static org.isupgw.isup.Parameters.CALLED_IN_NUMBER;
import static org.isupgw.isup.Parameters.CCNR_POSSIBLE;
import static org.isupgw.isup.Parameters.CONFERENCE_TREATMENT;
import static org.isupgw.isup.Parameters.CONNECTION_REQUEST;
import static org.isupgw.isup.Parameters.CORRELATION_ID;
import static org.isupgw.isup.Parameters.DISPLAY;
import static org.isupgw.isup.Parameters.DIVERSION_TREATMENT;
import static org.isupgw.isup.Parameters.ECHO_CONTROL;
import static org.isupgw.isup.Parameters.HOP_COUNTER;
import static org.isupgw.isup.Parameters.OFFERING_TREATMENT;
import static org.isupgw.isup.Parameters.ORIGINATION_ISC_POINT_CODE;
import static org.isupgw.isup.Parameters.SCF_ID;
import static org.isupgw.isup.Parameters.TRANSIT_NETWORK;

import java.util.List;
import org.isupgw.isup.ApplicationTransport;
import org.isupgw.isup.IsupMessage;

/**
 * What both national texts take from ETSI ISUP version 3: the hop counter, transit network
 * selection, the IN parameters and APM. The instructions are from 163 TR 75.98 §Annex ZA.
 */
final class Version3 {
  private Version3() {}

  static void apply(Profile.Builder profile) {
    profile
        .withParameters(HOP_COUNTER, TRANSIT_NETWORK, CCNR_POSSIBLE, APPLICATION_TRANSPORT)
        .withParameters(CORRELATION_ID, SCF_ID, CALLED_IN_NUMBER, DISPLAY)
        .withParameters(DIVERSION_TREATMENT, OFFERING_TREATMENT, CONFERENCE_TREATMENT)
        .withoutParameters(CONNECTION_REQUEST, ECHO_CONTROL, ORIGINATION_ISC_POINT_CODE)
        .instruct("c0", CORRELATION_ID, SCF_ID, CALLED_IN_NUMBER, DISPLAY)
        .instruct("c0", DIVERSION_TREATMENT, OFFERING_TREATMENT, CONFERENCE_TREATMENT)
        .instruct(APPLICATION_TRANSPORT, Version3::ofApp)
        .instruct(APM, Version3::ofApm);
  }

  /** Pass on; failing that, do as the APP's own indicators say. */
  private static String ofApp(ApplicationTransport app) {
    return Integer.toHexString(
        (app.releaseCall() ? 0x80 : 0xC0) | (app.sendNotification() ? 4 : 0));
  }

  /** The text has bit E the other way round, which would release for "do not release". */
  private static String ofApm(IsupMessage apm) {
    List<ApplicationTransport> apps = apm.all(APPLICATION_TRANSPORT);
    boolean release = apps.stream().anyMatch(ApplicationTransport::releaseCall);
    boolean notify = apps.stream().anyMatch(ApplicationTransport::sendNotification);
    return Integer.toHexString((release ? 0x80 : 0x90) | (notify ? 4 : 0));
  }
}
