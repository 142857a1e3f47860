package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.CON;
import static org.isupgw.isup.MessageType.CPG;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.iam;

import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.lab.phone.SipMessage;
import org.isupgw.media.Signal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the caller's exchange is told of tones and of SIP (163 TR 75.98 §2.2.4 and 2.8). */
class TIsupTonesTest extends TIsupFlowTest {
  private static final int INDICATORS = 0x11;
  private static final int OPTIONAL_INDICATORS = 0x29;
  private static final IsupMessage UNROUTED = iam("+34123", "40555100");

  @Test
  void ourRingingToneIsIndicatedInTheAcm() {
    exchange.sends(TO_SIP);
    phone.expects("INVITE");
    phone.replies(180);
    assertThat(octets(exchange.expects(ACM), OPTIONAL_INDICATORS)).isEqualTo("01");
    assertThat(media.connection().settings.signal()).isEqualTo(Signal.Tone.RINGING);
    phoneIsBusy(exchange);
  }

  @Test
  void ourRingingToneIsIndicatedInTheCpgAndNotBefore() {
    exchange.sends(TO_SIP);
    phone.expects("INVITE");
    phone.replies(183);
    assertThat(octets(exchange.expects(ACM), OPTIONAL_INDICATORS)).isEmpty();
    phone.replies(180);
    IsupMessage cpg = exchange.expects(CPG);
    assertThat(octets(cpg, OPTIONAL_INDICATORS)).isEqualTo("01");
    assertThat(octets(cpg, INDICATORS)).isEqualTo("1601");
    phoneIsBusy(exchange);
  }

  @Test
  void aDataCallHasNoToneToIndicate() {
    exchange.sends(with(TO_SIP, "02:02"));
    phone.expects("INVITE");
    phone.replies(180);
    assertThat(octets(exchange.expects(ACM), OPTIONAL_INDICATORS)).isEmpty();
    phoneIsBusy(exchange);
  }

  /** 2.8, note 6: bit I is set, and bits K and M are not. */
  @ParameterizedTest
  @CsvSource({"180, ACM, 1601", "183, ACM, 1201", "200, CON, 1601"})
  void plainSipIsInterworking(int status, MessageType type, String indicators) {
    exchange.sends(with(TO_SIP, "20:0041"));
    phone.expects("INVITE");
    if (type == CON) {
      phone.answers();
      assertThat(octets(exchange.expects(type), INDICATORS)).isEqualTo(indicators);
      exchange.releases(CauseValue.NORMAL_CLEARING);
      phone.accepts("BYE");
    } else {
      phone.replies(status);
      assertThat(octets(exchange.expects(type), INDICATORS)).isEqualTo(indicators);
      phoneIsBusy(exchange);
    }
  }

  @Test
  void theAcmOfT11SaysSoToo() {
    exchange.sends(TO_SIP);
    phone.expects("INVITE");
    phone.replies(100);
    advance(15);
    assertThat(octets(exchange.expects(ACM), INDICATORS)).isEqualTo("0201");
    phoneIsBusy(exchange);
  }

  /** Q.767 B.2.45 and E.2; ETS 300 356-1, on 3.5. These texts do not indicate the ringing tone. */
  @Test
  void plainSipIsInterworkingInEtsiIsupToo() {
    paris.sends(iam("+4930123456", "+33140000000"));
    phone.expects("INVITE");
    phone.replies(180);
    IsupMessage acm = paris.expects(ACM);
    assertThat(octets(acm, INDICATORS)).isEqualTo("1601");
    assertThat(octets(acm, OPTIONAL_INDICATORS)).isEmpty();
    phoneIsBusy(paris);
  }

  @Test
  void inTransitTheIndicatorsAreTheFarExchanges() {
    exchange.sends(TO_COLOGNE);
    cologne.expects(IAM);
    cologne.sends(message("06161400"));
    assertThat(exchange.expects(ACM)).isEqualTo(message("06161400"));
    cologneIsBusy(exchange);
  }

  @Test
  void ourAnnouncementEndsWithCause31AndTheRecordKeepsTheTrueOne() {
    exchange.sends(UNROUTED);
    assertThat(octets(exchange.expects(ACM), OPTIONAL_INDICATORS)).isEqualTo("01");
    media.connection().listener.announcementEnded();
    exchange.expectsRelease(CauseValue.NORMAL_UNSPECIFIED);
    assertThat(record().cause()).isEqualTo(3);
  }

  @Test
  void ourAnnouncementAfterTheAcmEndsWithCause31AtTI19() {
    exchange.sends(TO_SIP);
    phone.expects("INVITE");
    phone.replies(183);
    exchange.expects(ACM);
    phone.refuses(404);
    assertThat(octets(exchange.expects(CPG), OPTIONAL_INDICATORS)).isEqualTo("01");
    advance(39);
    exchange.expectsNothing();
    advance(1);
    exchange.expectsRelease(CauseValue.NORMAL_UNSPECIFIED);
    assertThat(record().cause()).isEqualTo(1);
  }

  @Test
  void anAnnouncementFromSipEndsWithCause31AndIsNotFollowedByOurs() {
    exchange.sends(TO_SIP);
    SipMessage progress = phone.response(phone.expects("INVITE"), 183);
    phone.sends(progress.with("Reason", "Q.850;cause=1").withSdp(FakePhone.AUDIO));
    exchange.expects(ACM);
    phone.refuses(404);
    exchange.expectsRelease(CauseValue.NORMAL_UNSPECIFIED);
    assertThat(record().cause()).isEqualTo(1);
  }

  @Test
  void inTransitALongAnnouncementIsNotCutAndItsCause31Passes() {
    exchange.sends(TO_COLOGNE);
    cologne.expects(IAM);
    cologne.sends(with(message("06001400"), "29:01 12:8281"));
    exchange.expects(ACM);
    advance(80);
    exchange.expectsNothing();
    cologne.releases(CauseValue.NORMAL_UNSPECIFIED);
    exchange.expectsRelease(CauseValue.NORMAL_UNSPECIFIED);
    assertThat(record().cause()).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({"02:06 3e:00 1d:8090a3 30:9190a5, 00", "02:02 1d:9190a5, ''"})
  void aCallOf7KhzHearsOurAnnouncementAndFallsBackIfItMay(String bearer, String mediumUsed) {
    exchange.sends(with(UNROUTED, bearer));
    assertThat(octets(exchange.expects(ACM), 0x35)).isEqualTo(mediumUsed);
    assertThat(media.connection().settings.signal()).isEqualTo(new Signal.Announcement("unknown"));
    exchange.releases(CauseValue.NORMAL_CLEARING);
  }

  /** 6.11. */
  @Test
  void noAnnouncementStandsInTheWayOfAQueryOnRelease() {
    exchange.sends(with(TO_SIP, "f1:8a"));
    phone.expects("INVITE");
    phone.refuses(404);
    exchange.expectsRelease(CauseValue.UNALLOCATED_NUMBER);
  }
}
