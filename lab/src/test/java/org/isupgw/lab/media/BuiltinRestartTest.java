package org.isupgw.lab.media;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.sdp.Codec.PCMA;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.isupgw.lab.media.Rig.Line;
import org.isupgw.media.SavedConnection;
import org.isupgw.media.builtin.TonePlan;
import org.isupgw.sdp.Direction;
import org.junit.jupiter.api.Test;

class BuiltinRestartTest extends RigTest {
  private static final InetAddress HOST = Controller.ANY_PORT.getAddress();
  private static final int L_BIT = 0x08;

  @Test
  void soundGoesOnBothWaysThroughTheSamePorts() throws IOException {
    Line line = talking(2);
    InetSocketAddress before = line.local;
    Optional<SavedConnection> saved = line.connection.saved();
    rig.run(500);
    rig.detach();
    rig.stall(2000);
    rig.restore(HOST, rig.firstPort);
    assertThat(line.connection.saved()).isPresent().isEqualTo(saved);
    line.local = null;
    rig.activate();
    rig.runTasks();
    assertThat(line.local).isEqualTo(before);
    rig.run(500);
    assertThat(measure(line.exchangeHeard(), 700, 900)).matches(tone -> tone.is(440, -10));
    assertThat(measure(line.phoneHeard(), 700, 900)).matches(tone -> tone.is(1000, -10));
    assertThat(line.connection.saved()).isEqualTo(saved);
    assertThat(rig.news).isEmpty();
  }

  @Test
  void thePhoneSeesANewSourceOfTheSameNameAndNoBye() throws IOException {
    Line line = talking(1);
    rig.run(3800);
    ByteBuffer reportBefore = rig.receive(line.rtcp).get(0);
    int ssrc = line.rtp.get(0).getInt(8);
    rig.detach();
    assertThat(rig.receive(line.rtcp)).isEmpty();
    rig.receive(line.socket);
    line.rtp.clear();
    rig.restore(HOST, rig.firstPort);
    rig.activate();
    rig.run(3800);
    ByteBuffer first = line.rtp.get(0);
    assertThat(first.getInt(8)).isNotEqualTo(ssrc);
    assertThat(first.get(1) & 0x80).as("the marker").isNotZero();
    assertThat(cname(rig.receive(line.rtcp).get(0))).isEqualTo(cname(reportBefore));
  }

  @Test
  void aCallThatComesBeforeTheLoopHasHeardOfTheStartTakesNoAdoptedPort() throws IOException {
    Line adopted = talking(1);
    rig.detach();
    rig.restore(HOST, rig.firstPort);
    rig.activate();
    Line fresh = rig.call(2, PCMA);
    assertThat(rig.news).isEmpty();
    assertThat(adopted.local.getPort()).isEqualTo(rig.firstPort);
    assertThat(fresh.local.getPort()).isEqualTo(rig.firstPort + 2);
  }

  @Test
  void aPortThatIsTakenOrOutsideTheRangeCostsOnlyItsCall() throws IOException {
    List<Line> lines = List.of(talking(1), talking(2), talking(3));
    rig.detach();
    rig.socket(rig.firstPort + 3);
    rig.restore(HOST, rig.firstPort + 2);
    rig.activate();
    rig.run(500);
    assertThat(rig.news)
        .satisfiesExactly(
            first -> assertThat(first).contains("its RTP port " + rig.firstPort + " is not in"),
            next -> assertThat(next).contains("cannot open its RTP port " + (rig.firstPort + 2)));
    assertThat(measure(lines.get(2).exchangeHeard(), 200, 400)).matches(t -> t.is(440, -10));
  }

  @Test
  void aCallWhoseAddressHasChangedFails() throws IOException {
    talking(1);
    rig.detach();
    rig.restore(InetAddress.getByAddress(new byte[] {127, 0, 0, 2}), rig.firstPort);
    rig.activate();
    rig.run(10);
    assertThat(rig.news).containsExactly("mg: the RTP address is no longer 127.0.0.1");
  }

  @Test
  void whatIsAskedBeforeTheStartHoldsAfterIt() throws IOException {
    Line held = talking(1);
    Line closed = talking(2);
    rig.detach();
    rig.restore(HOST, rig.firstPort);
    held.connection.modify(held.settings(Direction.RECVONLY));
    closed.connection.close();
    rig.activate();
    rig.run(500);
    assertThat(rig.news).isEmpty();
    assertThat(rig.counter("connectionsOpened")).isOne();
    assertThat(rig.counter("rtpSent")).isZero();
    assertThat(measure(held.exchangeHeard(), 200, 400)).matches(tone -> tone.is(440, -10));
  }

  @Test
  void aSilentPhoneBehindNatIsStillSentToAndMayComeBackFromAnotherPort() throws IOException {
    restart(true, 0, TonePlan.ITU, Map.of());
    Line line = talking(1);
    line.socket = rig.socket(0);
    rig.run(100);
    line.connection.modify(line.settings(Direction.SENDONLY));
    line.phoneSays = new byte[0];
    for (int restarts = 0; restarts < 2; restarts++) {
      rig.detach();
      rig.receive(line.socket);
      line.rtp.clear();
      rig.restore(HOST, rig.firstPort);
      rig.activate();
      rig.run(200);
      assertThat(line.rtp).hasSizeGreaterThan(5);
    }
    line.socket = rig.socket(0);
    line.rtp.clear();
    line.phoneSays = sine(440);
    rig.run(200);
    assertThat(line.rtp).hasSizeGreaterThan(5);
  }

  @Test
  void theRtpTimeoutBeginsAnew() throws IOException {
    restart(false, 2, TonePlan.ITU, Map.of());
    rig.call(1, PCMA);
    rig.run(1900);
    rig.detach();
    rig.stall(5000);
    rig.restore(HOST, rig.firstPort);
    rig.activate();
    rig.run(1900);
    assertThat(rig.news).isEmpty();
    rig.run(200);
    assertThat(rig.news).containsExactly("mg: no RTP has come for 2 s");
  }

  @Test
  void aSpanWithAdoptedCallsHasTimeToSettle() throws IOException {
    talking(1);
    rig.detach();
    rig.restore(HOST, rig.firstPort);
    rig.activate();
    rig.spanFlags = L_BIT;
    rig.run(12_400);
    assertThat(rig.news).isEmpty();
    rig.run(200);
    assertThat(rig.news).singleElement().asString().startsWith("span 0 is down");
  }

  private Line talking(int timeslot) {
    Line line = rig.call(timeslot, PCMA);
    line.phoneSays = sine(440);
    line.exchangeSays = sine(1000);
    return line;
  }

  /** The item of the SDES packet that follows the report. */
  private static ByteBuffer cname(ByteBuffer compound) {
    int item = 4 + 4 * compound.getChar(2) + 8;
    assertThat(compound.get(item)).isOne();
    return compound.slice(item + 2, compound.get(item + 1));
  }
}
