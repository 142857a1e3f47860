package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.gateway.flow.FakePhone.AUDIO;

import java.util.Arrays;
import java.util.Random;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.MessageType;
import org.isupgw.lab.exchange.Messages;
import org.isupgw.lab.phone.SipMessage;
import org.junit.jupiter.api.Test;

class SipEdgeTest extends FlowTest {
  private static final int EFFORT = Integer.getInteger("effort", 1);

  @Test
  void aSourceThatIsNoPeerGets403AndCostsNoState() {
    FakePhone stranger = network.phone("udp", "127.0.0.66", 5080);
    stranger.sends(stranger.newInvite("+4930123456").withSdp(AUDIO)).expectsFailure(403);
    stranger.expectsNothing();
    assertThat(core.sip().sessions().transactions().size()).isZero();
    assertThat(records).isEmpty();
  }

  @Test
  void aPeerMaySendFromAnotherPort() {
    FakePhone other = network.phone("udp", "127.0.0.2", 40000);
    other.invites("+33123");
    other.expectsFailure(404);
    assertThat(record().peer()).isEqualTo("core");
  }

  @Test
  void aResponseGoesToTheSourceHostWhateverViaSays() {
    phone.sends(outside("OPTIONS").with("Via", "SIP/2.0/UDP a.example:9;rport;maddr=127.0.0.3"));
    assertThat(phone.expects(200).header("Via")).contains("rport=5080", "received=127.0.0.2");
  }

  @Test
  void requestsThatBelongToNoCall() {
    assertThat(phone.sends(outside("OPTIONS")).expects(200).header("Allow")).contains("INVITE");
    assertThat(phone.sends(outside("REGISTER")).expects(405).header("Allow")).contains("BYE");
    phone.sends(outside("BYE")).expects(481);
    phone.sends(outside("CANCEL")).expects(481);
    phone.sends(outside("INVITE").with("To", "<sip:1@x>;tag=gone")).expects(481);
  }

  @Test
  void everyCutOfAnInviteIsCountedAndBeginsNoCall() {
    byte[] whole = phone.newInvite("+4930123456").withSdp(AUDIO).octets();
    for (int length = 1; length < whole.length; length++) {
      phone.sendsRaw(Arrays.copyOf(whole, length));
    }
    assertThat(phone.drain()).containsOnly("400");
    assertThat(counters.named("sip.malformed")).hasValue(whole.length - 1);
    assertThat(records).isEmpty();
  }

  @Test
  void garbledInvitesLeaveNothingBehind() {
    Random random = new Random(3261);
    for (int i = 0; i < 600 * EFFORT; i++) {
      phone.sendsRaw(garble(phone.newInvite("+33123").withSdp(AUDIO).octets(), random));
    }
    advance(40);
    assertThat(phone.drain()).contains("400", "404");
  }

  @Test
  void garbledAnswersLeaveNothingBehind() {
    Random random = new Random(3264);
    for (int i = 0; i < 200 * EFFORT; i++) {
      exchange.sends(Messages.iam("30123456", "40555100"));
      SipMessage invite = phone.expects("INVITE");
      phone.replies(180);
      exchange.expects(MessageType.ACM);
      SipMessage answer = phone.response(invite, 200).with("Record-Route", "<sip:127.0.0.2;lr>");
      phone.sendsRaw(garble(answer.withSdp(AUDIO).octets(), random));
      exchange.sends(Messages.rel(CauseValue.NORMAL_CLEARING)).sends(Messages.rlc());
      advance(70);
      assertThat(exchange.drain()).contains(MessageType.RLC);
      phone.inbox.clear();
    }
  }

  private static byte[] garble(byte[] octets, Random random) {
    String delimiters = "<>\";:,@=% \r\n[]\\0";
    for (int changes = 1 + random.nextInt(3); changes > 0; changes--) {
      int octet =
          random.nextBoolean()
              ? random.nextInt(256)
              : delimiters.charAt(random.nextInt(delimiters.length()));
      octets[random.nextInt(octets.length)] = (byte) octet;
    }
    return octets;
  }

  private SipMessage outside(String method) {
    phone.newInvite("1");
    return phone.request(method);
  }
}
