package org.isupgw.isup.profile;

import static org.isupgw.isup.MessageType.APM;
import static org.isupgw.isup.MessageType.CQM;
import static org.isupgw.isup.MessageType.CQR;
import static org.isupgw.isup.MessageType.CRG;
import static org.isupgw.isup.MessageType.INF;
import static org.isupgw.isup.MessageType.INR;
import static org.isupgw.isup.MessageType.LPA;
import static org.isupgw.isup.MessageType.OLM;
import static org.isupgw.isup.MessageType.PAM;
import static org.isupgw.isup.MessageType.PRI;
import static org.isupgw.isup.MessageType.SDM;
import static org.isupgw.isup.MessageType.UCIC;

/** ETS 300 356-1: without the messages for national use, and those of later versions. */
final class EtsiV2 {
  static final Profile PROFILE =
      Itu.PROFILE
          .derive("etsi-v2")
          .set(CallOptions.HOP_COUNTER, false)
          .withoutMessages(INR, INF, CQM, CQR, UCIC, LPA, PAM, OLM, CRG)
          .withoutMessages(APM, PRI, SDM)
          .contents(EtsiV2Contents::apply)
          .build();

  private EtsiV2() {}
}
