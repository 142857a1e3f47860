package org.isupgw.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.lab.FreePorts.loopback;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.util.List;
import javax.sound.sampled.AudioFileFormat;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioInputStream;
import javax.sound.sampled.AudioSystem;
import org.isupgw.console.monitor.Status.DrainView;
import org.isupgw.console.reload.Report;
import org.isupgw.lab.Await;
import org.isupgw.lab.FreePorts;
import org.isupgw.lab.Inbox;
import org.isupgw.lab.exchange.ExchangeCall;
import org.isupgw.lab.media.Recording;
import org.isupgw.lab.media.TestMgcpGateway;
import org.isupgw.lab.media.TestRtp;
import org.isupgw.lab.media.TestSpan;
import org.isupgw.lab.media.Tone;
import org.isupgw.media.G711;
import org.isupgw.sdp.Codec;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Reloads of the built-in media gateway of a running gateway, with sound on its calls. */
@Tag("slow")
class BuiltinReloadTest extends MediaReloadSite {
  private static final List<Integer> TIMESLOTS = List.of(1, 2, 3);
  private static final double LEVEL = -10;

  private final InetSocketAddress first = loopback(FreePorts.next());
  private final InetSocketAddress second = loopback(FreePorts.next());
  @AutoClose private final TestSpan a = new TestSpan(TIMESLOTS, 80);
  @AutoClose private final TestSpan b = new TestSpan(TIMESLOTS, 80);
  @AutoClose private final TestRtp handset = new TestRtp();
  private int frequency = 300;

  BuiltinReloadTest() throws IOException {}

  @Test
  void aSpanIsAddedAndAnotherDrains() throws Exception {
    start(builtin(span(0, first, a)), "{cics: 1-2}");
    Call old = talking(1);
    reload(builtin(span(0, first, a) + span(1, second, b)), "{cics: '1-2,33-34'}");
    assertSound(old, a);

    reload(builtin(span(1, second, b)), "{cics: 33-34}");
    assertThat(gateway.status().draining()).contains(new DrainView("span", "0 of tdm", 1));
    assertSound(old, a);
    old.hangsUp();
    awaitFree(first);
    Call added = talking(33);
    assertSound(added, b);
    added.hangsUp();
    assertThat(gateway.counters()).containsEntry("media.tdm.spanFailures", 0L);
  }

  @Test
  void aCallFollowsItsSpanToAnotherPseudowire() throws Exception {
    start(builtin(span(0, first, a)), "{cics: 1-2}");
    Call call = talking(2);
    assertSound(call, a);
    try (TestSpan other = new TestSpan(List.of(2, 4), 40)) {
      String moved = span(0, second, other).replace("1-3", "'2,4'").replace(": 80", ": 40");
      reload(builtin(moved), "{cics: 2}");
      assertSound(call, other);
      awaitFree(first);
      call.hangsUp();
    }
  }

  @Test
  void aSpanKeepsItsFramesForItsCallsWhileTheFarEndDoes() throws Exception {
    start(builtin(span(0, first, a)), "{cics: 1-3}");
    Call call = talking(3);
    assertSound(call, a);
    reload(builtin(span(0, first, a).replace("1-3", "1-2")), "{cics: 1-2}");
    assertSound(call, a);
    assertThat(gateway.counters()).containsEntry("media.tdm.malformed", 0L);

    call.hangsUp();
    Await.until(() -> gateway.counters().get("media.tdm.malformed") > 0, () -> "the old frames");
  }

  @Test
  void twoSpansSwapTheirSockets() throws Exception {
    start(builtin(span(0, first, a) + span(1, second, b)), "{cics: '1,33'}");
    Call call = talking(1);
    assertSound(call, a);
    reload(builtin(span(0, second, a) + span(1, first, b)), "{cics: '1,33'}");
    assertSound(call, a);
    call.hangsUp();
  }

  @Test
  void aCallKeepsItsRtpWhileNewOnesGetTheNewKeysAndName() throws Exception {
    start(builtin(span(0, first, a)), "{cics: 1-2}");
    Call old = talking(1);
    String keys = "name: other, tones: hu, rtp: {ports: 31000-31099, advertise: 127.0.0.7}";
    reload(builtin(span(0, first, a)).replace("name: tdm", keys), "{cics: 1-2}");
    assertSound(old, a);

    Call next = call(2);
    assertThat(next.offer().address()).isEqualTo("127.0.0.7");
    assertThat(next.offer().port()).isBetween(31_000, 31_099);
    assertThat(mediaGateways()).containsExactly("other");
    old.hangsUp();
    next.hangsUp();
  }

  @Test
  void aSpanThatCannotBeBoundChangesNothing() throws Exception {
    start(builtin(span(0, first, a)), "{cics: 1-2}");
    Call call = talking(1);
    try (DatagramSocket taken = new DatagramSocket(loopback(0))) {
      String spans = span(0, second, b) + span(1, loopback(taken.getLocalPort()), b);
      Report report = tryReload(builtin(spans), "{cics: '1-2,33'}");
      assertThat(report.applied()).isFalse();
      assertThat(report.toString()).contains("tdm cannot bind span 1 to 127.0.0.1");
    }
    assertThat(isFree(second)).isTrue();
    assertSound(call, a);
    call.hangsUp();
  }

  @Test
  void itTakesOverFromAnOutsideGatewayAndDrainsForOne() throws Exception {
    try (TestMgcpGateway device = new TestMgcpGateway()) {
      String mgcp =
          "{name: tdm, protocol: mgcp, address: %s, listen: %s}"
              .formatted(at(device.address()), at(second));
      String endpoints = "{cics: 1-2, endpoint: 'ds/{cic}@mg'}";
      start(mgcp, endpoints);
      Call outside = call(1);
      reload(builtin(span(0, first, a)), "{cics: 1-2}");
      Call inside = talking(2);
      reload(mgcp, endpoints);

      assertSound(inside, a);
      inside.hangsUp();
      awaitFree(first);
      assertThat(device.connections()).hasSize(1);
      outside.hangsUp();
    }
  }

  @Test
  void anAnnouncementPlaysOnWhileNewCallsHearItsSuccessor() throws Exception {
    trunkKeys = "announcements: {causes: 17, play: sorry}";
    String entry = builtin(span(0, first, a)).replace("name: tdm", "name: tdm, announcements: wav");
    record("sorry", 700);
    start(entry, "{cics: 1-2}");
    ExchangeCall before = refused(1);
    assertHears(a.heard(1), 700);

    record("sorry", 900);
    reload(entry, "{cics: 1-2}");
    ExchangeCall after = refused(2);
    assertHears(a.heard(2), 900);
    assertHears(a.heard(1), 700);
    before.releases(NORMAL_CLEARING);
    after.releases(NORMAL_CLEARING);
  }

  private ExchangeCall refused(int cic) {
    ExchangeCall call = seize(cic);
    phone.expectsCall().refuses(486);
    call.expects(ACM);
    return call;
  }

  private void record(String name, int hertz) throws IOException {
    byte[] second = Tone.sine(G711.A_LAW, hertz, LEVEL);
    byte[] octets = new byte[40 * 8000];
    for (int i = 0; i < octets.length; i++) {
      octets[i] = second[i % second.length];
    }
    AudioFormat format = new AudioFormat(AudioFormat.Encoding.ALAW, 8000, 8, 1, 1, 8000, false);
    AudioSystem.write(
        new AudioInputStream(new ByteArrayInputStream(octets), format, octets.length),
        AudioFileFormat.Type.WAVE,
        Files.createDirectories(folder.resolve("wav")).resolve(name + ".wav").toFile());
  }

  private Call talking(int cic) {
    return call(cic, handset.address().getPort());
  }

  /** Both ways, with tones that have not been played before. */
  private void assertSound(Call call, TestSpan span) throws InterruptedException {
    int timeslot = call.isup().cic().value() % 32;
    frequency += 200;
    span.play(timeslot, frequency, LEVEL);
    handset.play(loopback(call.offer().port()), Codec.PCMA, frequency + 100, LEVEL);
    assertHears(handset.heard(), frequency);
    assertHears(span.heard(timeslot), frequency + 100);
  }

  private static void assertHears(Recording ear, int hertz) throws InterruptedException {
    ear.clear();
    Tone heard = ear.awaitTone(hertz, LEVEL, Inbox.PATIENCE);
    assertThat(heard.is(hertz, LEVEL)).as("%s, not %d Hz", heard, hertz).isTrue();
  }

  private static String builtin(String spans) {
    return "{name: tdm, holdOff: 1m, spans: [" + spans + "]}";
  }

  private static String span(int number, InetSocketAddress listen, TestSpan far) {
    return "{span: %d, listen: %s, address: %s, timeslots: 1-3, framesPerPacket: 80}, "
        .formatted(number, at(listen), at(far.address()));
  }
}
