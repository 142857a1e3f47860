package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.gateway.flow.FakePhone.AUDIO;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.CPG;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.Parameters.OPTIONAL_BACKWARD_CALL;
import static org.isupgw.isup.Parameters.UID_ACTION;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.anm;
import static org.isupgw.lab.exchange.Messages.iam;

import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.UserDialogue;
import org.isupgw.lab.phone.SipMessage;
import org.isupgw.mapping.ProgressMapping;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.sdp.Direction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** P-Early-Media with an IMS (RFC 5009 8). */
class GatedEarlyMediaFlowTest extends ImsFlowTest {
  private static final String NAME = "P-Early-Media";
  private static final String AT_A = sdp(1, alaw(A));
  private static final IsupMessage IN_BAND =
      ProgressMapping.progress(SipStatus.SESSION_PROGRESS, true, true).get(0);

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          sendrecv                  | SENDRECV | true
          SendOnly , gated          | RECVONLY | true
          recvonly                  | SENDONLY | false
          inactive                  | INACTIVE | false
          odd, sendrecv, inactive   | SENDRECV | true
          inactive, sendrecv, gated | INACTIVE | false
          gated                     | RECVONLY | false
          supported                 | RECVONLY | false
          """)
  void theDirectionGatesBothWaysUntilTheAnswer(String header, Direction open, boolean heard) {
    Fork callee = exchangeCalls();
    assertThat(phone.invite.header(NAME)).isEqualTo("supported");
    callee.replies(183, AT_A, header);
    assertThat(exchange.expects(ACM).has(OPTIONAL_BACKWARD_CALL)).isEqualTo(heard);
    assertJoined(A, open);
    callee.replies(180);
    assertThat(connection().direction()).isEqualTo(open);
    assertThat(connection().signal() == null).isEqualTo(heard);
    answersAndEnds(callee, A);
  }

  @Test
  void sdpAloneLeavesTheRingingToneToUsUntilAnUpdateAuthorises() {
    Fork callee = exchangeCalls();
    callee.repliesReliably(183, AT_A);
    callee.replies(180);
    assertThat(exchange.expects(ACM).has(OPTIONAL_BACKWARD_CALL)).isFalse();
    exchange.expects(CPG);
    callerHearsRingingTone();

    accepted(callee.update("").with(NAME, "sendonly"));
    assertThat(exchange.expects(CPG).has(OPTIONAL_BACKWARD_CALL)).isTrue();
    callerHearsEarlyMediaFrom(A);
    accepted(callee.update("").with(NAME, "inactive"));
    callerHearsRingingTone();
    answersAndEnds(callee, A);
  }

  @Test
  void the200ToAPrackAuthorises() {
    Fork callee = exchangeCalls();
    callee.sends(with(callee.response(183), AT_A).with("Require", "100rel").with("RSeq", "1"));
    exchange.expects(ACM);
    phone.sends(phone.response(phone.expects("PRACK"), 200).with(NAME, "sendrecv"));
    assertThat(exchange.expects(CPG).has(OPTIONAL_BACKWARD_CALL)).isTrue();
    partiesTalkAt(A);
    answersAndEnds(callee, A);
  }

  @Test
  void anAuthorisationWaitsForItsSdpAndDoesNotOverrideIt() {
    Fork callee = exchangeCalls();
    callee.replies(183, "", "sendrecv");
    assertThat(connection().direction()).isEqualTo(Direction.RECVONLY);
    callee.replies(183, sdp(1, alaw(A) + "|a=sendonly"));
    callerHearsEarlyMediaFrom(A);
    callee.replies(183, sdp(2, alaw(A)));
    partiesTalkAt(A);
    exchangeGivesUp(phone);
  }

  @ParameterizedTest
  @CsvSource({
    "'inactive, sendrecv', SENDRECV",
    "'sendrecv, inactive', INACTIVE",
    "sendonly, RECVONLY"
  })
  void aDirectionBelongsToItsMediaLineAndTheLastToAllFurther(String header, Direction open) {
    Fork callee = exchangeCalls();
    callee.repliesReliably(183, AT_A);
    accepted(callee.update(sdp(2, alaw(0) + "|" + alaw(B))).with(NAME, header));
    assertJoined(B, open);
    exchangeGivesUp(phone);
  }

  @Test
  void eachForkHasItsOwnAuthorisation() {
    Fork first = exchangeCalls();
    Fork second = new Fork(phone, "second");
    first.replies(183, AT_A, "sendrecv");
    second.replies(183, sdp(1, alaw(B)), "inactive");
    partiesTalkAt(A);
    first.replies(199);
    assertJoined(B, Direction.INACTIVE);
    answersAndEnds(second, B);
  }

  @Test
  void anUntrustedPeerInheritsNoGateAndCannotOpenTheForwardWay() {
    exchange.sends(iam("89123456", "40555100"));
    phone.expects("INVITE");
    phone.refuses(503);
    assertThat(backup.expects("INVITE").headers(NAME)).isEmpty();
    new Fork(backup, "phone").replies(183, AT_A, "sendrecv");
    callerHearsEarlyMediaFrom(A);
    exchangeGivesUp(backup);
  }

  @Test
  void withoutTheProfileTheHeaderMovesNoGate() {
    configure(IMS, "profile: rfc3398");
    Fork callee = exchangeCalls();
    callee.replies(183, AT_A, "sendrecv");
    callerHearsEarlyMediaFrom(A);
    callee.replies(183, AT_A, "inactive");
    callerHearsEarlyMediaFrom(A);
    exchangeGivesUp(phone);
  }

  @Test
  void aCallerIsToldOfEachChangeUntilTheAnswer() {
    kill();
    restart(config().replace("etsi-v2", "hu-n3"));
    phone.invites(
        phone.newInvite(NUMBER).withSdp(AUDIO).with(NAME, "supported").with("Require", "100rel"));
    exchange.expects(IAM);
    exchange.sends(acm());
    requests(180, "inactive");
    exchange.sends(IN_BAND);
    requests(183, "sendonly");
    exchange.sends(
        IN_BAND.with(UID_ACTION, UserDialogue.EMPTY.with(UserDialogue.THROUGH_CONNECTION, true)));
    requests(183, "sendrecv");
    assertThat(connection().direction()).isEqualTo(Direction.SENDRECV);
    assertThat(accepted(phone.request("UPDATE").with(NAME, "inactive")).headers(NAME))
        .containsExactly("sendrecv");

    exchange.sends(anm());
    assertThat(phone.expects(200).headers(NAME)).isEmpty();
    phone.acks();
    assertThat(accepted(phone.request("UPDATE")).headers(NAME)).isEmpty();
    exchangeHangsUp();
  }

  @Test
  void aCallerThatDoesNotKnowTheHeaderGetsNone() {
    phone.invites(NUMBER);
    exchange.expects(IAM);
    exchange.sends(acm()).sends(IN_BAND);
    assertThat(phone.expects(180).headers(NAME)).isEmpty();
    assertThat(phone.expects(183).headers(NAME)).isEmpty();
    phone.cancels();
    exchange.expectsRelease(NORMAL_CLEARING);
  }

  /** The response has that direction, and so has the 200 to its PRACK. */
  private void requests(int status, String direction) {
    SipMessage response = phone.expects(status);
    assertThat(response.headers(NAME)).containsExactly(direction);
    SipMessage prack = phone.request("PRACK").with("RAck", response.header("RSeq") + " 1 INVITE");
    assertThat(accepted(prack).headers(NAME)).containsExactly(direction);
  }

  private void answersAndEnds(Fork callee, int port) {
    callee.answers(sdp(1, alaw(port)));
    exchangeIsAnswered();
    partiesTalkAt(port);
    exchangeHangsUp();
  }
}
