package org.isupgw.isup.profile;

import static java.time.Duration.ofSeconds;
import static org.isupgw.isup.MessageType.APM;
import static org.isupgw.isup.MessageType.INF;
import static org.isupgw.isup.MessageType.INR;
import static org.isupgw.isup.MessageType.NRM;
import static org.isupgw.isup.MessageType.PRI;
import static org.isupgw.isup.profile.IsupTimer.T9;

/** HIF-004: its list of messages, 2.9.1 and Table A1. */
final class HuN3 {
  static final Profile PROFILE =
      EtsiV2.PROFILE
          .derive("hu-n3")
          .withMessages(INR, INF, APM, PRI)
          .withoutMessages(NRM)
          .timer(T9, ofSeconds(90))
          .hunting(Hunting.BY_POINT_CODE)
          .build();

  private HuN3() {}
}
