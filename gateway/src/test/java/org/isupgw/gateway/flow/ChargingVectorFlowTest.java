package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.gateway.flow.FakePhone.AUDIO;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.CON;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.anm;
import static org.isupgw.lab.exchange.Messages.iam;

import java.util.List;
import org.isupgw.lab.phone.SipMessage;
import org.junit.jupiter.api.Test;

/** RFC 7315 4.6 and 5.6, in the messages that RFC 7976 3 names. */
class ChargingVectorFlowTest extends ImsFlowTest {
  private static final String NAME = "P-Charging-Vector";
  private static final String THEIRS = "icid-value=\"Ab+1=\";orig-ioi=ims.example";
  private static final String RETURNED = THEIRS + ";term-ioi=tdm.example";

  @Test
  void oursIsInEveryRequestOfTheCallAndTheCalleesOperatorIsRecorded() {
    Fork callee = exchangeCalls();
    String ours = phone.invite.header(NAME);
    callee.sends(
        callee
            .response(180)
            .with("Require", "100rel")
            .with("RSeq", "1")
            .with(NAME, ours + ";term-ioi=ims.example"));
    carries(phone.accepts("PRACK"), ours);
    exchange.expects(ACM);
    callee.sends(callee.response(200).withSdp(AUDIO).with(NAME, ours));
    carries(phone.expects("ACK"), ours);
    exchange.expects(ANM);
    carries(accepted(phone.request("UPDATE")), ours);
    exchange.releases(NORMAL_CLEARING);
    carries(phone.accepts("BYE"), ours);

    assertThat(ours).isEqualTo(made() + ";orig-ioi=tdm.example");
    recorded(record().id(), "tdm.example", "ims.example");
    assertThat(record().details()).doesNotContainKey("peerChargingId");
  }

  @Test
  void aCancelAndTheAckOfAFailureHaveNone() {
    exchangeCalls().replies(180);
    exchange.expects(ACM);
    exchange.releases(NORMAL_CLEARING);
    carriesNone(phone.accepts("CANCEL"));
    carriesNone(phone.replies(487).expects("ACK"));
    recorded(record().id(), "tdm.example", null);
  }

  @Test
  void allAttemptsHaveOneIdAndEachPeerItsOperatorId() {
    configure(
        "trusted: false", "trusted: true, operatorId: other net, auth: {user: u, password: p}");
    exchange.sends(iam("89123456", "40555100"));
    String first = phone.expects("INVITE").header(NAME);
    phone.refuses(503);
    String second = backup.expects("INVITE").header(NAME);
    backup.sends(
        backup
            .response(backup.invite, 407)
            .with("Proxy-Authenticate", "Digest realm=\"r\", nonce=\"n\""));
    backup.expects("ACK");
    carries(backup.expects("INVITE"), second);
    backup.sends(backup.response(backup.invite, 486).with(NAME, "icid-value=own;term-ioi=b"));
    backup.expects("ACK");
    exchange.expectsRelease(USER_BUSY);

    assertThat(first).isEqualTo(made() + ";orig-ioi=tdm.example");
    assertThat(second).isEqualTo(made() + ";orig-ioi=\"other net\"");
    recorded(record().id(), "other net", "b");
    assertThat(record().details()).containsEntry("peerChargingId", "own");
  }

  @Test
  void theCallersIsReturnedWithOurOperatorId() {
    carriesNone(phone.sends(invite(phone, THEIRS)).expects(100));
    exchange.expects(IAM);
    exchange.sends(acm());
    carries(phone.expects(180), RETURNED);
    exchange.sends(anm());
    carries(phone.expects(200), RETURNED);
    phone.acks();
    carries(phone.sends(phone.request("BYE").with(NAME, THEIRS)).expects(200), RETURNED);
    exchange.expectsRelease(NORMAL_CLEARING);
    recorded("Ab+1=", "ims.example", "tdm.example");
  }

  @Test
  void the487HasItAndThe200ToTheCancelDoesNot() {
    phone.invites(invite(phone, THEIRS));
    exchange.expects(IAM);
    carriesNone(phone.sends(phone.sameTransaction("CANCEL")).expects(200));
    carries(phone.expectsFailure(487), RETURNED);
    exchange.expectsRelease(NORMAL_CLEARING);
  }

  @Test
  void ourOwnRefusalsReturnIt() {
    phone.invites(invite(phone, THEIRS).with("Require", "nonsense"));
    carries(phone.expectsFailure(420), RETURNED);
    recorded("Ab+1=", "ims.example", "tdm.example");

    configure("trusted: true", "trusted: true, limits: {calls: 0}");
    carries(phone.sends(invite(phone, THEIRS)).expectsFailure(503), RETURNED);
    recorded("Ab+1=", "ims.example", "tdm.example");
    SipMessage refusal = phone.sends(phone.newInvite(NUMBER)).expectsFailure(503);
    carries(refusal, made() + ";term-ioi=tdm.example");
  }

  @Test
  void soDoesTheRefusalOfAMergedRequest() {
    SipMessage first = invite(phone, THEIRS);
    phone.invites(first);
    exchange.expects(IAM);
    phone.sends(first.with("Via", first.header("Via") + "x"));
    carries(phone.expectsFailure(482), RETURNED);
    phone.invite = first;
    phone.cancels();
    exchange.expectsRelease(NORMAL_CLEARING);
  }

  @Test
  void aCallerWithoutAUsableIdGetsOurs() {
    phone.invites(invite(phone, "icid-value=" + "x".repeat(257)));
    exchange.expects(IAM);
    exchange.releases(USER_BUSY);
    carries(phone.expectsFailure(486), made() + ";term-ioi=tdm.example");
    recorded(record().id(), null, "tdm.example");
  }

  @Test
  void anUntrustedPeerSeesNoneAndIsNotBelieved() {
    backup.invites(invite(backup, THEIRS));
    exchange.expects(IAM);
    exchange.releases(USER_BUSY);
    carriesNone(backup.expectsFailure(486));
    recorded(null, null, null);

    exchange.sends(TO_BACKUP);
    carriesNone(backup.expects("INVITE"));
    backup.sends(backup.response(backup.invite, 486).with(NAME, THEIRS)).expects("ACK");
    exchange.expectsRelease(USER_BUSY);
    recorded(null, null, null);
  }

  @Test
  void withoutTheProfileATrustedPeersIsOnlyRecorded() {
    configure(IMS, "profile: rfc3398");
    phone.invites(invite(phone, THEIRS));
    exchange.expects(IAM);
    exchange.releases(USER_BUSY);
    carriesNone(phone.expectsFailure(486));
    recorded("Ab+1=", "ims.example", null);

    Fork callee = exchangeCalls();
    carriesNone(phone.invite);
    callee.sends(callee.response(486).with(NAME, "icid-value=7;term-ioi=ims.example"));
    phone.expects("ACK");
    exchange.expectsRelease(USER_BUSY);
    recorded("7", null, "ims.example");
  }

  @Test
  void itSurvivesARestart() {
    phone.invites(invite(phone, THEIRS));
    exchange.expects(IAM);
    exchange.sends(acm().as(CON));
    phone.expects(200);
    phone.acks();
    kill();
    restart();
    carries(phone.accepts("OPTIONS"), RETURNED);
    exchange.releases(NORMAL_CLEARING);
    carries(phone.accepts("BYE"), RETURNED);
    recorded("Ab+1=", "ims.example", "tdm.example");
  }

  @Test
  void aCallThatARestartEndsHasItInItsRefusalAndItsRecord() {
    phone.invites(invite(phone, THEIRS));
    exchange.expects(IAM);
    kill();
    restart();
    carries(phone.expectsFailure(503), RETURNED);
    exchange.drainAndFollow();
    recorded("Ab+1=", "ims.example", "tdm.example");
  }

  private static SipMessage invite(FakePhone caller, String vector) {
    return caller.newInvite(NUMBER).withSdp(AUDIO).with(NAME, vector);
  }

  private String made() {
    return "icid-value=" + record().id() + ";icid-generated-at=127.0.0.1";
  }

  private static void carries(SipMessage message, String vector) {
    assertThat(message.headers(NAME)).as(message.label()).containsExactly(vector);
  }

  private static void carriesNone(SipMessage message) {
    assertThat(message.headers(NAME)).as(message.label()).isEmpty();
  }

  private void recorded(String id, String origIoi, String termIoi) {
    assertThat(List.of("chargingId", "origIoi", "termIoi"))
        .map(record().details()::get)
        .containsExactly(id, origIoi, termIoi);
  }
}
