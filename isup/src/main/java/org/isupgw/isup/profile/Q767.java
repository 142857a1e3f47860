package org.isupgw.isup.profile;

import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.BLA;
import static org.isupgw.isup.MessageType.BLO;
import static org.isupgw.isup.MessageType.CCR;
import static org.isupgw.isup.MessageType.CGB;
import static org.isupgw.isup.MessageType.CGBA;
import static org.isupgw.isup.MessageType.CGU;
import static org.isupgw.isup.MessageType.CGUA;
import static org.isupgw.isup.MessageType.CON;
import static org.isupgw.isup.MessageType.COT;
import static org.isupgw.isup.MessageType.CPG;
import static org.isupgw.isup.MessageType.FOT;
import static org.isupgw.isup.MessageType.GRA;
import static org.isupgw.isup.MessageType.GRS;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.MessageType.RES;
import static org.isupgw.isup.MessageType.RLC;
import static org.isupgw.isup.MessageType.RSC;
import static org.isupgw.isup.MessageType.SAM;
import static org.isupgw.isup.MessageType.SUS;
import static org.isupgw.isup.MessageType.UBA;
import static org.isupgw.isup.MessageType.UBL;
import static org.isupgw.isup.profile.IsupTimer.T1;
import static org.isupgw.isup.profile.IsupTimer.T12;
import static org.isupgw.isup.profile.IsupTimer.T13;
import static org.isupgw.isup.profile.IsupTimer.T14;
import static org.isupgw.isup.profile.IsupTimer.T15;
import static org.isupgw.isup.profile.IsupTimer.T16;
import static org.isupgw.isup.profile.IsupTimer.T17;
import static org.isupgw.isup.profile.IsupTimer.T18;
import static org.isupgw.isup.profile.IsupTimer.T19;
import static org.isupgw.isup.profile.IsupTimer.T20;
import static org.isupgw.isup.profile.IsupTimer.T21;
import static org.isupgw.isup.profile.IsupTimer.T22;
import static org.isupgw.isup.profile.IsupTimer.T23;
import static org.isupgw.isup.profile.IsupTimer.T5;

import java.util.Map;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.Location;

/** Q.767: Tables 4 to 6, and 4.1.2 for the causes. */
final class Q767 {
  static final Profile PROFILE =
      Itu.PROFILE
          .derive("q767")
          .onlyMessages(IAM, SAM, COT, ACM, CON, FOT, ANM, REL, SUS, RES, RLC, CPG)
          .withMessages(CCR, RSC, BLO, UBL, BLA, UBA, GRS, GRA, CGB, CGU, CGBA, CGUA)
          // B.1.8 and D.2.1.5: this version has no notifications.
          .set(Way.OF_VARIANT, Map.of(CPG, Way.BACKWARD_UNTIL_ANSWER))
          .location(Location.INTERNATIONAL)
          .timeoutCause(CauseValue.NORMAL_UNSPECIFIED)
          .lostCircuitCause(CauseValue.NORMAL_UNSPECIFIED)
          .correctsBlocking(false)
          .set(CallOptions.IAM_SIGNALS, 16)
          .set(CallOptions.HOP_COUNTER, false)
          .set(CallOptions.DELAY_COUNTER, false)
          .set(CallOptions.FALLBACK, false)
          .set(ServiceOptions.INTERNATIONAL_GATEWAY, true)
          .timers(ofSeconds(10), T1, T12, T14, T16, T18, T20, T22)
          .timers(ofMinutes(1), T5, T13, T15, T17, T19, T21, T23)
          .contents(Q767Contents::apply)
          .build();

  private Q767() {}
}
