package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.MessageType.CON;
import static org.isupgw.isup.MessageType.CPG;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.lab.exchange.Messages.acm;

import java.time.Duration;
import org.isupgw.lab.phone.SipMessage;
import org.isupgw.mapping.MidCallMapping;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Direction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Several codecs, repeated and missing offers, and our origin line (RFC 3264, RFC 6337). */
class OfferAnswerFlowTest extends SdpFlowTest {
  private static final String BOTH_LAWS = "m=audio 4000 RTP/AVP 0 8";
  private static final String IMAGE = "m=image 4002 udptl t38";
  private static final String WITH_IMAGE = alaw(A) + "|" + IMAGE;

  @Test
  void everyCodecOfAnAnswerIsReceivedAndItsFirstIsSent() {
    exchangeCalls().answers(sdp(1, BOTH_LAWS));
    assertThat(phone.invite.audio().formats()).startsWith("8", "0");
    exchange.expects(CON);
    assertThat(codecsReceived()).containsExactly("PCMU", "PCMA");
    assertThat(connection().remote().codecs()).containsExactly(Codec.PCMU, Codec.PCMA);
    exchangeHangsUp();
  }

  @Test
  void everyCodecOfAnEarlyAnswerIsReceivedButNoneThatWeDidNotOffer() {
    exchangeCalls().replies(183, sdp(1, "m=audio 4000 RTP/AVP 18 0 8"));
    assertThat(codecsReceived()).containsExactly("PCMU", "PCMA");
    exchangeGivesUp(phone);
  }

  @Test
  void everyCodecOfAnAnswerInAnAckIsReceived() {
    phone.invites(phone.newInvite(NUMBER));
    exchange.expects(IAM);
    exchange.sends(acm().as(CON));
    phone.expects(200);
    phone.sends(with(phone.request("ACK"), sdp(1, BOTH_LAWS)));
    assertThat(codecsReceived()).containsExactly("PCMU", "PCMA");
    exchangeHangsUp();
  }

  @Test
  void ourOwnAnswerHasOneCodec() {
    assertThat(mediaLines(phoneConnects(sdp(1, BOTH_LAWS))))
        .containsExactly("m=audio " + ourPort() + " RTP/AVP 0");
    assertThat(codecsReceived()).containsExactly("PCMU");
    exchangeHangsUp();
  }

  @ParameterizedTest
  @ValueSource(strings = {"INVITE", "UPDATE"})
  void aRefreshOfAudioBesideImageChangesNothing(String method) {
    media.hasT38 = true;
    Description answer = phoneConnects(sdp(1, WITH_IMAGE));
    assertThat(mediaLines(answer)).containsExactly(alaw(ourPort()), "m=image 0 udptl t38");
    assertThat(phoneOffers(method, sdp(1, WITH_IMAGE))).isEqualTo(answer);
    partiesTalkAt(A);
    assertThat(phoneOffers(method, sdp(2, WITH_IMAGE))).isEqualTo(answer);
    partiesTalkAt(A);
    exchangeHangsUp();
  }

  @Test
  void aMoveOrAHoldBesideTheOldImageStreamIsStillSpeech() {
    media.hasT38 = true;
    phoneConnects(sdp(1, WITH_IMAGE));
    phoneOffers("INVITE", sdp(2, alaw(B) + "|" + IMAGE));
    partiesTalkAt(B);
    phoneOffers("INVITE", sdp(3, alaw(B) + "|a=sendonly|" + IMAGE));
    exchange.expects(CPG);
    assertJoined(B, Direction.RECVONLY);
    exchangeHangsUp();
  }

  @Test
  void anImageStreamThatIsLeftAloneIsTaken() {
    media.hasT38 = true;
    phoneConnects(sdp(1, WITH_IMAGE));
    assertThat(mediaLines(phoneOffers("INVITE", sdp(2, alaw(0) + "|" + IMAGE))))
        .containsExactly(alaw(0), "m=image " + ourPort() + " udptl t38");
    assertThat(connection().t38()).isTrue();
    exchangeHangsUp();
  }

  @Test
  void aNewImageStreamIsTakenAndItsRefreshChangesNothing() {
    media.hasT38 = true;
    phoneConnects(sdp(1, alaw(A)));
    Description fax = phoneOffers("INVITE", sdp(2, WITH_IMAGE));
    assertThat(connection().t38()).isTrue();
    assertThat(phoneOffers("INVITE", sdp(2, WITH_IMAGE))).isEqualTo(fax);
    assertThat(connection().t38()).isTrue();
    exchangeHangsUp();
  }

  @Test
  void anOfferThatWasRefusedIsConsideredAgainAtTheSameVersion() {
    phoneConnects(sdp(1, alaw(A)));
    exchange.sends(MidCallMapping.notification(true));
    SipMessage hold = phone.expects("INVITE");
    phone.sends(with(phone.request("UPDATE"), sdp(2, alaw(B)))).expects(491);
    phone.sends(phone.response(hold, 488)).expects("ACK");
    phoneOffers("UPDATE", sdp(2, alaw(B)));
    assertThat(connection().remote().port()).isEqualTo(B);
    exchangeHangsUp();
  }

  @Test
  void aCancelledReInviteChangesNothing() {
    phoneConnects(sdp(1, alaw(A)));
    media.delay = Duration.ofMillis(100);
    phone.sends(with(phone.request("INVITE"), sdp(2, alaw(B))));
    phone.inbox.removeIf(message -> message.status() == 100);
    phone.sends(phone.sameTransaction("CANCEL")).expects(200);
    clock.advance(media.delay.multipliedBy(2));
    // RFC 3261 9.2 lets the CANCEL come too late; the media must match the response.
    boolean cancelled = phone.inbox.element().status() == 487;
    if (cancelled) {
      phone.expectsFailure(487);
    } else {
      phone.expects(200);
      phone.acks();
    }
    partiesTalkAt(cancelled ? A : B);
    media.delay = Duration.ZERO;
    exchangeHangsUp();
  }

  /** RFC 3261 17.2.1. */
  @Test
  void aReInviteThatWaitsForTheMediaGatewayGetsTrying() {
    phoneConnects(sdp(1, alaw(A)));
    media.delay = Duration.ofSeconds(1);
    phone.sends(with(phone.request("INVITE"), sdp(2, alaw(B)))).expectsNothing();
    clock.advance(Duration.ofMillis(200));
    phone.expects(100);
    media.delay = Duration.ZERO;
    clock.advance(Duration.ofMillis(800));
    phone.expects(200);
    phone.acks();
    partiesTalkAt(B);
    exchangeHangsUp();
  }

  @Test
  void aReInviteWithoutAnOfferGetsAllCodecs() {
    Description first = phoneConnects(sdp(1, alaw(A)));
    SipMessage ok = accepted(phone.request("INVITE"));
    assertThat(ok.audio().formats()).containsExactlyInAnyOrder("8", "0", "101");
    assertThat(described(ok).version()).isEqualTo(first.version() + 1);
    assertThat(codecsReceived()).containsExactlyInAnyOrder("PCMA", "PCMU", "telephone-event");
    partiesTalkAt(A);
    phone.sends(with(phone.request("ACK"), sdp(2, "m=audio 4010 RTP/AVP 0")));
    partiesTalkAt(B);
    assertThat(codecsReceived()).containsExactly("PCMU");
    exchangeHangsUp();
  }

  @Test
  void aCalleesReInviteWithoutAnOfferGetsAllCodecsToo() {
    exchangeCalls().answers(sdp(1, alaw(A)));
    exchange.expects(CON);
    Description first = described(phone.invite);
    assertThat(described(accepted(phone.request("INVITE")))).isEqualTo(first);
    phone.sends(with(phone.request("ACK"), sdp(2, BOTH_LAWS)));
    assertThat(codecsReceived()).containsExactly("PCMU", "PCMA");
    exchangeHangsUp();
  }

  @Test
  void aDataCallIsOfferedOnlyItsClearChannel() {
    String clear = sdp(1, "m=audio 4000 RTP/AVP 97|a=rtpmap:97 CLEARMODE/8000");
    Description first = phoneConnects(clear);
    assertThat(described(accepted(phone.request("INVITE")))).isEqualTo(first);
    phone.sends(with(phone.request("ACK"), clear));
    exchangeHangsUp();
  }

  /** RFC 6337 5.3. */
  @Test
  void aReInviteWithoutAnOfferLetsThePeerEndItsHold() {
    phoneConnects(sdp(1, alaw(A)));
    phoneOffers("INVITE", sdp(2, alaw(A) + "|a=inactive"));
    exchange.expects(CPG);
    assertThat(accepted(phone.request("INVITE")).audio().direction()).isEqualTo(Direction.SENDRECV);
    phone.sends(with(phone.request("ACK"), sdp(3, alaw(A))));
    exchange.expects(CPG);
    partiesTalkAt(A);
    exchangeHangsUp();
  }

  /** RFC 3264 8.3.2: within a session a dynamic payload type keeps its meaning. */
  @Test
  void allCodecsAreOfferedUnderNumbersThatThePeerHasNotTaken() {
    String events = "m=audio 4000 RTP/AVP 8 96|a=rtpmap:96 telephone-event/8000";
    phoneConnects(sdp(1, events));
    assertThat(accepted(phone.request("INVITE")).audio().formats())
        .containsExactlyInAnyOrder("8", "0", "96");
    phone.sends(with(phone.request("ACK"), sdp(1, events)));
    exchangeHangsUp();
  }

  @Test
  void whenOurAddressMovesOnlyTheVersionOfTheOriginChanges() {
    Description first = phoneConnects(sdp(1, alaw(A)));
    media.address = "127.0.0.10";
    Description moved = phoneOffers("INVITE", sdp(2, "m=audio 4010 RTP/AVP 0"));
    assertThat(moved.live().orElseThrow().address()).isEqualTo("127.0.0.10");
    assertThat(moved.origin()).isEqualTo(first.origin()).endsWith("127.0.0.9");
    assertThat(moved.version()).isEqualTo(first.version() + 1);
    exchangeHangsUp();
  }

  @Test
  void aMoveBeforeTheAnswerIsOfferedAfterIt() {
    Fork callee = exchangeCalls();
    media.address = "127.0.0.10";
    String closed = sdp(1, alaw(A) + "|a=inactive");
    callee.repliesReliably(183, closed);
    callee.answers("");
    exchangeIsAnswered();
    SipMessage offer = phone.expects("INVITE");
    assertThat(offer.audio().address()).isEqualTo("127.0.0.10");
    phone.sends(with(phone.response(offer, 200), closed)).expects("ACK");
    exchange.drain();
    exchangeHangsUp();
  }

  @Test
  void whenOnlyThePeerMovesOurDescriptionStays() {
    Description first = phoneConnects(sdp(1, alaw(A)));
    assertThat(phoneOffers("UPDATE", sdp(2, alaw(B)))).isEqualTo(first);
    partiesTalkAt(B);
    exchangeHangsUp();
  }
}
