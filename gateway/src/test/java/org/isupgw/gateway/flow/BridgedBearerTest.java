package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.MessageType.CON;
import static org.isupgw.isup.Parameters.TRANSMISSION_MEDIUM;
import static org.isupgw.isup.Parameters.TRANSMISSION_MEDIUM_PRIME;
import static org.isupgw.isup.Parameters.TRANSMISSION_MEDIUM_USED;
import static org.isupgw.isup.Parameters.USER_SERVICE_INFORMATION;
import static org.isupgw.isup.Parameters.USER_SERVICE_INFORMATION_PRIME;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.anm;
import static org.isupgw.lab.exchange.Messages.iam;
import static org.isupgw.lab.exchange.Messages.rel;
import static org.isupgw.sdp.Codec.CLEARMODE;
import static org.isupgw.sdp.Codec.PCMA;
import static org.isupgw.sdp.Codec.TELEPHONE_EVENT;

import java.util.List;
import org.isupgw.isup.BearerCapability;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Medium;
import org.isupgw.sdp.Codec;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Data calls, and those that may fall back, over SIP-I. */
class BridgedBearerTest extends BridgeFlowTest {
  private static final IsupMessage SPEECH = iam("30123456", "40555100");
  private static final IsupMessage PREFERRED =
      SPEECH
          .with(TRANSMISSION_MEDIUM, Medium.PREFERRED_64K)
          .with(TRANSMISSION_MEDIUM_PRIME, Medium.SPEECH)
          .with(USER_SERVICE_INFORMATION, BearerCapability.of(BearerCapability.Capability.SPEECH))
          .with(
              USER_SERVICE_INFORMATION_PRIME,
              BearerCapability.of(BearerCapability.Capability.DIGITAL_WITH_TONES));

  BridgedBearerTest() {
    super("etsi-v2", "sip-i");
  }

  @Test
  void dataGoesOverAClearChannel() {
    IsupMessage data = SPEECH.with(TRANSMISSION_MEDIUM, Medium.UNRESTRICTED_64K);
    assertThat(forward(data).get(TRANSMISSION_MEDIUM)).contains(Medium.UNRESTRICTED_64K);
    backward(acm().as(CON));
    endsOn(CLEARMODE);
  }

  @Test
  void withoutAFallbackTheChannelIsClear() {
    IsupMessage arrived = forward(PREFERRED);
    assertThat(arrived.get(TRANSMISSION_MEDIUM)).contains(Medium.PREFERRED_64K);
    assertThat(List.of(TRANSMISSION_MEDIUM_PRIME, USER_SERVICE_INFORMATION_PRIME))
        .allMatch(arrived::has);
    assertThat(List.of(backward(acm()), backward(anm())))
        .noneMatch(message -> message.has(TRANSMISSION_MEDIUM_USED));
    endsOn(CLEARMODE);
  }

  @Test
  void aFallbackInTheFirstBackwardMessageChangesTheCodec() {
    forward(PREFERRED);
    assertFellBack(backward(acm().with(TRANSMISSION_MEDIUM_USED, Medium.SPEECH)));
    backward(anm());
    endsOn(PCMA, TELEPHONE_EVENT);
  }

  @Test
  void aLaterFallbackIsReportedAndTheClearChannelCarriesTheSound() {
    forward(PREFERRED);
    backward(acm());
    assertFellBack(backward(anm().with(TRANSMISSION_MEDIUM_USED, Medium.SPEECH)));
    endsOn(CLEARMODE);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aMediaGatewayWithoutClearmodeMakesTheCallFallBack(boolean near) {
    (near ? media : farMedia).codecs = List.of(PCMA);
    IsupMessage arrived = forward(PREFERRED);
    assertThat(arrived.get(TRANSMISSION_MEDIUM)).contains(Medium.SPEECH);
    assertThat(arrived.has(USER_SERVICE_INFORMATION_PRIME)).isFalse();
    assertFellBack(backward(acm()));
    backward(anm());
    endsOn(PCMA);
  }

  private static void assertFellBack(IsupMessage message) {
    assertThat(message.get(TRANSMISSION_MEDIUM_USED)).contains(Medium.SPEECH);
  }

  private void endsOn(Codec... codecs) {
    for (FakeMedia end : List.of(media, farMedia)) {
      assertThat(end.connection().settings.codecs()).containsExactly(codecs);
      assertThat(end.connection().settings.echoCancel()).isEqualTo(!codecs[0].equals(CLEARMODE));
    }
    forward(rel(NORMAL_CLEARING));
  }
}
