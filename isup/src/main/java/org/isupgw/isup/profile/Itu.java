package org.isupgw.isup.profile;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.isupgw.isup.MessageType.UNKNOWN;
import static org.isupgw.isup.profile.IsupTimer.OVERLOAD;
import static org.isupgw.isup.profile.IsupTimer.T1;
import static org.isupgw.isup.profile.IsupTimer.T10;
import static org.isupgw.isup.profile.IsupTimer.T11;
import static org.isupgw.isup.profile.IsupTimer.T12;
import static org.isupgw.isup.profile.IsupTimer.T13;
import static org.isupgw.isup.profile.IsupTimer.T14;
import static org.isupgw.isup.profile.IsupTimer.T15;
import static org.isupgw.isup.profile.IsupTimer.T16;
import static org.isupgw.isup.profile.IsupTimer.T17;
import static org.isupgw.isup.profile.IsupTimer.T18;
import static org.isupgw.isup.profile.IsupTimer.T19;
import static org.isupgw.isup.profile.IsupTimer.T2;
import static org.isupgw.isup.profile.IsupTimer.T20;
import static org.isupgw.isup.profile.IsupTimer.T21;
import static org.isupgw.isup.profile.IsupTimer.T22;
import static org.isupgw.isup.profile.IsupTimer.T23;
import static org.isupgw.isup.profile.IsupTimer.T24;
import static org.isupgw.isup.profile.IsupTimer.T25;
import static org.isupgw.isup.profile.IsupTimer.T26;
import static org.isupgw.isup.profile.IsupTimer.T27;
import static org.isupgw.isup.profile.IsupTimer.T29;
import static org.isupgw.isup.profile.IsupTimer.T30;
import static org.isupgw.isup.profile.IsupTimer.T34;
import static org.isupgw.isup.profile.IsupTimer.T35;
import static org.isupgw.isup.profile.IsupTimer.T36;
import static org.isupgw.isup.profile.IsupTimer.T4;
import static org.isupgw.isup.profile.IsupTimer.T5;
import static org.isupgw.isup.profile.IsupTimer.T6;
import static org.isupgw.isup.profile.IsupTimer.T7;
import static org.isupgw.isup.profile.IsupTimer.T8;
import static org.isupgw.isup.profile.IsupTimer.T9;

import org.isupgw.isup.MessageType;

/** The permissive general one, with the longer repetition timers of ISUP since 1993. */
final class Itu {
  static final Profile PROFILE =
      Profile.root("itu")
          .withMessages(MessageType.values())
          .withoutMessages(UNKNOWN)
          .anyParameters()
          .timer(T7, ofSeconds(30))
          .timer(T9, ofSeconds(120))
          .timers(ofSeconds(15), T1, T12, T14, T16, T18, T20, T22)
          .timers(ofMinutes(5), T4, T5, T13, T15, T17, T19, T21, T23)
          .timers(ofSeconds(15), T8, T11, T35, T36)
          .timers(ofSeconds(5), T10, T25)
          .timer(T2, ofMinutes(3))
          .timer(T6, ofSeconds(90))
          .timer(IsupTimer.CLEARBACK, ofSeconds(150))
          .timer(IsupTimer.GUARD, ofMinutes(30))
          .timer(T24, ofMillis(1900))
          .timer(T26, ofMinutes(2))
          .timer(T27, ofMinutes(4))
          .timer(T34, ofSeconds(3))
          .timer(T29, ofMillis(500))
          .timer(T30, ofSeconds(5))
          .timer(OVERLOAD, ofSeconds(10))
          .timer(IsupTimer.T33, ofSeconds(15))
          .timer(IsupTimer.T39, ofSeconds(7))
          .timer(IsupTimer.T39A, ofSeconds(5))
          .timer(IsupTimer.TI11, ofSeconds(30))
          .timer(IsupTimer.TI12, ofSeconds(20))
          .timer(IsupTimer.HOLD, ofMinutes(30))
          .timer(IsupTimer.TRR, ofSeconds(15))
          .timer(IsupTimer.TCHGE, ofSeconds(6))
          .build();

  private Itu() {}
}
