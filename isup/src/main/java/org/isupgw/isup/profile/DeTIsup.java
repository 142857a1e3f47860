package org.isupgw.isup.profile;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.isupgw.isup.MessageType.APM;
import static org.isupgw.isup.MessageType.NRM;
import static org.isupgw.isup.MessageType.PRI;
import static org.isupgw.isup.MessageType.UPA;
import static org.isupgw.isup.MessageType.UPT;
import static org.isupgw.isup.profile.IsupTimer.PAUSE;
import static org.isupgw.isup.profile.IsupTimer.T1;
import static org.isupgw.isup.profile.IsupTimer.T29;
import static org.isupgw.isup.profile.IsupTimer.T30;
import static org.isupgw.isup.profile.IsupTimer.T6;

import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.Dialect;
import org.isupgw.isup.NatureOfAddress;

/** 163 TR 75.98: §2.1, §2.14 and Annex A. */
final class DeTIsup {
  /** 110 and 112 (6.3), perhaps after a carrier's code, and alone or after an area code. */
  private static final Pattern EMERGENCY_NUMBERS =
      Pattern.compile(
          """
          (10(0\\d\\d|[1-9]\\d)0?)?
          ( 11[02]\\d*
          # No area code is the start of another, so the first form that fits is the one.
          | (?>30|40|69|89|[2-9]\\d1) 11[02]
          | (?!30|40|69|89|\\d\\d1) ([2-9]\\d{2,3}|3\\d{4}) 11[02] )
          """,
          Pattern.COMMENTS);

  private static final PortedForm HEX_D =
      new PortedForm(NatureOfAddress.NATIONAL, "D", 4, CauseValue.UNALLOCATED_NUMBER);

  static final Profile PROFILE =
      EtsiV2.PROFILE
          .derive("de-t-isup")
          .dialect(Dialect.GERMAN)
          .withMessages(APM, PRI)
          .withoutMessages(NRM, UPT, UPA)
          .set(CallOptions.REPEAT_ATTEMPTS, 1)
          .set(CallOptions.IAM_SIGNALS, 22)
          .set(CallOptions.HOP_COUNTER, true)
          .set(CallOptions.FIRST_HOP_COUNT, 31)
          .set(CallOptions.CAUSE_OF_ZERO_HOPS, CauseValue.PROTOCOL_ERROR)
          .set(CallOptions.ECHO_INDICATORS, false)
          .set(CallOptions.INDICATES_RINGING_TONE, true)
          .set(CallOptions.CAUSE_AFTER_ANNOUNCEMENT, Optional.of(CauseValue.NORMAL_UNSPECIFIED))
          .set(CallOptions.SINGLE_RECHECK, true)
          .set(CallOptions.GROUPS_WITHIN_SPAN, true)
          .set(CallOptions.KEEPS_PREEMPTED, true)
          .set(CallOptions.SHEDS_USER_DATA, true)
          // §2.2.4
          .set(Transit.DUTIES, Transit.usualBut(Duty.ANNOUNCES_FAILURE, Role.Exchange.END))
          .timer(T6, ofSeconds(4))
          .timer(T1, ofSeconds(30))
          .timer(T29, ofMillis(300))
          .timer(T30, ofMillis(4300))
          .timer(PAUSE, ofMinutes(5))
          .set(ServiceOptions.IDENTIFIES_AFTER_ANSWER, false)
          .set(ServiceOptions.PRIORITY_NUMBERS, Optional.of(EMERGENCY_NUMBERS))
          .set(ServiceOptions.CARRIER_PLAN, OptionalInt.of(1))
          .set(ServiceOptions.PORTED_FORM, Optional.of(HEX_D))
          .set(ServiceOptions.APP_IN_REL, true)
          .set(ServiceOptions.DROPS_UNASKED_USER_DATA, true)
          .contents(DeTIsupContents::apply)
          .build();

  private DeTIsup() {}
}
