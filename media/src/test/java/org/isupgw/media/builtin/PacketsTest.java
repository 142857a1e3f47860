package org.isupgw.media.builtin;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.EnumSet;
import java.util.HexFormat;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** CESoPSN, here with two timeslots and two frames to a packet, and RTP. */
class PacketsTest {
  private static final HexFormat HEX = HexFormat.of();

  private final Pseudowire wire = new Pseudowire(2, 2, 0xFFFF);
  private final byte[] work = new byte[4];

  @Test
  void numbersItsPacketsAndStatesAShortLength() {
    byte[] payload = HEX.parseHex("11223344");
    assertThat(hex(wire.write(ByteBuffer.allocate(99), payload, false)))
        .isEqualTo("0008ffff11223344");
    assertThat(hex(wire.write(ByteBuffer.allocate(99), payload, false)))
        .isEqualTo("0008000011223344");
    assertThat(hex(new Pseudowire(30, 2, 7).write(ByteBuffer.allocate(99), new byte[60], true)))
        .isEqualTo("04000007" + "00".repeat(60));
  }

  @ParameterizedTest
  @CsvSource({
    "plain,          00000001 11223344,                          11223344",
    "R bit and RDI,  06000001 11223344,                          11223344",
    "padded,         00080001 11223344 0000,                     11223344",
    "RTP header,     80600001 00000000 00000000 00000001 11223344, 11223344",
    "L bit,          08000001 11223344,                          d5d5d5d5",
    "L bit and bare, 08000001,                                   d5d5d5d5"
  })
  void plays(String what, String packet, String played) {
    assertThat(wire.accept(packet(packet), work)).as(what).isEqualTo(Counter.SPAN_RECEIVED);
    assertThat(playedAfterTheDelay(1)).as(what).isEqualTo(played);
  }

  @ParameterizedTest
  @CsvSource({
    "cut short,          000000",
    "too few frames,     00000001 1122",
    "too many frames,    00000001 112233445566",
    "reserved M,         01000001 11223344",
    "signalling,         03000001 11223344",
    "fragment,           00400001 11223344",
    "associated channel, 10000001 11223344"
  })
  void drops(String what, String packet) {
    assertThat(wire.accept(packet(packet), work)).as(what).isEqualTo(Counter.MALFORMED);
  }

  @Test
  void ordersPacketsAcrossTheWrapOfTheSequenceNumber() {
    wire.accept(packet("0000fffe 01010101"), work);
    wire.accept(packet("00000001 04040404"), work);
    wire.accept(packet("0000ffff 02020202"), work);
    assertThat(playedAfterTheDelay(4)).isEqualTo("0101010102020202d5d5d5d504040404");
  }

  @Test
  void findsTheRtpPayloadBetweenSourcesExtensionAndPadding() {
    ByteBuffer rtp = packet("b1880001 00000002 00000003 00000004 00000001 00000000 aabb 0002");
    assertThat(RtpHeader.seekPayload(rtp)).isTrue();
    assertThat(RtpHeader.payloadType(rtp)).isEqualTo(8);
    assertThat(hex(rtp)).isEqualTo("aabb");
  }

  @Test
  void randomDatagramsAreTakenOrDropped() {
    Random random = new Random(5086);
    Set<Counter> outcomes = EnumSet.noneOf(Counter.class);
    for (int round = 0; round < 50_000; round++) {
      byte[] datagram = new byte[random.nextInt(40)];
      random.nextBytes(datagram);
      outcomes.add(wire.accept(ByteBuffer.wrap(datagram), work));
      wire.take(work, new boolean[2]);
      ByteBuffer rtp = ByteBuffer.wrap(datagram);
      if (RtpHeader.seekPayload(rtp)) {
        assertThat(rtp.position()).isBetween(RtpHeader.LENGTH, datagram.length);
      }
    }
    assertThat(outcomes).contains(Counter.MALFORMED, Counter.SPAN_RECEIVED);
  }

  private String playedAfterTheDelay(int packets) {
    StringBuilder played = new StringBuilder();
    for (int i = 0; i < 80 + packets; i++) {
      wire.take(work, new boolean[2]);
      played.append(HEX.formatHex(work));
    }
    assertThat(played).startsWith("d5".repeat(320));
    return played.substring(640);
  }

  private static ByteBuffer packet(String hex) {
    return ByteBuffer.wrap(HEX.parseHex(hex.replace(" ", "")));
  }

  private static String hex(ByteBuffer packet) {
    byte[] octets = new byte[packet.remaining()];
    packet.get(octets);
    return HEX.formatHex(octets);
  }
}
