package org.isupgw.bench.demo;

import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.CPG;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.anm;
import static org.isupgw.lab.exchange.Messages.iam;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import org.isupgw.lab.FreePorts;
import org.isupgw.lab.exchange.ExchangeCall;
import org.isupgw.lab.media.Recording;
import org.isupgw.lab.media.TestRtp;
import org.isupgw.lab.media.Tone;
import org.isupgw.lab.phone.PhoneCall;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Media;

/** One answered call through the gateway, with a tone playing from each end. */
final class DemoCall {
  static final double LEVEL = -10;
  static final String EXCHANGE_SUBSCRIBER = "30123456";
  static final String PHONE_SUBSCRIBER = "40555100";
  static final String FREEPHONE = "8001234";

  /** The SCP's first choice for a freephone call. Its last digit is the habit of being busy. */
  static final String BUSY_SUBSCRIBER = "40555102";

  /** Half a second, so that the last 300 ms are past the silence ahead of the tone. */
  private static final int SETTLED_SAMPLES = 4000;

  /** Who calls. The caller also hangs up. */
  enum Way {
    FROM_EXCHANGE("from the exchange to the phone"),
    FROM_PHONE("from the phone to the exchange"),
    FREEPHONE("from the exchange to a freephone number, which the SCP reroutes on busy");

    final String text;

    Way(String text) {
      this.text = text;
    }
  }

  /** What one end made of the other's tone. */
  record Measurement(String sender, int sent, String listener, Tone heard) {
    boolean passed() {
      return heard.is(sent, LEVEL);
    }

    @Override
    public String toString() {
      return String.format(
          Locale.ROOT,
          "%s sent %d Hz at %.0f dBm0; %s heard %s: %s",
          sender,
          sent,
          LEVEL,
          listener,
          heard,
          passed() ? "pass" : "FAIL");
    }
  }

  private final Rig rig;
  private final Way way;
  private final TestRtp rtp;
  private final ExchangeCall isup;
  private final PhoneCall sip;
  private final int exchangeTone;
  private final int phoneTone;

  /**
   * Sets the call up.
   *
   * @param line tells simultaneous calls apart: each has its own tones, so crossed lines fail
   */
  DemoCall(Rig rig, Way way, int line, TestRtp rtp) {
    this.rig = rig;
    this.way = way;
    this.rtp = rtp;
    exchangeTone = 1020 + 20 * line;
    phoneTone = 440 + 17 * line;
    Media own = Media.audio("127.0.0.1", rtp.address().getPort(), List.of(Codec.PCMA));
    Media gateway;
    if (way != Way.FROM_PHONE) {
      boolean rerouted = way == Way.FREEPHONE;
      String called = rerouted ? FREEPHONE : PHONE_SUBSCRIBER;
      isup = rig.exchange.calls(Rig.CICS.get(line), iam(called, EXCHANGE_SUBSCRIBER));
      if (rerouted) {
        isup.expects(ACM);
        rig.phone.expectsCall().refuses(486);
      }
      sip = rig.phone.expectsCall().replies(180);
      isup.expects(rerouted ? CPG : ACM);
      sip.answers(own);
      isup.expects(ANM);
      // A member that takes over repeats what the other sent in its last second.
      isup.discardsAcmAndAnswer();
      gateway = sip.invite().audio();
    } else {
      sip = rig.phone.invites("+49" + EXCHANGE_SUBSCRIBER, own);
      isup = rig.exchange.expectsCall().sends(acm());
      sip.expects(180);
      isup.sends(anm());
      gateway = sip.expects(200).audio();
      sip.acks();
    }
    play(FreePorts.loopback(gateway.port()));
  }

  String callId() {
    return sip.invite().callId();
  }

  /** Listens at both ends until each hears its tone or the deadline has passed. */
  List<Measurement> measure(Instant deadline) throws InterruptedException {
    Recording timeslot = rig.span.heard(isup.cic().value());
    Tone atPhone = listen(rtp.heard(), exchangeTone, deadline);
    Tone atExchange = listen(timeslot, phoneTone, deadline);
    return List.of(
        new Measurement("exchange", exchangeTone, "phone", atPhone),
        new Measurement("phone", phoneTone, "exchange", atExchange));
  }

  /** Forgets what both ends have heard so far. */
  void listenAnew() {
    rtp.heard().clear();
    rig.span.heard(isup.cic().value()).clear();
  }

  void hangUp() {
    rtp.stop();
    rig.span.silence(isup.cic().value());
    if (way != Way.FROM_PHONE) {
      isup.releases(NORMAL_CLEARING);
      sip.expectsBye();
    } else {
      sip.hangsUp();
      isup.expectsRelease(NORMAL_CLEARING);
    }
  }

  private void play(InetSocketAddress gatewayRtp) {
    listenAnew();
    rtp.play(gatewayRtp, Codec.PCMA, phoneTone, LEVEL);
    rig.span.play(isup.cic().value(), exchangeTone, LEVEL);
  }

  private static Tone listen(Recording recording, int frequency, Instant deadline)
      throws InterruptedException {
    Predicate<Tone> good =
        tone -> recording.octets().length >= SETTLED_SAMPLES && tone.is(frequency, LEVEL);
    Tone soFar = recording.tone();
    Duration left = Duration.between(Instant.now(), deadline);
    return good.test(soFar) || left.isNegative() ? soFar : recording.await(good, left);
  }
}
