package org.isupgw.sip.session;

import java.time.Duration;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.isupgw.isup.CauseValue;
import org.isupgw.mapping.sip.HeaderValue;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.mapping.trunk.Refusal;
import org.isupgw.runtime.Scheduler;
import org.isupgw.runtime.Timer;
import org.isupgw.sip.transaction.ServerTransaction;

/** What runs while the peer's first INVITE waits for its final response (RFC 3261 13.3.1). */
final class InviteTimers {
  /** A proxy may cancel an INVITE that has had no response for three minutes (13.3.1.1). */
  private static final Duration SIGN_OF_LIFE = Duration.ofMinutes(1);

  private final Timer expiry;
  private final Timer silence;

  InviteTimers(Scheduler scheduler) {
    expiry = new Timer(scheduler);
    silence = new Timer(scheduler);
  }

  /** An Expires header that is no number of up to nine digits sets no limit. */
  void expireBy(SipHeaders invite, Consumer<Refusal> expired) throws Refusal {
    OptionalInt seconds = HeaderValue.number(invite.first("Expires").orElse(""));
    if (seconds.isEmpty()) {
      return;
    }
    Refusal refusal =
        new Refusal(
            SipStatus.REQUEST_TERMINATED,
            CauseValue.RECOVERY_ON_TIMER_EXPIRY,
            "the INVITE expired before the answer (Expires: " + seconds.getAsInt() + ")");
    if (seconds.getAsInt() == 0) {
      throw refusal;
    }
    expiry.start(Duration.ofSeconds(seconds.getAsInt()), () -> expired.accept(refusal));
  }

  /**
   * Repeats the latest 18x each minute. A reliable one needs no further PRACK, since the caller
   * discards it as a repetition (RFC 3262 4).
   */
  void progressed(ServerTransaction invite) {
    silence.start(
        SIGN_OF_LIFE,
        () -> {
          invite.resend();
          progressed(invite);
        });
  }

  void stop() {
    expiry.stop();
    silence.stop();
  }
}
