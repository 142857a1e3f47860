package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.gateway.flow.FakePhone.AUDIO;

import java.time.Duration;
import java.util.List;
import org.isupgw.inap.ops.ConnectToResource;
import org.isupgw.inap.ops.DisconnectForwardConnection;
import org.isupgw.inap.ops.InformationToSend;
import org.isupgw.inap.ops.InitialDP;
import org.isupgw.inap.ops.Operation;
import org.isupgw.inap.ops.PlayAnnouncement;
import org.isupgw.inap.ops.ReleaseCall;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Octets;
import org.isupgw.isup.Parameter;
import org.isupgw.lab.phone.SipMessage;
import org.isupgw.mapping.Body;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.media.Signal;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Media;
import org.isupgw.sdp.Sdp;

/** IN flows in which somebody hears something. The peer "backup" speaks SIP-I. */
abstract class InVoiceFlowTest extends InFlowTest {
  static final int RESOURCE_PORT = 20099;
  static final String NOT_BOTHWAY = "8011234";
  static final Media ELSEWHERE = Media.audio("127.0.0.7", 5000, List.of(Codec.PCMA));
  static final InformationToSend WELCOME = InformationToSend.Inband.of(7);
  static final PlayAnnouncement PLAY = PlayAnnouncement.of(WELCOME);
  static final Operation RESOURCE = ConnectToResource.LOCAL;
  static final Operation DISCONNECT = new DisconnectForwardConnection();
  static final Operation RELEASE = new ReleaseCall(null);

  @Override
  String withoutIn() {
    return CONFIG.replace("127.0.0.3:5080\"", "127.0.0.3:5080\", trusted: true, mode: sip-i");
  }

  @Override
  String in() {
    return """
      announcements: {7: welcome}
      triggers:
        - {prefix: "+49800", serviceKey: 10, scp: scp1, interactions: {connectedNumber: pass}}
        - {prefix: "+49801", serviceKey: 11, scp: scp1, interactions: {bothway: not-required}}
        - {prefix: "+49802", serviceKey: 12, scp: scp1, interactions: {connectedNumber: restrict}}
        - prefix: "+49803"
          serviceKey: 13
          scp: scp1
          interactions: {connectedNumber: called-in-number}
        - {prefix: "+49809", serviceKey: 19, scp: scp1, assist: true}
    """;
  }

  void exchangeDials(IsupMessage iam) {
    exchange.sends(iam);
    scp.expects(InitialDP.class);
  }

  void sipIInvites(IsupMessage iam) {
    SipContent body = Body.of(SipHeaders.NONE, Sdp.of(AUDIO), iam);
    String type = body.headers().first("Content-Type").orElseThrow();
    backup.invites(backup.newInvite("+49" + called(iam)).withBody(type, body.body()));
  }

  /** The gateway's RTP port for the circuit of the latest message. */
  int circuitPort() {
    return 20000 + exchange.cic.value();
  }

  void assertPlaysWelcome(FakeMedia.Connection connection) {
    clock.advance(Duration.ZERO);
    assertThat(connection.signal())
        .isInstanceOfSatisfying(
            Signal.Announcement.class, played -> assertThat(played.name()).isEqualTo("welcome"));
  }

  static IsupMessage enclosed(SipMessage message) {
    SipHeaders type = SipHeaders.of("Content-Type", message.header("Content-Type"));
    return Body.isup(new SipContent(type, message.body())).orElseThrow();
  }

  static <T> IsupMessage with(IsupMessage message, Parameter<T> key, String hex) {
    return message.with(key, key.decode(Octets.parse(hex)).orElseThrow());
  }

  /** A parameter's octets as they are on the wire, or "" if it is absent. */
  static String hex(IsupMessage message, Parameter<?> key) {
    return message.parameters().stream()
        .filter(raw -> raw.code() == key.code())
        .map(raw -> raw.octets().toString().replace(" ", ""))
        .findFirst()
        .orElse("");
  }
}
