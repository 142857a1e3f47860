package org.isupgw.gateway.flow;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.gateway.flow.FakePhone.AUDIO;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.MessageType.RLC;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.anm;
import static org.isupgw.lab.exchange.Messages.iam;

import java.util.List;
import org.isupgw.isup.IsupMessage;
import org.isupgw.lab.phone.SipMessage;
import org.isupgw.media.MediaConnection;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Media;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Keys in INFO, both ways, and the responses to other bodies (RFC 6086, RFC 3261 8.2.3). */
class KeysFlowTest extends FlowTest {
  private static final String NUMBER = "+4930123456";
  private static final String RELAY = "application/dtmf-relay";
  private static final Media WITH_EVENTS =
      AUDIO.withCodecs(List.of(Codec.PCMA, Codec.TELEPHONE_EVENT));

  private SipMessage info(String type, String body) {
    return phone.request("INFO").withBody(type, body.replace("|", "\r\n").getBytes(ISO_8859_1));
  }

  private String played() {
    return media.connection().played.stream().map(key -> "" + key.symbol()).collect(joining());
  }

  private void hangUp() {
    phone.hangsUp();
    exchange.expects(REL);
    exchange.sends(IsupMessage.of(RLC));
  }

  private void callWith(String dtmf) {
    kill();
    restart(CONFIG.replace("trusted: true", "trusted: true, dtmf: " + dtmf));
    phone.invites(phone.newInvite(NUMBER).withSdp(WITH_EVENTS));
    exchange.expects(IAM);
    exchange.sends(anm());
    assertThat(text(phone.expects(200))).contains("telephone-event/8000");
    phone.acks();
  }

  private static String text(SipMessage message) {
    return new String(message.body(), ISO_8859_1);
  }

  @ParameterizedTest
  @CsvSource({
    "application/dtmf-relay, Signal=5|Duration=250|, 5, 250",
    "Application/DTMF-Relay; charset=utf-8, signal = *|duration = 100, *, 100",
    "application/dtmf-relay, 'Duration= 80\nSignal= 11\n', #, 80",
    "application/dtmf-relay, Signal=10, *, 160",
    "application/dtmf-relay, Signal=d|Duration=1, D, 50",
    "application/dtmf-relay, Signal=12|Duration=999999, A, 5000",
    "application/dtmf-relay, Signal=0|Duration=-1, 0, 160",
    "application/dtmf, 7, 7, 160",
    "application/dtmf, 11|, #, 160",
    "application/dtmf, '#', #, 160",
    "multipart/mixed;boundary=b, --b|Content-Type: application/dtmf||3|--b--, 3, 160"
  })
  void aKeyIsPlayedAsPeersWriteIt(String type, String body, char symbol, int millis) {
    answeredByTheExchange(NUMBER);
    phone.sends(info(type, body)).expects(200);
    assertThat(played()).isEqualTo("" + symbol);
    assertThat(media.connection().played.get(0).length()).hasMillis(millis);
    hangUp();
  }

  @ParameterizedTest
  @CsvSource({
    "application/dtmf-relay, Signal=16|Duration=500, 200",
    "application/dtmf-relay, '', 200",
    "application/dtmf-relay, Signal=x, 400",
    "application/dtmf-relay, Duration=100, 400",
    "application/dtmf, 17, 400",
    "application/media_control+xml, <a/>, 415",
    "text/plain, 5, 415",
    "multipart/mixed;boundary=b, nothing, 400",
    "multipart/mixed;boundary=b, --b|c: application/dtmf||3|--b|c: a/b||x|--b--, 415",
    "multipart/mixed;boundary=b, --b|c: a/b|Content-Disposition: x;handling=optional||x|--b--, 200"
  })
  void anyOtherBodyPlaysNothingAndLeavesTheCall(String type, String body, int status) {
    answeredByTheExchange(NUMBER);
    SipMessage response = phone.sends(info(type, body)).expects(status);
    if (status == 415) {
      assertThat(response.header("Accept"))
          .contains(RELAY)
          .containsPattern("application/dtmf(,|$)");
    }
    assertThat(played()).isEmpty();
    hangUp();
  }

  @Test
  void anInfoPackageGets469UnlessItsBodyIsUnderstood() {
    answeredByTheExchange(NUMBER);
    SipMessage refusal = phone.sends(info("a/b", "x").with("Info-Package", "foo")).expects(469);
    assertThat(refusal.headers("Recv-Info")).containsExactly("");
    phone.sends(info(RELAY, "Signal=1").with("Info-Package", "dtmf")).expects(200);
    assertThat(played()).isEqualTo("1");
    hangUp();
  }

  @Test
  void aRepeatedInfoPlaysOnceAndARepeatedKeyTwice() {
    answeredByTheExchange(NUMBER);
    SipMessage first = info(RELAY, "Signal=1");
    phone.sends(first).expects(200);
    phone.sends(first).expects(200);
    phone.sends(first.with("Via", first.header("Via") + "x")).expects(200);
    phone.sends(info(RELAY, "Signal=1")).expects(200);
    assertThat(played()).isEqualTo("11");
    hangUp();
  }

  @Test
  void aKeyWithoutRoomIsRefusedForNow() {
    answeredByTheExchange(NUMBER);
    for (int i = 0; i < MediaConnection.MAX_KEYS; i++) {
      phone.sends(info(RELAY, "Signal=1")).expects(200);
    }
    assertThat(phone.sends(info(RELAY, "Signal=2")).expects(500).header("Retry-After"))
        .isEqualTo("1");
    hangUp();
  }

  @Test
  void aCallerPressesKeysInTheEarlyDialog() {
    phone.invites(NUMBER);
    exchange.expects(IAM);
    exchange.sends(acm());
    phone.expects(180);
    phone.sends(info(RELAY, "Signal=4")).expects(200);
    assertThat(played()).isEqualTo("4");
    phone.cancels();
    exchange.expects(REL);
    exchange.sends(IsupMessage.of(RLC));
  }

  @Test
  void aCalleePressesKeysBeforeAndAfterItsAnswer() {
    exchange.sends(iam("30123456", "40555100"));
    phone.expects("INVITE");
    phone.replies(180);
    exchange.expects(ACM);
    phone.sends(info(RELAY, "Signal=4")).expects(200);
    phone.answers();
    exchange.expects(ANM);
    phone.sends(info(RELAY, "Signal=2")).expects(200);
    assertThat(played()).isEqualTo("42");
    assertThat(media.connection().wantsDigits()).isFalse();
    hangUp();
  }

  @Test
  void aDataCallIsNotDamagedByATone() {
    phone.invites(phone.newInvite(NUMBER).withSdp(AUDIO.withCodecs(List.of(Codec.CLEARMODE))));
    exchange.expects(IAM);
    exchange.sends(anm());
    phone.expects(200);
    phone.acks();
    phone.sends(info(RELAY, "Signal=4")).expects(200);
    assertThat(played()).isEmpty();
    hangUp();
  }

  @ParameterizedTest
  @CsvSource({
    "info, application/dtmf-relay, Signal=#|Duration=160|",
    "dtmf-relay, application/dtmf-relay, Signal=#|Duration=160|",
    "dtmf, application/dtmf, 11"
  })
  void theCircuitsKeysGoInInfoAndNotAsEvents(String dtmf, String type, String body) {
    callWith(dtmf);
    assertThat(media.connection().settings.codecs()).contains(Codec.TELEPHONE_EVENT);
    assertThat(media.connection().settings.remote().codecs()).containsExactly(Codec.PCMA);
    media.connection().press("#");
    SipMessage info = phone.accepts("INFO");
    assertThat(info.header("Content-Type")).isEqualTo(type);
    assertThat(text(info)).isEqualTo(body.replace("|", "\r\n"));
    hangUp();
  }

  @ParameterizedTest
  @ValueSource(ints = {405, 415, 481, 501})
  void aPeerThatRefusesInfoKeepsItsCall(int status) {
    callWith("info");
    media.connection().press("12");
    SipMessage first = phone.expects("INFO");
    phone.expectsNothing();
    phone.sends(phone.response(first, status));
    assertThat(text(phone.accepts("INFO"))).startsWith("Signal=2");
    hangUp();
  }

  @Test
  void keysAreHeardAfterARestartAndThoseUnderWayAreNotSaved() {
    callWith("info");
    media.connection().press("12");
    phone.expects("INFO");
    detach();
    restart(CONFIG.replace("trusted: true", "trusted: true, dtmf: info"));
    advance(1);
    assertThat(phone.inbox).noneMatch(message -> message.method().equals("INFO"));
    while (!phone.inbox.isEmpty()) {
      phone.sends(phone.response(phone.inbox.remove(), 200));
    }
    media.connection().press("3");
    assertThat(text(phone.accepts("INFO"))).startsWith("Signal=3");
    hangUp();
  }
}
