package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.gateway.flow.FakePhone.AUDIO;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.MessageType.CON;
import static org.isupgw.lab.exchange.Messages.iam;

import java.util.ArrayList;
import java.util.List;
import org.isupgw.isup.CauseValue;
import org.isupgw.lab.phone.SipMessage;
import org.isupgw.mapping.MidCallMapping;
import org.isupgw.sdp.Direction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Only a 2xx refreshes a session (RFC 4028 10). With 90 s, ours is due at 45 s, and the peer gives
 * up at 60 s.
 */
class SessionRefreshTest extends FlowTest {
  private static final String MOVED = "sip:moved@127.0.0.2:5080";

  private int second;

  @ParameterizedTest
  @ValueSource(ints = {503, 500, 504, 502, 480, 486, 488, 404, 422, 401, 302, 603})
  void aRefusedRefreshIsTriedAgainUntilTheSessionExpires(int status) {
    answered(phone, "90;refresher=uac");
    assertThat(refusedUntil(88, status, "")).containsExactly(45, 47, 55, 58, 88);
    expires();
    assertThat(record().reason()).contains("did not refresh the session: it refused each try");
  }

  @Test
  void thePeerMayStillRefreshAfterOurLastTry() {
    answered(phone, "90;refresher=uac");
    assertThat(refusedUntil(89, 503, "")).endsWith(88);
    phone.sends(phone.request("UPDATE")).expects(200);
    assertThat(refusedUntil(134, 503, "")).containsExactly(134);
    hangUp();
  }

  @Test
  void withoutAnAgreedIntervalNoRefusalEndsTheCall() {
    exchange.sends(iam("30123456", "40555100"));
    SipMessage ok = phone.response(phone.expects("INVITE"), 200).withSdp(AUDIO);
    phone.sends(ok.with("Allow", "UPDATE")).expects("ACK");
    exchange.expects(CON);
    assertThat(refusedUntil(2700, 503, "")).startsWith(900, 902).endsWith(1798, 2698);
    hangUp();
  }

  @Test
  void aLongIntervalHasFewTries() {
    answered(phone, "1800;refresher=uac");
    assertThat(refusedUntil(1798, 503, ""))
        .containsExactly(900, 902, 910, 942, 1070, 1582, 1766, 1798);
    expires();
  }

  @ParameterizedTest
  @CsvSource({
    "503, 7, 52",
    "500, 7 (busy);duration=60, 52",
    "480, 0, 47",
    "503, soon, 47",
    "503, 3600, 58",
    "500, 3600, 58"
  })
  void retryAfterCountsAsFarAsTheSessionAllows(int status, String retryAfter, int next) {
    answered(phone, "90;refresher=uac");
    assertThat(refusedUntil(next, status, retryAfter)).containsExactly(45, next);
    hangUp();
  }

  @Test
  void aSuccessBeginsANewIntervalAndRefreshesTheTarget() {
    answered(phone, "90;refresher=uac");
    advance(45);
    phone.sends(phone.response(phone.expects("UPDATE"), 503).with("Contact", "<sip:not@this>"));
    advance(2);
    SipMessage again = phone.expects("UPDATE");
    assertThat(again.requestUri()).isEqualTo("sip:phone@127.0.0.2:5080");
    phone.sends(phone.response(again, 200).with("Contact", "<" + MOVED + ">"));
    assertThat(refusedUntil(47, 503, "")).containsExactly(45, 47);
    exchange.releases(NORMAL_CLEARING);
    assertThat(phone.accepts("BYE").requestUri()).isEqualTo(MOVED);
  }

  @Test
  void thePeersOwnRefreshEndsOurTries() {
    answered(phone, "90;refresher=uac");
    assertThat(refusedUntil(46, 503, "")).containsExactly(45);
    phone.sends(phone.request("UPDATE")).expects(200);
    assertThat(refusedUntil(91, 503, "")).containsExactly(91);
    hangUp();
  }

  @ParameterizedTest
  @ValueSource(ints = {405, 501})
  void aPeerThatRefusesUpdateGetsReinvitesFromThenOn(int status) {
    answered(phone, "90;refresher=uac");
    advance(45);
    phone.sends(phone.response(phone.expects("UPDATE"), status));
    phoneAnswersOffer(AUDIO);
    detach();
    restart();
    phone.accepts("OPTIONS");
    advance(45);
    phoneAnswersOffer(AUDIO);
    hangUp();
  }

  @Test
  void endlessGlareIsBounded() {
    answered(phone, "90;refresher=uac");
    assertThat(refusedUntil(88, 491, "")).hasSizeBetween(6, 10).anyMatch(at -> at > 45 && at < 60);
    expires();
  }

  @Test
  void everHigherMinimaAreFollowedOnlyAFewTimes() {
    answered(phone, "90;refresher=uac");
    advance(45);
    for (int i = 1; i <= 6; i++) {
      phone.sends(phone.response(phone.expects("UPDATE"), 422).with("Min-SE", i + "00"));
    }
    phone.expectsNothing();
    advance(2);
    assertThat(phone.accepts("UPDATE").header("Session-Expires")).isEqualTo("600;refresher=uac");
    hangUp();
  }

  @Test
  void aRefusedHoldDoesNotPutTheRefreshOff() {
    answered(phone, "90;refresher=uac");
    assertThat(refusedUntil(40, 503, "")).isEmpty();
    exchange.sends(MidCallMapping.notification(true));
    phone.expects("INVITE");
    phone.refuses(488);
    assertThat(refusedUntil(45, 503, "")).containsExactly(45);
    hangUp();
  }

  @Test
  void aRefusedConnectionIsTriedAgainUntilTheSessionExpires() {
    answered(backup, "90;refresher=uac");
    network.unplug(backup);
    advance(46);
    FakePhone back = network.phone("tcp", "127.0.0.3", 5080);
    advance(1);
    back.accepts("UPDATE");
    network.unplug(back);
    advance(87);
    exchange.expectsNothing();
    advance(1);
    exchange.expectsRelease(CauseValue.TEMPORARY_FAILURE);
    assertThat(record().reason()).contains("backup has lost the call", "Connection refused");
  }

  @ParameterizedTest
  @CsvSource({"44, '45,47,55,58,88'", "48, '55,58,88'", "60, 88"})
  void theTriesGoOnAfterARestart(int at, String rest) {
    answered(phone, "90;refresher=uac");
    var unused = refusedUntil(at, 503, "");
    kill();
    restart();
    phone.accepts("OPTIONS");
    assertThat(refusedUntil(88, 503, "")).map(String::valueOf).containsExactly(rest.split(","));
    expires();
  }

  /** RFC 6141 4.7. */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void onlyAReliable18xToAFailedReinviteRefreshesTheTarget(boolean reliable) {
    answered(phone, "90;refresher=uac");
    exchange.sends(MidCallMapping.notification(true));
    SipMessage progress =
        phone.response(phone.expects("INVITE"), 183).with("Contact", "<" + MOVED + ">");
    if (reliable) {
      phone.sends(progress.with("Require", "100rel").with("RSeq", "1"));
      assertThat(phone.accepts("PRACK").requestUri()).isEqualTo(MOVED);
    } else {
      phone.sends(progress);
    }
    phone.refuses(488);
    exchange.releases(NORMAL_CLEARING);
    assertThat(phone.accepts("BYE").requestUri().equals(MOVED)).isEqualTo(reliable);
  }

  /** RFC 3261 14.2. */
  @Test
  void anOfferWaitsForTheRetryAfterOfA500() {
    answered(phone, "90;refresher=uac");
    exchange.sends(MidCallMapping.notification(true));
    phone.sends(phone.response(phone.expects("INVITE"), 500).with("Retry-After", "8"));
    phone.expects("ACK");
    advance(7);
    phone.expectsNothing();
    advance(1);
    phone.expects("INVITE");
    phone.refuses(488);
    hangUp();
  }

  /** RFC 3261 13.2.2.4. */
  @Test
  void theRepeated200ToAnEarlierReinviteGetsItsOwnAck() {
    answered(phone, "90;refresher=uac");
    exchange.sends(MidCallMapping.notification(true));
    SipMessage hold = phoneAnswersOffer(AUDIO.withDirection(Direction.RECVONLY));
    exchange.sends(MidCallMapping.notification(false));
    phoneAnswersOffer(AUDIO);
    assertThat(phone.sends(phone.response(hold, 200)).expects("ACK").header("CSeq"))
        .isEqualTo("2 ACK");
    hangUp();
  }

  private void answered(FakePhone callee, String expires) {
    boolean usual = callee.equals(phone);
    exchange.sends(usual ? iam("30123456", "40555100") : iam("89123456", "40555100"));
    if (!usual) {
      phone.expects("INVITE");
      phone.refuses(503);
    }
    SipMessage ok = callee.response(callee.expects("INVITE"), 200).withSdp(AUDIO);
    callee.sends(ok.with("Allow", "UPDATE").with("Session-Expires", expires)).expects("ACK");
    exchange.expects(CON);
  }

  /** The last try is 2 s before the expiry, which ends the session (RFC 4028 3). */
  private void expires() {
    phone.drain();
    advance(1);
    exchange.expectsNothing();
    advance(1);
    phone.accepts("BYE");
    exchange.expectsRelease(CauseValue.RECOVERY_ON_TIMER_EXPIRY);
  }

  /** Refuses each refresh until that second, and gives the seconds in which they came. */
  private List<Integer> refusedUntil(int end, int status, String retryAfter) {
    List<Integer> times = new ArrayList<>();
    while (second < end) {
      advance(1);
      second++;
      if (!phone.inbox.isEmpty()) {
        SipMessage refusal = phone.response(phone.expects("UPDATE"), status);
        phone.drain();
        phone.sends(retryAfter.isEmpty() ? refusal : refusal.with("Retry-After", retryAfter));
        times.add(second);
      }
    }
    return times;
  }

  private void hangUp() {
    phone.hangsUp();
    exchange.expectsRelease(NORMAL_CLEARING);
  }
}
