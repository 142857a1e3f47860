package org.isupgw.isup.profile;

import static java.time.Duration.ofSeconds;
import static org.isupgw.isup.MessageType.APM;
import static org.isupgw.isup.MessageType.INF;
import static org.isupgw.isup.MessageType.INR;
import static org.isupgw.isup.MessageType.NRM;
import static org.isupgw.isup.MessageType.PRI;
import static org.isupgw.isup.profile.IsupTimer.T9;

import java.util.Optional;
import java.util.OptionalInt;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.NatureOfAddress;

/** HIF-004: its list of messages, 2.9.1 and Table A1. */
final class HuN3 {
  /** Clause 26. The text gives no length; a trunk group can set another. */
  private static final PortedForm CONCATENATED =
      new PortedForm(
          NatureOfAddress.ROUTING_WITH_DIRECTORY_NUMBER, "", 6, CauseValue.PORTED_NUMBER);

  static final Profile PROFILE =
      EtsiV2.PROFILE
          .derive("hu-n3")
          .withMessages(INR, INF, APM, PRI)
          .withoutMessages(NRM)
          .set(CallOptions.HOP_COUNTER, true)
          .set(CallOptions.FIRST_HOP_COUNT, 31)
          .set(CallOptions.DELAY_COUNTER, false)
          .set(CallOptions.T9_FOR_TEST_CALLS, false)
          .timer(T9, ofSeconds(90))
          // 2.1.1.5
          .set(
              Transit.DUTIES,
              Transit.usualBut(
                  Duty.WITHHOLDS_FORWARD_PATH,
                  Role.Exchange.END,
                  Role.Exchange.INCOMING_INTERNATIONAL))
          .set(Transit.OFFERS_DIALOGUE, true)
          .hunting(Hunting.BY_POINT_CODE)
          .set(ServiceOptions.ASKS_CALLING_NUMBER, true)
          .set(ServiceOptions.CARRIER_PLAN, OptionalInt.of(0))
          .set(ServiceOptions.PORTED_FORM, Optional.of(CONCATENATED))
          .contents(HuN3Contents::apply)
          .build();

  private HuN3() {}
}
