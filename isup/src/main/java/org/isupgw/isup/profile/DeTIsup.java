package org.isupgw.isup.profile;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.isupgw.isup.MessageType.NRM;
import static org.isupgw.isup.MessageType.UPA;
import static org.isupgw.isup.MessageType.UPT;
import static org.isupgw.isup.profile.IsupTimer.PAUSE;
import static org.isupgw.isup.profile.IsupTimer.T1;
import static org.isupgw.isup.profile.IsupTimer.T29;
import static org.isupgw.isup.profile.IsupTimer.T30;

import org.isupgw.isup.Dialect;

/** 163 TR 75.98: §2.1, §2.14 and Annex A. */
final class DeTIsup {
  static final Profile PROFILE =
      EtsiV2.PROFILE
          .derive("de-t-isup")
          .dialect(Dialect.GERMAN)
          .withoutMessages(NRM, UPT, UPA)
          .timer(T1, ofSeconds(30))
          .timer(T29, ofMillis(300))
          .timer(T30, ofMillis(4300))
          .timer(PAUSE, ofMinutes(5))
          .build();

  private DeTIsup() {}
}
