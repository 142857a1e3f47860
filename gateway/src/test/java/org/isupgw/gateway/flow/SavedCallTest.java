package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.gateway.flow.FakePhone.AUDIO;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.anm;
import static org.isupgw.lab.exchange.Messages.iam;

import java.lang.reflect.RecordComponent;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.isupgw.call.SavedCall;
import org.isupgw.call.isup.MediaPlan;
import org.isupgw.call.isup.SavedIsupLeg;
import org.isupgw.call.sip.SavedSipLeg;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.Octets;
import org.isupgw.lab.phone.SipMessage;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Direction;
import org.isupgw.sdp.Media;
import org.isupgw.sip.session.Negotiation;
import org.junit.jupiter.api.Test;

/** An answered call's state is a plain value, from which its media connection follows. */
class SavedCallTest extends FlowTest {
  private static final List<Class<?>> ATOMS =
      List.of(
          String.class,
          Number.class,
          Boolean.class,
          Enum.class,
          Instant.class,
          Duration.class,
          OptionalInt.class,
          OptionalLong.class,
          InetSocketAddress.class,
          IsupMessage.class,
          Octets.class);

  @Override
  String config() {
    return CONFIG.replace("trusted: true", "trusted: true, sessionTimer: 10m");
  }

  @Test
  void aCallFromSipIsSavedFromItsAnswerToItsEnd() throws Exception {
    phone.invites("+4930123456");
    exchange.expects(MessageType.IAM);
    exchange.sends(acm());
    phone.expects(180);
    assertThat(core.calls().saved()).isEmpty();

    exchange.sends(anm());
    SipMessage ok = phone.expects(200);
    phone.acks();
    SavedCall first = saved();
    var session = ((SavedSipLeg) first.incoming()).session();
    assertThat(session.dialog().callId()).isEqualTo(ok.callId());
    assertThat(session.dialog().local()).isEqualTo(ok.header("To"));
    assertThat(session.refresh().orElseThrow().deadline())
        .hasValue(START.plusNanos(clock.nanos()).plus(Duration.ofMinutes(5)));
    assertThat(first.record().answerTime()).isNotNull();
    assertIsTheConnection(first.outgoing());

    Media held =
        Media.audio("127.0.0.6", 5000, List.of(Codec.PCMU)).withDirection(Direction.SENDONLY);
    phone.sends(phone.request("UPDATE").withSdp(held)).expects(200);
    exchange.expects(MessageType.CPG);
    SavedCall second = saved();
    assertThat(((SavedSipLeg) second.incoming()).holds().byPeer()).isTrue();
    assertThat(theirs(second.incoming())).isEqualTo(held);
    assertThat(theirs(first.incoming())).isEqualTo(AUDIO);
    assertIsTheConnection(second.outgoing());

    hangUp();
    assertThat(core.calls().saved()).isEmpty();
  }

  @Test
  void aCallToSipIsSavedWithTheDialogThatAnswered() throws Exception {
    exchange.sends(iam("30123456", "40555100"));
    SipMessage invite = phone.expects("INVITE");
    phone.sends(phone.response(invite, 180).with("To", "<sip:b@c>;tag=other"));
    exchange.expects(MessageType.ACM);
    phone.answers();
    exchange.expects(MessageType.ANM);

    SavedCall call = saved();
    assertThat(((SavedSipLeg) call.outgoing()).session().dialog().remote()).endsWith("tag=phone");
    assertThat(theirs(call.outgoing())).isEqualTo(AUDIO);
    assertIsTheConnection(call.incoming());
    hangUp();
  }

  private SavedCall saved() throws Exception {
    assertThat(core.calls().saved()).hasSize(1).isEqualTo(core.calls().saved());
    SavedCall call = core.calls().saved().get(0);
    assertIsPlain("call", call);
    return call;
  }

  private void assertIsTheConnection(SavedCall.Leg leg) {
    SavedIsupLeg circuit = (SavedIsupLeg) leg;
    assertThat(circuit.channel()).isEqualTo(media.connection().channel);
    assertThat(MediaPlan.of(circuit.line(), circuit.bearer(), null))
        .isEqualTo(media.connection().settings);
  }

  private static Media theirs(SavedCall.Leg leg) {
    return ((Negotiation.Stable) ((SavedSipLeg) leg).session().negotiation())
        .theirs()
        .orElseThrow();
  }

  private static void assertIsPlain(String path, Object value) throws Exception {
    if (value instanceof Record) {
      for (RecordComponent part : value.getClass().getRecordComponents()) {
        part.getAccessor().setAccessible(true);
        assertIsPlain(path + "." + part.getName(), part.getAccessor().invoke(value));
      }
    } else if (value instanceof Optional<?> maybe) {
      assertIsPlain(path, maybe.orElse(null));
    } else if (value instanceof Map<?, ?> map) {
      assertIsPlain(path, map.keySet());
      assertIsPlain(path, map.values());
    } else if (value instanceof Collection<?> all) {
      for (Object each : all) {
        assertIsPlain(path, each);
      }
    } else if (value != null) {
      assertThat(value).as(path).isInstanceOfAny(ATOMS.toArray(Class<?>[]::new));
    }
  }

  private void hangUp() {
    phone.hangsUp();
    exchange.expectsRelease(NORMAL_CLEARING);
  }
}
