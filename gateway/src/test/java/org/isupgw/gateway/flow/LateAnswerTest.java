package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.gateway.flow.FakePhone.AUDIO;
import static org.isupgw.lab.exchange.Messages.iam;
import static org.isupgw.lab.exchange.Messages.rlc;

import org.isupgw.isup.CauseValue;
import org.isupgw.isup.MessageType;
import org.isupgw.lab.phone.SipMessage;
import org.junit.jupiter.api.Test;

/** A 200 that no call waits for still gets its ACK, and then a BYE (RFC 3261 13.2.2.4). */
class LateAnswerTest extends FlowTest {
  @Test
  void afterTheInviteHasTimedOut() {
    SipMessage answer = answerAfterTimeout();
    phone.sends(answer);
    assertThat(phone.expects("ACK").header("CSeq")).isEqualTo("1 ACK");
    SipMessage bye = phone.expects("BYE");
    assertThat(bye.callId()).isEqualTo(answer.callId());
    assertThat(bye.header("From")).isEqualTo(answer.header("From"));
    assertThat(bye.header("To")).isEqualTo(answer.header("To"));
    assertThat(bye.requestUri()).isEqualTo("sip:phone@127.0.0.2:5080");
    phone.sends(answer).expects("ACK");
    phone.sends(phone.response(bye, 200));
    assertThat(record().answerTime()).isNull();
  }

  @Test
  void fromAnotherForkAfterTheRefusal() {
    SipMessage invite = invited();
    phone.refuses(486);
    released();
    phone.sends(ofSecondFork(invite)).expects("ACK");
    assertThat(phone.accepts("BYE").header("To")).endsWith(";tag=second");
  }

  @Test
  void fromAnotherForkAfterTheCallHasEnded() {
    SipMessage invite = invited();
    phone.answers();
    exchange.drain();
    exchange.releases(CauseValue.NORMAL_CLEARING);
    phone.accepts("BYE");
    phone.sends(ofSecondFork(invite)).expects("ACK");
    assertThat(phone.accepts("BYE").header("To")).endsWith(";tag=second");
  }

  @Test
  void notFromAStrangerOrToAnotherSender() {
    SipMessage answer = answerAfterTimeout();
    FakePhone stranger = network.phone("udp", "127.0.0.77", 5080);
    stranger.sends(answer).expectsNothing();
    phone.sends(answer.with("Via", "SIP/2.0/UDP 127.0.0.5:5060;branch=z9hG4bK1"));
  }

  @Test
  void aThousandAreEndedAtOnceAndNoMore() {
    SipMessage answer = answerAfterTimeout();
    for (int i = 0; i < 1001; i++) {
      phone.sends(answer.with("Call-ID", "late" + i));
    }
    assertThat(phone.drain()).filteredOn("BYE"::equals).hasSize(1000);
    advance(33);
    phone.drain();
    phone.sends(answer).expects("ACK");
    phone.accepts("BYE");
  }

  private SipMessage invited() {
    exchange.sends(iam("30123456", "40555100"));
    return phone.expects("INVITE");
  }

  private SipMessage answerAfterTimeout() {
    SipMessage invite = invited();
    advance(33);
    assertThat(phone.drain()).containsOnly("INVITE");
    released();
    return phone.response(invite, 200).withSdp(AUDIO);
  }

  private void released() {
    assertThat(exchange.drain()).contains(MessageType.REL);
    exchange.sends(rlc());
  }

  private SipMessage ofSecondFork(SipMessage invite) {
    return phone.response(invite, 200).with("To", invite.header("To") + ";tag=second");
  }
}
