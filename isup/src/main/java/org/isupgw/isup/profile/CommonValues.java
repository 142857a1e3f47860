package org.isupgw.isup.profile;

import static org.isupgw.isup.Parameters.BACKWARD_CALL;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CONGESTION_LEVEL;
import static org.isupgw.isup.Parameters.EVENT_INFORMATION;
import static org.isupgw.isup.Parameters.FORWARD_CALL;
import static org.isupgw.isup.Parameters.NATURE_OF_CONNECTION;
import static org.isupgw.isup.Parameters.OPTIONAL_BACKWARD_CALL;
import static org.isupgw.isup.Parameters.OPTIONAL_FORWARD_CALL;
import static org.isupgw.isup.Parameters.SUBSEQUENT_NUMBER;
import static org.isupgw.isup.Parameters.SUPERVISION_TYPE;
import static org.isupgw.isup.Parameters.USER_TO_USER;
import static org.isupgw.isup.profile.Remedy.DROP;
import static org.isupgw.isup.profile.Remedy.DROP_MESSAGE;
import static org.isupgw.isup.profile.Remedy.release;
import static org.isupgw.isup.profile.Remedy.use;
import static org.isupgw.isup.profile.ValueRule.LENGTH;
import static org.isupgw.isup.profile.ValueRule.SIGNALS;
import static org.isupgw.isup.profile.ValueRule.only;

import java.util.List;

/** Permitted values that several profiles share. The remedies are those of Q.767 Table 9. */
final class CommonValues {
  /** Codes that are spare in every text. */
  static final List<ValueRule> NO_SPARE_CODES =
      List.of(
          only(NATURE_OF_CONNECTION, "satellites", "0-2", use(2)),
          only(NATURE_OF_CONNECTION, "continuityCheck", "0-2", use(0)),
          only(FORWARD_CALL, "isupPreference", "0-2", release(111)),
          only(OPTIONAL_FORWARD_CALL, "cugCall", "0 2 3", use(0)),
          only(BACKWARD_CALL, "charge", "0-2", use(2)),
          only(BACKWARD_CALL, "calledStatus", "0-2", use(0)),
          only(BACKWARD_CALL, "calledCategory", "0-2", use(0)),
          only(SUPERVISION_TYPE, "type", "0 1", DROP_MESSAGE),
          only(CONGESTION_LEVEL, "level", "1 2", DROP),
          // It is never cut short (Q.767 E.2.1.3).
          only(USER_TO_USER, LENGTH, "1-129", DROP).whenSent());

  /** What ETS 300 356-1 marks "national use" in 3.21 and 3.37 of Q.763. Q.767 lacks it too. */
  static final List<ValueRule> NO_NATIONAL_PROGRESS =
      List.of(
          only(OPTIONAL_BACKWARD_CALL, "mlppUser", "0", use(0)).whenSent(),
          only(EVENT_INFORMATION, "event", "1-3", use(2)).whenSent(),
          only(EVENT_INFORMATION, "presentationRestricted", "0", use(0)).whenSent());

  /** No end-to-end signalling, no national bits, and E.164 numbers. */
  static final List<ValueRule> LINK_BY_LINK =
      List.of(
          only(FORWARD_CALL, "endToEndMethod", "0", use(0)),
          only(FORWARD_CALL, "endToEndInformation", "0", use(0)),
          only(FORWARD_CALL, "sccpMethod", "0", use(0)),
          only(FORWARD_CALL, "nationalUse", "0", use(0)).whenSent(),
          only(BACKWARD_CALL, "calledStatus", "0 1", use(0)),
          only(BACKWARD_CALL, "endToEndMethod", "0", use(0)),
          only(BACKWARD_CALL, "endToEndInformation", "0", use(0)),
          only(BACKWARD_CALL, "holding", "0", use(0)).whenSent(),
          only(BACKWARD_CALL, "sccpMethod", "0", use(0)),
          only(OPTIONAL_BACKWARD_CALL, "nationalUse", "0", use(0)).whenSent(),
          only(CALLED_NUMBER, "plan", "1", release(28)));

  /** Digits, codes 11 and 12, and ST. */
  static final String ADDRESS_SIGNALS = "0-9 11 12 15";

  private CommonValues() {}

  static List<ValueRule> calledSignals(String signals) {
    return List.of(
        only(CALLED_NUMBER, SIGNALS, signals, release(28)),
        only(SUBSEQUENT_NUMBER, SIGNALS, signals, release(28)));
  }
}
