package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.gateway.flow.FakePhone.AUDIO;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.RLC;
import static org.isupgw.lab.exchange.Messages.anm;
import static org.isupgw.lab.exchange.Messages.iam;
import static org.isupgw.lab.exchange.Messages.rel;

import org.isupgw.lab.phone.SipMessage;
import org.junit.jupiter.api.Test;

/** Accept names all that we take from that peer (RFC 3261 8.2.3, 11.2, 13.2.1). */
class CapabilitiesFlowTest extends FlowTest {
  private static final String NUMBER = "+4930123456";
  private static final String REST = "multipart/mixed, application/dtmf-relay, application/dtmf";
  private static final String PLAIN = "application/sdp, " + REST;
  private static final String SIP_I = "application/sdp, application/isup, " + REST;
  private static final byte[] ODD = {1, 2, 3};

  @Override
  String config() {
    return CONFIG
        .replace("trusted: true", "trusted: true, mode: sip-i")
        .replace("\"tcp:127.0.0.3:5080\"", "\"tcp:127.0.0.3:5080\", prack: off");
  }

  @Test
  void inTheReplyToOptions() {
    SipMessage full = options(phone);
    assertThat(full.header("Accept")).isEqualTo(SIP_I);
    assertThat(full.header("Supported")).isEqualTo("100rel, timer, 199");
    assertThat(full.header("Accept-Encoding")).isEqualTo("identity");
    SipMessage plain = options(backup);
    assertThat(plain.header("Accept")).isEqualTo(PLAIN);
    assertThat(plain.header("Supported")).isEqualTo("timer, 199");
  }

  @Test
  void inOurInviteAndWithinItsCall() {
    answeredBy(phone, iam("30123456", "40555100"));
    assertThat(phone.invite.header("Accept")).isEqualTo(SIP_I);
    assertThat(phone.sends(phone.request("OPTIONS")).expects(200).header("Accept"))
        .isEqualTo(SIP_I);
    assertThat(phone.sends(phone.request("UPDATE")).expects(200).header("Accept")).isEqualTo(SIP_I);
    phone.sends(phone.request("UPDATE").withBody("text/x", ODD));
    assertThat(phone.expects(415).header("Accept")).isEqualTo(SIP_I);
    phone.hangsUp();
    exchange.expectsRelease(NORMAL_CLEARING);
  }

  /** RFC 4028 7.1. */
  @Test
  void evenOurByeNamesTheSessionTimer() {
    answeredBy(phone, iam("30123456", "40555100"));
    exchange.sends(rel(NORMAL_CLEARING)).expects(RLC);
    assertThat(phone.accepts("BYE").headers("Supported")).containsExactly("timer");
  }

  @Test
  void inOur200WhateverTheCallerAccepts() {
    backup.invites(backup.newInvite(NUMBER).with("Accept", "application/dtmf").withSdp(AUDIO));
    exchange.expects(IAM);
    exchange.sends(anm());
    assertThat(backup.expects(200).header("Accept")).isEqualTo(PLAIN);
    backup.acks();
    backup.hangsUp();
    exchange.expectsRelease(NORMAL_CLEARING);
  }

  @Test
  void inA415ForATypeOrAnEncoding() {
    backup.invites(backup.newInvite(NUMBER).withBody("text/x", ODD));
    assertThat(backup.expectsFailure(415).headers("Accept")).containsExactly(PLAIN);
    SipMessage packed = backup.newInvite(NUMBER).withBody("application/sdp", ODD);
    backup.invites(packed.with("Content-Encoding", "gzip"));
    assertThat(backup.expectsFailure(415).header("Accept-Encoding")).isEqualTo("identity");
    assertThat(record().reason()).contains("Content-Encoding");
  }

  private static SipMessage options(FakePhone from) {
    var unused = from.newInvite(NUMBER);
    return from.sends(from.request("OPTIONS")).expects(200);
  }
}
