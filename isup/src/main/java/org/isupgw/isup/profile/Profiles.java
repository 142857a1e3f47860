package org.isupgw.isup.profile;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.APM;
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
import static org.isupgw.isup.MessageType.CQM;
import static org.isupgw.isup.MessageType.CQR;
import static org.isupgw.isup.MessageType.CRG;
import static org.isupgw.isup.MessageType.FOT;
import static org.isupgw.isup.MessageType.GRA;
import static org.isupgw.isup.MessageType.GRS;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.INF;
import static org.isupgw.isup.MessageType.INR;
import static org.isupgw.isup.MessageType.LPA;
import static org.isupgw.isup.MessageType.NRM;
import static org.isupgw.isup.MessageType.OLM;
import static org.isupgw.isup.MessageType.PAM;
import static org.isupgw.isup.MessageType.PRI;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.MessageType.RES;
import static org.isupgw.isup.MessageType.RLC;
import static org.isupgw.isup.MessageType.RSC;
import static org.isupgw.isup.MessageType.SAM;
import static org.isupgw.isup.MessageType.SDM;
import static org.isupgw.isup.MessageType.SUS;
import static org.isupgw.isup.MessageType.UBA;
import static org.isupgw.isup.MessageType.UBL;
import static org.isupgw.isup.MessageType.UCIC;
import static org.isupgw.isup.MessageType.UNKNOWN;
import static org.isupgw.isup.MessageType.UPA;
import static org.isupgw.isup.MessageType.UPT;
import static org.isupgw.isup.profile.IsupTimer.OVERLOAD;
import static org.isupgw.isup.profile.IsupTimer.PAUSE;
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
import static org.isupgw.isup.profile.IsupTimer.T29;
import static org.isupgw.isup.profile.IsupTimer.T30;
import static org.isupgw.isup.profile.IsupTimer.T4;
import static org.isupgw.isup.profile.IsupTimer.T5;
import static org.isupgw.isup.profile.IsupTimer.T7;
import static org.isupgw.isup.profile.IsupTimer.T9;

import java.util.List;
import java.util.Optional;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.Dialect;
import org.isupgw.isup.Location;
import org.isupgw.isup.MessageType;

/** The built-in profiles. */
public final class Profiles {
  /** The permissive general one, with the longer repetition timers of ISUP since 1993. */
  private static final Profile ITU =
      Profile.root("itu")
          .withMessages(MessageType.values())
          .withoutMessages(UNKNOWN)
          .timer(T7, ofSeconds(30))
          .timer(T9, ofSeconds(120))
          .timers(ofSeconds(15), T1, T12, T14, T16, T18, T20, T22)
          .timers(ofMinutes(5), T4, T5, T13, T15, T17, T19, T21, T23)
          .timer(T29, ofMillis(500))
          .timer(T30, ofSeconds(5))
          .timer(OVERLOAD, ofSeconds(10))
          .build();

  /** ETS 300 356-1: without the messages for national use, and those of later versions. */
  private static final Profile ETSI_V2 =
      ITU.derive("etsi-v2")
          .withoutMessages(INR, INF, CQM, CQR, UCIC, LPA, PAM, OLM, CRG)
          .withoutMessages(APM, PRI, SDM)
          .build();

  /** Q.767: Tables 4 to 6, and 4.1.2 for the causes. */
  private static final Profile Q767 =
      ITU.derive("q767")
          .onlyMessages(IAM, SAM, COT, ACM, CON, FOT, ANM, REL, SUS, RES, RLC, CPG)
          .withMessages(CCR, RSC, BLO, UBL, BLA, UBA, GRS, GRA, CGB, CGU, CGBA, CGUA)
          .location(Location.INTERNATIONAL)
          .timeoutCause(CauseValue.NORMAL_UNSPECIFIED)
          .lostCircuitCause(CauseValue.NORMAL_UNSPECIFIED)
          .correctsBlocking(false)
          .timers(ofSeconds(10), T1, T12, T14, T16, T18, T20, T22)
          .timers(ofMinutes(1), T5, T13, T15, T17, T19, T21, T23)
          .build();

  /** 163 TR 75.98: §2.1, §2.14 and Annex A. */
  private static final Profile DE_T_ISUP =
      ETSI_V2
          .derive("de-t-isup")
          .dialect(Dialect.GERMAN)
          .withoutMessages(NRM, UPT, UPA)
          .timer(T1, ofSeconds(30))
          .timer(T29, ofMillis(300))
          .timer(T30, ofMillis(4300))
          .timer(PAUSE, ofMinutes(5))
          .build();

  /** HIF-004: its list of messages, 2.9.1 and Table A1. */
  private static final Profile HU_N3 =
      ETSI_V2
          .derive("hu-n3")
          .withMessages(INR, INF, APM, PRI)
          .withoutMessages(NRM)
          .timer(T9, ofSeconds(90))
          .hunting(Hunting.BY_POINT_CODE)
          .build();

  private static final List<Profile> ALL = List.of(ITU, ETSI_V2, Q767, DE_T_ISUP, HU_N3);

  private Profiles() {}

  public static Optional<Profile> named(String name) {
    return ALL.stream().filter(profile -> profile.name().equals(name)).findFirst();
  }

  public static List<String> names() {
    return ALL.stream().map(Profile::name).toList();
  }
}
