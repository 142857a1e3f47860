package org.isupgw.gateway.flow;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.CauseValue.BEARER_NOT_IMPLEMENTED;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.MessageType.CON;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.Parameters.TRANSMISSION_MEDIUM;
import static org.isupgw.lab.exchange.Messages.anm;
import static org.isupgw.sdp.Codec.CLEARMODE;
import static org.isupgw.sdp.Codec.PCMA;
import static org.isupgw.sdp.Codec.PCMU;
import static org.isupgw.sdp.Codec.TELEPHONE_EVENT;

import java.time.Duration;
import java.util.List;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Medium;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Media;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A peer's codecs, in offers (RFC 3264 5.1) and answers (6.1). */
class PeerCodecsTest extends InterconnectFlowTest {
  @Test
  void ourOfferAndTheMediaGatewayHaveTheListInItsOrderAndKeepTheKeys() {
    peersHave("codecs: [G729, ulaw, G711A]", "");
    exchange.sends(TO_CORE);
    assertThat(phone.expects("INVITE").audio().codecs())
        .containsExactly(PCMU, PCMA, TELEPHONE_EVENT);
    assertThat(media.connection().settings.codecs()).containsExactly(PCMU, PCMA, TELEPHONE_EVENT);
    phone.answers();
    exchange.expects(CON);
    assertThat(media.connection().settings.codecs()).containsExactly(PCMA);
    hangUp(phone);
  }

  @Test
  void theOrderOfTheListWinsInOurAnswer() {
    peersHave("codecs: [PCMU, PCMA]", "");
    assertThat(answerTo(PCMA, PCMU, TELEPHONE_EVENT).codecs())
        .containsExactly(PCMU, TELEPHONE_EVENT);
    hangUp(phone);
  }

  @Test
  void anOfferWithNoListedCodecIsRefusedAndTheRecordSaysWhy() {
    peersHave("codecs: [PCMU]", "");
    phone.invites(NUMBER);
    phone.expectsFailure(488);
    assertThat(record().cause()).isEqualTo(65);
    assertThat(record().reason())
        .endsWith("[PCMU, telephone-event] within the peer's codecs, and the other side [PCMA]");
  }

  @Test
  void anAnswerWithACodecOutsideTheListEndsTheCall() {
    peersHave("codecs: [PCMU]", "");
    exchange.sends(TO_CORE);
    phone.expects("INVITE");
    phone.answers();
    phone.accepts("BYE");
    exchange.expectsRelease(BEARER_NOT_IMPLEMENTED);
  }

  @Test
  void aListThatTheMediaGatewayLacksFailsBothWays() {
    peersHave("codecs: [G729]", "");
    exchange.sends(TO_CORE).expectsRelease(BEARER_NOT_IMPLEMENTED);
    assertThat(record().reason()).startsWith("core has the codecs [G729], and the media gateway [");
    phone.invites(NUMBER);
    phone.expectsFailure(488);
    assertThat(record().reason()).endsWith("and the peer's codecs are [G729]");
  }

  @Test
  void suchAPeerIsPassedOverForTheNextTarget() {
    peersHave("codecs: [G729]", "");
    assertThat(inviteFor(TO_BOTH, backup).audio().codecs())
        .containsExactly(PCMA, PCMU, TELEPHONE_EVENT);
  }

  @ParameterizedTest
  @CsvSource({"'codecs: [PCMA]', 8 101", "'', 8 0 101"})
  void theNextTargetGetsItsOwnCodecs(String keys, String formats) {
    peersHave("codecs: [PCMU]", keys);
    media.delay = Duration.ofMillis(10);
    exchange.sends(TO_BOTH);
    clock.advance(media.delay);
    assertThat(phone.expects("INVITE").audio().codecs()).containsExactly(PCMU, TELEPHONE_EVENT);
    phone.refuses(503);
    backup.expectsNothing();
    clock.advance(media.delay);
    Media offer = backup.expects("INVITE").audio();
    assertThat(offer.formats()).containsExactly(formats.split(" "));
    assertThat(media.connection().inForce.codecs()).isEqualTo(offer.codecs());
    media.delay = Duration.ZERO;
    backup.answers();
    exchange.expects(CON);
    hangUp(backup);
  }

  @Test
  void theCallerMayLeaveWhileTheNextOfferIsMade() {
    peersHave("codecs: [PCMU]", "");
    exchange.sends(TO_BOTH);
    phone.expects("INVITE");
    media.delay = Duration.ofMillis(10);
    phone.refuses(503);
    exchange.releases(NORMAL_CLEARING);
    advance(1);
    assertThat(record().details()).containsKey("attempt1");
  }

  @Test
  void anInviteWithoutAnOfferGetsTheList() {
    peersHave("codecs: [PCMU, PCMA]", "");
    phone.invites(phone.newInvite(NUMBER));
    exchange.expects(IAM);
    exchange.sends(anm());
    assertThat(phone.expects(200).audio().codecs()).containsExactly(PCMU, PCMA, TELEPHONE_EVENT);
    phone.sends(phone.request("ACK").withSdp(FakePhone.AUDIO));
    hangUp(phone);
  }

  @Test
  void aCallKeepsItsListThroughAReloadAndARestart() {
    media.codecs = List.of(PCMA, PCMU, Codec.named("G729").orElseThrow());
    peersHave("codecs: [PCMU, PCMA]", "");
    answerTo(PCMA);
    peersHave("codecs: [G729]", "");
    crash();
    phone.sends(phone.request("INVITE"));
    assertThat(phone.expects(200).audio().codecs()).containsExactly(PCMU, PCMA);
    phone.sends(phone.request("ACK").withSdp(FakePhone.AUDIO));
    phone.sends(phone.request("INVITE").withSdp(audio(Codec.named("G729").orElseThrow())));
    phone.expectsFailure(488);
    hangUp(phone);
  }

  @Test
  void aFaxNeedsNoEntryAndTheListHoldsAfterIt() {
    media.hasT38 = true;
    peersHave("codecs: [PCMU]", "");
    answerTo(PCMU);
    phone.sends(phone.request("INVITE").withSdp(FakeMedia.t38("127.0.0.8", 4002)));
    assertThat(new String(phone.expects(200).body(), UTF_8)).contains("udptl t38");
    phone.acks();
    phone.sends(phone.request("INVITE").withSdp(audio(PCMA, PCMU)));
    assertThat(phone.expects(200).audio().codecs()).containsExactly(PCMU);
    phone.acks();
    hangUp(phone);
  }

  @Test
  void aDataCallNeedsNoEntry() {
    peersHave("codecs: [PCMU]", "");
    IsupMessage data = TO_CORE.with(TRANSMISSION_MEDIUM, Medium.UNRESTRICTED_64K);
    assertThat(inviteFor(data, phone).audio().codecs()).containsExactly(CLEARMODE);
    IsupMessage either = TO_CORE.with(TRANSMISSION_MEDIUM, Medium.PREFERRED_64K);
    assertThat(inviteFor(either, phone).audio().codecs())
        .containsExactly(CLEARMODE, PCMU, TELEPHONE_EVENT);
    assertThat(answerTo(CLEARMODE, PCMU).codecs()).containsExactly(CLEARMODE);
    hangUp(phone);
  }

  private Media answerTo(Codec... offered) {
    phone.invites(phone.newInvite(NUMBER).withSdp(audio(offered)));
    exchange.expects(IAM);
    exchange.sends(anm());
    Media answer = phone.expects(200).audio();
    phone.acks();
    return answer;
  }

  private static Media audio(Codec... codecs) {
    return FakePhone.AUDIO.withCodecs(List.of(codecs));
  }
}
