package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.CON;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.Parameters.BACKWARD_CALL;
import static org.isupgw.isup.Parameters.CALL_HISTORY;
import static org.isupgw.isup.Parameters.NATURE_OF_CONNECTION;
import static org.isupgw.isup.Parameters.PROPAGATION_DELAY;
import static org.isupgw.isup.Parameters.TRANSMISSION_MEDIUM;
import static org.isupgw.isup.Parameters.TRANSMISSION_MEDIUM_PRIME;
import static org.isupgw.isup.Parameters.TRANSMISSION_MEDIUM_USED;
import static org.isupgw.isup.Parameters.USER_SERVICE_INFORMATION;
import static org.isupgw.isup.Parameters.USER_SERVICE_INFORMATION_PRIME;
import static org.isupgw.lab.exchange.Messages.iam;

import java.util.List;
import org.isupgw.isup.BackwardCall;
import org.isupgw.isup.BearerCapability;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.Indicators;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Medium;
import org.isupgw.isup.NatureOfConnection;
import org.isupgw.lab.exchange.Messages;
import org.isupgw.lab.phone.SipMessage;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Media;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;

/** Delay, satellites, echo control, media and fallback, on trunk groups that differ in them. */
class ConnectionTypeTest {
  private static final IsupMessage SPEECH = iam("30123456", "40555100");
  private static final IsupMessage DATA = SPEECH.with(TRANSMISSION_MEDIUM, Medium.UNRESTRICTED_64K);
  private static final IsupMessage PREFERRED =
      SPEECH
          .with(TRANSMISSION_MEDIUM, Medium.PREFERRED_64K)
          .with(TRANSMISSION_MEDIUM_PRIME, Medium.AUDIO_3_1_KHZ)
          .with(
              USER_SERVICE_INFORMATION,
              BearerCapability.of(BearerCapability.Capability.AUDIO_3_1_KHZ))
          .with(
              USER_SERVICE_INFORMATION_PRIME,
              BearerCapability.of(BearerCapability.Capability.DIGITAL_WITH_TONES));

  private static Indicators<NatureOfConnection> nature(IsupMessage iam) {
    return iam.get(NATURE_OF_CONNECTION).orElseThrow();
  }

  private static boolean hasEchoControl(IsupMessage message) {
    return message.type() == IAM
        ? nature(message).get(NatureOfConnection.ECHO_CONTROL_INCLUDED)
        : message.get(BACKWARD_CALL).orElseThrow().get(BackwardCall.ECHO_CONTROL_INCLUDED);
  }

  @Nested
  class OverASatellite extends TrunkFlowTest {
    @Override
    String config() {
      return withKeys("etsi-v2", "satellite: true", "propagationDelay: 260ms");
    }

    @Test
    void q784_2_3_4_and_2_4_1_ourIamCountsTheHopAndItsDelay() {
      phone.invites("+4930123456");
      IsupMessage sent = exchange.expects(IAM);
      assertThat(nature(sent).get(NatureOfConnection.SATELLITES)).isEqualTo(1);
      assertThat(sent.get(PROPAGATION_DELAY)).contains(260);
      exchangeIsBusy();
    }

    @Test
    void q784_2_4_2_countersAddUpToTheirLimitsAndTheHistoryComesBack() {
      IsupMessage far =
          SPEECH
              .with(PROPAGATION_DELAY, 65500)
              .with(
                  NATURE_OF_CONNECTION,
                  NatureOfConnection.EMPTY.with(NatureOfConnection.SATELLITES, 2));
      RelayedLeg leg = RelayedLeg.calls(core.calls(), far, Codec.PCMA);
      IsupMessage sent = exchange.expects(IAM);
      assertThat(sent.get(PROPAGATION_DELAY)).contains(65535);
      assertThat(nature(sent).get(NatureOfConnection.SATELLITES)).isEqualTo(2);
      exchange.sends(Messages.acm()).sends(Messages.anm().with(CALL_HISTORY, 700));
      assertThat(leg.last().get(CALL_HISTORY)).contains(700);
      exchange.releases(NORMAL_CLEARING);
    }

    @Test
    void q784_2_4_2_and_5_ourAnswerReportsTheDelayReceived() {
      exchange.sends(SPEECH.with(PROPAGATION_DELAY, 300));
      phone.expects("INVITE");
      assertThat(phoneCompletes(CON).get(CALL_HISTORY)).contains(300);
    }

    @Test
    void q784_2_4_3_anExchangeThatSendsNoCounterGetsNoHistory() {
      exchange.sends(SPEECH);
      phone.expects("INVITE");
      assertThat(phoneCompletes(CON).has(CALL_HISTORY)).isFalse();
    }
  }

  @Nested
  class ByDefault extends TrunkFlowTest {
    @Test
    void q784_9_1_1_and_7_2_1_ourAudioCallHasEchoControl() {
      phone.invites("+4930123456");
      IsupMessage sent = exchange.expects(IAM);
      assertThat(sent.get(TRANSMISSION_MEDIUM)).contains(Medium.AUDIO_3_1_KHZ);
      assertThat(hasEchoControl(sent)).isTrue();
      assertThat(sent.has(PROPAGATION_DELAY)).isFalse();
      assertThat(media.connection().settings.echoCancel()).isTrue();
      exchangeIsBusy();
    }

    @Test
    void q784_9_1_2_anOutgoingHalfIsAnsweredWithAnIncomingOne() {
      exchange.sends(
          SPEECH.with(
              NATURE_OF_CONNECTION,
              NatureOfConnection.EMPTY.with(NatureOfConnection.ECHO_CONTROL_INCLUDED, true)));
      phone.expects("INVITE");
      assertThat(hasEchoControl(phoneCompletes(CON))).isTrue();
      exchange.sends(SPEECH);
      phone.expects("INVITE");
      assertThat(hasEchoControl(phoneCompletes(CON))).isFalse();
    }

    @Test
    void q784_7_1_1_dataHasNoEchoControl() {
      RelayedLeg.calls(core.calls(), DATA, Codec.CLEARMODE);
      assertThat(hasEchoControl(exchange.expects(IAM))).isFalse();
      assertThat(media.connection().settings.echoCancel()).isFalse();
      exchange.releases(NORMAL_CLEARING);
    }

    @Test
    void q784_7_1_2_dataIsNotCarriedAsSound() {
      RelayedLeg.calls(core.calls(), DATA, Codec.PCMA);
      advance(0);
      assertThat(record().cause()).isEqualTo(65);
    }

    @Test
    void q784_6_6_1_aClearChannelAnswerMeansNoFallback() {
      exchange.sends(PREFERRED);
      SipMessage invite = phone.expects("INVITE");
      assertThat(invite.audio().codecs()).map(Codec::name).startsWith("CLEARMODE", "PCMA");
      Media clear = FakePhone.AUDIO.withCodecs(List.of(Codec.CLEARMODE));
      phone.sends(phone.response(invite, 200).withSdp(clear)).expects("ACK");
      assertThat(exchange.expects(CON).has(TRANSMISSION_MEDIUM_USED)).isFalse();
      assertThat(media.connection().settings.echoCancel()).isFalse();
      phone.hangsUp();
      exchange.expectsRelease(NORMAL_CLEARING);
    }

    @Test
    void q784_6_6_3_anAudioAnswerIsReportedAsTheMediumUsed() {
      exchange.sends(PREFERRED);
      phone.expects("INVITE");
      phone.replies(180);
      assertThat(exchange.expects(ACM).has(TRANSMISSION_MEDIUM_USED)).isFalse();
      phone.answers();
      assertThat(exchange.expects(ANM).get(TRANSMISSION_MEDIUM_USED))
          .contains(Medium.AUDIO_3_1_KHZ);
      assertThat(media.connection().settings.echoCancel()).isTrue();
      phone.hangsUp();
      exchange.expectsRelease(NORMAL_CLEARING);
    }

    @Test
    void q784_6_6_2_aFallbackFurtherOnIsPassedBack() {
      RelayedLeg leg = RelayedLeg.calls(core.calls(), PREFERRED, Codec.CLEARMODE, Codec.PCMA);
      assertThat(exchange.expects(IAM).parameters()).containsAll(PREFERRED.parameters());
      exchange.sends(Messages.acm().with(TRANSMISSION_MEDIUM_USED, Medium.AUDIO_3_1_KHZ));
      assertThat(leg.last().get(TRANSMISSION_MEDIUM_USED)).contains(Medium.AUDIO_3_1_KHZ);
      exchange.releases(NORMAL_CLEARING);
    }

    @Test
    void q784_7_3_6_multirateIsRefusedBothWaysAndRecorded() {
      IsupMessage multirate = SPEECH.with(TRANSMISSION_MEDIUM, Medium.UNRESTRICTED_384K);
      exchange.sends(multirate).expectsRelease(CauseValue.BEARER_NOT_IMPLEMENTED);
      RelayedLeg.calls(core.calls(), multirate, Codec.CLEARMODE);
      advance(0);
      assertThat(records).extracting("cause").containsExactly(65, 65);
    }
  }

  @Nested
  class TowardQ767WithoutEchoControl extends TrunkFlowTest {
    @Override
    String config() {
      return withKeys("q767", "echoControl: false");
    }

    @Test
    void q784_6_6_4_and_2_4_4_weFallBackOurselvesAndDropTheDelayCounter() {
      IsupMessage asked = PREFERRED.with(PROPAGATION_DELAY, 20);
      RelayedLeg leg = RelayedLeg.calls(core.calls(), asked, Codec.CLEARMODE, Codec.PCMA);
      IsupMessage sent = exchange.expects(IAM);
      assertThat(sent.get(TRANSMISSION_MEDIUM)).contains(Medium.AUDIO_3_1_KHZ);
      assertThat(sent.has(USER_SERVICE_INFORMATION)).isTrue();
      assertThat(
              List.of(TRANSMISSION_MEDIUM_PRIME, USER_SERVICE_INFORMATION_PRIME, PROPAGATION_DELAY))
          .noneMatch(sent::has);
      assertThat(leg.answer.codecs()).containsExactly(Codec.PCMA);
      exchange.sends(Messages.acm());
      assertThat(leg.last().get(TRANSMISSION_MEDIUM_USED)).contains(Medium.AUDIO_3_1_KHZ);
      exchange.sends(Messages.anm());
      assertThat(leg.last().has(TRANSMISSION_MEDIUM_USED)).isFalse();
      exchange.releases(NORMAL_CLEARING);
    }

    @Test
    void noEchoControlIsUsedOrClaimed() {
      phone.invites("+4930123456");
      assertThat(hasEchoControl(exchange.expects(IAM))).isFalse();
      assertThat(media.connection().settings.echoCancel()).isFalse();
      exchangeIsBusy();
    }
  }
}
