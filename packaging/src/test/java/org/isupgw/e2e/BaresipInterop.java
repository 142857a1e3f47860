package org.isupgw.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.isupgw.e2e.Call.SUBSCRIBER;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.CPG;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.GENERIC_NOTIFICATION;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.anm;
import static org.isupgw.lab.exchange.Messages.iam;
import static org.isupgw.lab.exchange.Messages.rel;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.isupgw.isup.Notification;
import org.isupgw.lab.FreePorts;
import org.isupgw.lab.Inbox;
import org.isupgw.lab.exchange.ExchangeCall;
import org.isupgw.lab.media.Keys;
import org.isupgw.lab.media.TestSpan;
import org.isupgw.lab.media.Tone;
import org.isupgw.mapping.MidCallMapping;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.extension.TestExecutionExceptionHandler;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * A real softphone calls and is called through the built-in gateway. Speech and keys are checked as
 * sound on the B-channel at one end, and by what baresip does and reports at the other.
 */
class BaresipInterop extends SharedSite {
  private static final int CIC = 1;
  private static final int LEVEL = Baresip.LEVEL;
  private static final int TONE = 600;
  private static final String KEYS = "1590*#";

  /** What baresip logs for a key that came in an INFO, and for no other. */
  private static final String KEY_IN_INFO = "call: received (SIP INFO )?DTMF: '";

  /** How keys travel. Each form has a peer of its own. */
  enum Form {
    EVENT("4051", "rfc4733", "rtpevent"),
    INFO("4052", "dtmf-relay", "info");

    final String number;
    final String ourName;
    final String itsName;

    Form(String number, String ourName, String itsName) {
      this.number = number;
      this.ourName = ourName;
      this.itsName = itsName;
    }
  }

  private final Map<Form, Integer> ports = new EnumMap<>(Form.class);
  private TestSpan span;
  private Baresip baresip;
  private ExchangeCall isup;

  @RegisterExtension
  final TestExecutionExceptionHandler showsItsLog =
      (context, failure) -> {
        System.err.println("baresip's output:\n" + (baresip == null ? "" : baresip.output()));
        throw failure;
      };

  @Override
  void prepare() throws IOException {
    span = new TestSpan(List.of(CIC), 80);
    site.withExchange().withOneCircuitOn(span);
    for (Form form : Form.values()) {
      ports.put(form, FreePorts.range(2));
      site.edit(
          "  peers:\n",
          "  peers:\n    - {name: %s, address: \"udp:127.0.0.1:%d\", dtmf: %s}\n"
              .formatted(form.itsName, ports.get(form), form.ourName));
      site.edit(
          "console:",
          """
            - {from: exchange, prefix: "+49%s", to: %s}
            - {from: %s, to: exchange}
          console:"""
              .formatted(form.number, form.itsName, form.itsName));
    }
  }

  /** A test that has failed leaves its call, which would spoil the next. */
  @AfterEach
  void endsTheCall() throws IOException {
    span.silence(CIC);
    if (isup != null) {
      isup.sends(rel(NORMAL_CLEARING));
    }
    baresip.close();
  }

  @AfterAll
  void stopSpan() {
    span.close();
  }

  @Test
  void baresipCallsAndHolds() throws Exception {
    start(Form.EVENT);
    baresipCalls();
    bothAreHeard();
    baresip.does("hold");
    assertThat(isup.expects(CPG).all(GENERIC_NOTIFICATION))
        .containsExactly(Notification.REMOTE_HOLD);
    // It makes no new offer while its last one is open.
    baresip.reports("CALL_REMOTE_SDP");
    assertThat(baresip.output()).contains("a=recvonly");
    baresip.does("resume");
    assertThat(isup.expects(CPG).all(GENERIC_NOTIFICATION))
        .containsExactly(Notification.REMOTE_RETRIEVAL);
    bothGoOn();
    baresipHangsUp();
  }

  @Test
  void baresipIsCalledAndHeld() throws Exception {
    start(Form.EVENT);
    exchangeCalls(Form.EVENT);
    bothAreHeard();
    isup.sends(MidCallMapping.notification(true));
    assertThat(baresip.reports("CALL_REMOTE_SDP").path("param").asText()).isEqualTo("offer");
    assertThat(baresip.output()).contains("a=sendonly");
    theCircuitFallsSilent();
    isup.sends(MidCallMapping.notification(false));
    bothGoOn();
    isup.releases(NORMAL_CLEARING);
    isup = null;
    baresip.reports("CALL_CLOSED");
  }

  @ParameterizedTest
  @EnumSource
  void keysOnTheCircuitReachBaresip(Form form) throws Exception {
    start(form);
    exchangeCalls(form);
    span.play(CIC, Keys.dial(KEYS, 100, 100));
    // The keys sound over and over, so that a stall of the machine costs only a round.
    StringBuilder reported = new StringBuilder();
    while (reported.indexOf(KEYS) < 0) {
      assertThat(reported).hasSizeLessThan(10 * KEYS.length());
      reported.append(baresip.reports("CALL_DTMF_START").path("param").asText());
    }
    if (form == Form.INFO) {
      assertThat(baresip.output()).containsPattern(KEY_IN_INFO + "#");
    } else {
      assertThat(baresip.output()).doesNotContainPattern(KEY_IN_INFO);
    }
    baresipHangsUp();
  }

  /** With baresip 1.0, only {@link ImsInterop} shows that keys in INFO sound on the circuit. */
  @ParameterizedTest
  @EnumSource
  void keysOfBaresipSoundOnTheCircuit(Form form) throws Exception {
    start(form);
    assumeTrue(form == Form.EVENT || baresip.canSendKeysInInfo(), "this baresip sends no INFO");
    baresipCalls();
    bothAreHeard();
    baresip.does("mute");
    theCircuitFallsSilent();
    KeyListener listener = new KeyListener(span.heard(CIC));
    listener.hears(
        KEYS,
        () -> {
          for (int i = 0; i < KEYS.length(); i++) {
            baresip.does("sndcode", KEYS.substring(i, i + 1));
          }
        });
    assertThat(baresip.output().contains("Signal=#")).isEqualTo(form == Form.INFO);
    baresipHangsUp();
  }

  private void start(Form form) throws Exception {
    baresip =
        new Baresip(site.folder, ports.get(form), "+49" + form.number, ";dtmfmode=" + form.itsName);
  }

  private void baresipCalls() throws IOException {
    baresip.does("dial", "sip:+49" + SUBSCRIBER + "@127.0.0.1:" + site.sip.getPort());
    isup = site.exchange.expectsCall();
    assertThat(isup.iam().get(CALLED_NUMBER).orElseThrow().digits()).isEqualTo(SUBSCRIBER);
    isup.sends(acm());
    baresip.reports("CALL_RINGING");
    isup.sends(anm());
    baresip.reports("CALL_ESTABLISHED");
  }

  private void exchangeCalls(Form form) throws IOException {
    isup = site.exchange.calls(CIC, iam(form.number, SUBSCRIBER));
    assertThat(baresip.reports("CALL_INCOMING").path("peeruri").asText())
        .startsWith("sip:+49" + SUBSCRIBER + "@");
    isup.expects(ACM);
    baresip.does("accept");
    isup.expects(ANM);
    baresip.reports("CALL_ESTABLISHED");
  }

  private void baresipHangsUp() throws IOException {
    baresip.does("hangup");
    isup.expectsRelease(NORMAL_CLEARING);
    isup = null;
  }

  private void bothAreHeard() throws InterruptedException {
    theCircuitHearsBaresip();
    span.play(CIC, TONE, LEVEL);
    await().atMost(Inbox.PATIENCE).until(baresip::heard, tone -> tone.is(TONE, LEVEL));
  }

  /** At a hold baresip stops writing what it hears, so a key shows that our RTP reaches it. */
  private void bothGoOn() throws InterruptedException {
    theCircuitHearsBaresip();
    span.play(CIC, Keys.dial("7", 100, 100));
    assertThat(baresip.reports("CALL_DTMF_START").path("param").asText()).isEqualTo("7");
  }

  private void theCircuitHearsBaresip() throws InterruptedException {
    assertThat(span.heard(CIC).awaitTone(Baresip.VOICE, LEVEL, Inbox.PATIENCE))
        .matches(tone -> tone.is(Baresip.VOICE, LEVEL), "baresip's voice");
  }

  private void theCircuitFallsSilent() throws InterruptedException {
    assertThat(span.heard(CIC).await(Tone::isSilence, Inbox.PATIENCE)).matches(Tone::isSilence);
  }
}
