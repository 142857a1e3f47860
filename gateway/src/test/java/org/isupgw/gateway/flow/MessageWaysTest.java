package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.gateway.flow.FakePhone.AUDIO;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.MessageType.CPG;
import static org.isupgw.isup.MessageType.FOT;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.RES;
import static org.isupgw.isup.MessageType.SUS;

import java.util.List;
import org.isupgw.config.ConfigException;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.Octets;
import org.isupgw.lab.phone.SipMessage;
import org.isupgw.sdp.Direction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each message goes only in the direction and the phase that its profile gives it. */
class MessageWaysTest extends AbroadFlowTest {
  private static final String REMOTE_HOLD = "2c 02 01 2c01f9 00";
  private static final String NETWORK_SUS = "0d 01 00";
  private static final String NETWORK_RES = "0e 01 00";

  /** Q.767 B.1.8 and D.2.1.5. */
  @Test
  void theHoldOfASipCallerSendsNoCpg() {
    phone.invites("+331400");
    paris.expects(IAM);
    paris.sends(isup(ACM)).sends(isup(ANM));
    phone.expects(180);
    phone.expects(200);
    phone.acks();
    holdAndRetrieve();
    paris.releases(NORMAL_CLEARING);
    phone.accepts("BYE");
  }

  /** Q.767 D.2.1.5: it tells of an event of the set-up. */
  @Test
  void theHoldOfASipCalleeSendsNoCpgAfterTheAnswer() {
    paris.sends(iam(TO_SIP, ""));
    phone.expects("INVITE");
    phone.answers();
    paris.expects(MessageType.CON);
    holdAndRetrieve();
    paris.releases(NORMAL_CLEARING);
    phone.accepts("BYE");
  }

  @Test
  void aNationalCallersCpgDoesNotGoAbroad() {
    exchange.sends(iam(TO_PARIS, ""));
    paris.expects(IAM);
    paris.sends(isup(ACM));
    exchange.expects(MessageType.ACM);
    exchange.sends(isup(REMOTE_HOLD));
    paris.sends(isup(ANM));
    exchange.expects(MessageType.ANM);
    exchange.sends(isup(REMOTE_HOLD));
    clear(exchange, paris);
  }

  @Test
  void aNationalCalleesCpgGoesAbroadOnlyUntilTheAnswer() {
    paris.sends(iam(TO_HOME, ""));
    exchange.expects(IAM);
    exchange.sends(isup(ACM)).sends(isup("2c 01 00")).sends(isup(ANM)).sends(isup(REMOTE_HOLD));
    assertThat(paris.drain()).containsExactly(MessageType.ACM, CPG, MessageType.ANM);
    clear(paris, exchange);
  }

  /** Q.767 D.2.10.5.1 d. */
  @Test
  void aCpgFromAbroadThatGoesForwardOrFollowsTheAnswerIsDiscarded() {
    connect(paris, iam(TO_HOME, ""), exchange);
    paris.sends(isup("2c 02 00"));
    clear(paris, exchange);
    connect(exchange, iam(TO_PARIS, ""), paris);
    paris.sends(isup("2c 02 00"));
    clear(paris, exchange);
  }

  @Test
  void whatASipICallerEnclosesGoesAbroadOnlyItsOwnWay() {
    backup.invites(enclosing(backup.newInvite("+331400"), hex(iam(TO_PARIS, ""))));
    paris.expects(IAM);
    paris.sends(isup("07 1614 00"));
    backup.expects(200);
    backup.sends(backup.request("ACK").withSdp(AUDIO));
    List.of(REMOTE_HOLD, NETWORK_SUS, NETWORK_RES, "0d 00 00", "0e 00 00").forEach(this::informs);
    assertThat(paris.drain()).containsExactly(SUS, RES);
    paris.releases(NORMAL_CLEARING);
    backup.accepts("BYE");
  }

  /** Q.767 D.2.5.1.3, which the later texts keep. */
  @ParameterizedTest
  @ValueSource(strings = {"itu", "q767", "etsi-v2", "de-t-isup", "hu-n3"})
  void aNetworkSusFromTheCallingSideIsDiscarded(String profile) throws ConfigException {
    reload(GATEWAY.replace("profile: etsi-v2", "profile: " + profile));
    answeredBy(phone, iam(TO_SIP, "0a05 0413336600"));
    exchange.sends(isup(NETWORK_SUS));
    advance(200);
    exchange.sends(isup(NETWORK_RES)).expectsNothing();
    phone.expectsNothing();
    exchange.releases(NORMAL_CLEARING);
    phone.accepts("BYE");
  }

  @Test
  void inTransitANetworkSusGoesOnlyBackAndFotOnlyForward() {
    connect(madrid, iam(TO_PARIS, ""), paris);
    for (FakeExchange each : List.of(madrid, paris)) {
      each.sends(isup(NETWORK_SUS)).sends(isup(NETWORK_RES)).sends(isup("08 00"));
    }
    assertThat(madrid.drain()).containsExactly(SUS, RES);
    assertThat(paris.drain()).containsExactly(FOT);
    clear(madrid, paris);
  }

  private void holdAndRetrieve() {
    for (Direction direction : List.of(Direction.SENDONLY, Direction.SENDRECV)) {
      phone.sends(phone.request("INVITE").withSdp(AUDIO.withDirection(direction)));
      assertThat(phone.drain()).contains("200");
      phone.acks();
    }
  }

  private void informs(String hex) {
    backup.sends(enclosing(backup.request("INFO"), hex)).expects(200);
  }

  private static SipMessage enclosing(SipMessage request, String hex) {
    byte[] body = Octets.parse(hex.replace(" ", "")).toByteArray();
    return request.withBody("application/ISUP; version=itu-t92+", body);
  }
}
