package org.isupgw.isup.profile;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.isupgw.isup.MessageType.UNKNOWN;
import static org.isupgw.isup.profile.IsupTimer.OVERLOAD;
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

import org.isupgw.isup.MessageType;

/** The permissive general one, with the longer repetition timers of ISUP since 1993. */
final class Itu {
  static final Profile PROFILE =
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
          .timer(IsupTimer.T33, ofSeconds(15))
          .timer(IsupTimer.HOLD, ofMinutes(30))
          .build();

  private Itu() {}
}
