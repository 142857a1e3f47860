package org.isupgw.lab.media;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.sdp.Codec.PCMA;
import static org.isupgw.sdp.Codec.TELEPHONE_EVENT;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.isupgw.lab.FreePorts;
import org.isupgw.lab.media.Rig.Line;
import org.isupgw.media.Statistics;
import org.isupgw.media.builtin.TonePlan;
import org.isupgw.sdp.Direction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BuiltinRtpTest extends RigTest {
  static InetSocketAddress rtcpOf(Line line) {
    return FreePorts.loopback(line.local.getPort() + 1);
  }

  /** The middle of its NTP timestamp is 0x33445566. */
  static byte[] senderReport() {
    return HexFormat.of().parseHex("80c80006" + "00001234" + "1122334455667788" + "00".repeat(12));
  }

  @Test
  void statisticsTellPacketsLossAndJitterOnce() {
    Line line = rig.call(1, PCMA);
    line.phoneSays = sine(440);
    line.network = number -> number % 50 == 25 ? Rig.LOST : 10 * (number % 2);
    rig.run(4011);
    List<Statistics> reports = new ArrayList<>();
    line.connection.close(reports::add);
    line.connection.close(reports::add);
    assertThat(reports).hasSize(1);
    assertThat(reports.get(0).packetsSent()).hasValue(200);
    assertThat(reports.get(0).packetsReceived()).hasValue(196);
    assertThat(reports.get(0).packetsLost()).hasValue(4);
    assertThat(reports.get(0).jitterMillis()).hasValue(10);
  }

  @ParameterizedTest
  @CsvSource({
    "60, SENDRECV, 0",
    "2, SENDRECV, 1",
    "0, SENDRECV, 0",
    "2, SENDONLY, 0",
    "2, RECVONLY, 0",
    "2, INACTIVE, 0"
  })
  void onlyAConnectionThatExpectsRtpFailsWithoutIt(int timeout, Direction direction, int failures)
      throws IOException {
    restart(false, timeout, TonePlan.ITU, Map.of());
    Line line = rig.call(1, PCMA);
    line.phoneSays = sine(440);
    line.network = number -> number == 75 ? 0 : Rig.LOST;
    line.connection.modify(line.settings(direction));
    rig.run(3400);
    assertThat(rig.news).isEmpty();
    rig.run(200);
    assertThat(rig.news).hasSize(failures).allMatch("mg: no RTP has come for 2 s"::equals);
    assertThat(rig.counter("connectionsClosed")).isEqualTo(failures);
    List<Statistics> reports = new ArrayList<>();
    line.connection.close(reports::add);
    assertThat(reports.get(0).packetsReceived()).hasValue(1);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aPhoneBehindNatIsHeardAndAnsweredOnlyWithLatching(boolean latching) throws IOException {
    restart(latching, 0, TonePlan.ITU, Map.of());
    Line line = rig.call(1, PCMA);
    DatagramChannel natRtcp = rig.socket(0);
    line.socket = rig.socket(0);
    line.phoneSays = sine(440);
    rig.run(100);
    Rig.send(natRtcp, rtcpOf(line), senderReport());
    rig.run(4000);
    assertThat(measure(line.exchangeHeard(), 200, 400).is(440, -10)).isEqualTo(latching);
    assertThat(line.rtp.isEmpty()).isNotEqualTo(latching);
    assertThat(rig.receive(natRtcp).isEmpty()).isNotEqualTo(latching);
    assertThat(rig.receive(line.rtcp).isEmpty()).isEqualTo(latching);
  }

  @Test
  void aLatchHoldsAgainstAllButTheAddressInSdp() throws IOException {
    restart(true, 0, TonePlan.ITU, Map.of());
    Line line = rig.call(1, PCMA);
    DatagramChannel described = line.socket;
    line.phoneSays = sine(440);
    List<Long> received = new ArrayList<>();
    DatagramChannel first = rig.socket(0);
    for (DatagramChannel from : List.of(first, rig.socket(0), described, first)) {
      line.socket = from;
      rig.run(200);
      received.add(rig.counter("rtpReceived"));
    }
    assertThat(received).containsExactly(10L, 10L, 20L, 20L);
  }

  @Test
  void aConnectionThatOnlyListensSendsReceiverReports() {
    Line line = rig.call(1, PCMA);
    line.connection.modify(line.settings(Direction.RECVONLY));
    line.phoneSays = sine(440);
    line.network = number -> number == 3 ? Rig.LOST : 0;
    Rig.send(line.rtcp, rtcpOf(line), senderReport());
    rig.run(3800);
    ByteBuffer report = rig.receive(line.rtcp).get(0);
    assertThat(report.getInt(0)).isEqualTo(0x81C90007);
    assertThat(report.getInt(8)).isEqualTo(Line.SSRC);
    assertThat(report.getInt(12) & 0xFFFFFF).isOne();
    assertThat(report.getInt(24)).isEqualTo(0x33445566);
    // The phone's packets are numbered from 0xFFF0, so the highest tells the time to 20 ms.
    assertThat(report.getInt(28) / 65.536 - 20 * (report.getInt(16) - 0xFFEF))
        .isBetween(-15.0, 15.0);
  }

  @Test
  void randomDatagramsOnBothPortsAreCountedAndTheCallGoesOn() {
    Line line = rig.call(1, PCMA, TELEPHONE_EVENT);
    Random random = new Random(3550);
    for (int round = 0; round < 1000; round++) {
      byte[] datagram = new byte[2 + random.nextInt(40)];
      random.nextBytes(datagram);
      datagram[0] &= (byte) (random.nextBoolean() ? 0x80 : 0xBF);
      datagram[1] = (byte) (random.nextBoolean() ? 101 : random.nextBoolean() ? 8 : 200);
      Rig.send(line.socket, line.local, datagram);
      Rig.send(line.rtcp, rtcpOf(line), datagram);
      rig.run(7);
    }
    line.phoneSays = sine(440);
    rig.run(20_000);
    assertThat(rig.counter("malformed")).isGreaterThan(1000);
    assertThat(measure(line.exchangeHeard(), 26_800, 27_000)).matches(t -> t.is(440, -10));
  }
}
