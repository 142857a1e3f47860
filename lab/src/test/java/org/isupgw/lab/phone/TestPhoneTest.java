package org.isupgw.lab.phone;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.isupgw.lab.FreePorts.loopback;

import java.io.IOException;
import java.util.List;
import org.isupgw.lab.FreePorts;
import org.isupgw.lab.Trace;
import org.isupgw.lab.UnmetExpectation;
import org.isupgw.lab.phone.TestPhone.Transport;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Media;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class TestPhoneTest {
  private static final Media AUDIO = Media.audio("127.0.0.1", 4000, List.of(Codec.PCMA));

  private TestPhone caller;
  private TestPhone callee;

  @AfterEach
  void close() throws IOException {
    caller.close();
    callee.close();
  }

  @ParameterizedTest
  @EnumSource
  void carriesACallWithEveryOctetOfItsBody(Transport transport) throws IOException {
    open(transport);
    byte[] body = new byte[256];
    for (int i = 0; i < body.length; i++) {
      body[i] = (byte) i;
    }
    PhoneCall out = caller.sends(caller.request("INVITE", "+49301").withBody("a/b", body));
    PhoneCall in = callee.expectsCall().replies(100).replies(180);
    assertThat(in.invite().body()).isEqualTo(body);
    in.sends(in.response(in.invite(), 200).withSdp(AUDIO));
    assertThat(out.expectsFinal(200).audio().port()).isEqualTo(4000);
    out.acks();
    assertThat(in.expects("ACK").header("CSeq")).isEqualTo("1 ACK");
    out.sends(out.request("BYE"));
    assertThat(in.expectsBye().header("cseq")).isEqualTo("2 BYE");
    out.expects(200);
    assertThat(caller.trace().drain())
        .map(Trace.Entry::label)
        .containsExactly(
            "INVITE +49301", "100 Trying", "180 Ringing", "200 OK", "ACK", "BYE", "200 OK");
  }

  @Test
  void absorbsARetransmissionAndRepeatsItsResponse() throws IOException {
    open(Transport.UDP);
    PhoneCall out = caller.invites("+49301", AUDIO);
    PhoneCall in = callee.expectsCall().replies(180);
    out.expects(180);
    out.sends(out.invite()).expects(180);
    assertThat(in.replies(486).expects("ACK").header("v")).isEqualTo(out.invite().header("Via"));
  }

  @Test
  void saysWhatCameInstead() throws IOException {
    open(Transport.UDP);
    PhoneCall out = caller.invites("+49301", AUDIO);
    callee.expectsCall().refuses(486);
    assertThatThrownBy(() -> out.expects(180))
        .isInstanceOf(UnmetExpectation.class)
        .hasMessageStartingWith("the phone expected 180, but got 486 Busy Here");
  }

  @Test
  void outlivesGarbageAndAnswersOptions() throws IOException {
    open(Transport.UDP);
    caller.sendsRaw("SIP/2.0 x\r\n\r\n".getBytes(ISO_8859_1));
    caller.sendsRaw(caller.request("OPTIONS", "ping").octets());
    assertThat(caller.expectsStray().status()).isEqualTo(200);
  }

  private void open(Transport transport) throws IOException {
    int port = FreePorts.next();
    caller = TestPhone.open(transport, loopback(0), loopback(port));
    callee = TestPhone.open(transport, loopback(port), caller.address());
  }
}
