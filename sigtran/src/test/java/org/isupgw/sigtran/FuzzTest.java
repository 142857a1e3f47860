package org.isupgw.sigtran;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.sigtran.FakeNode.asp;
import static org.isupgw.sigtran.FakeNode.ipsp;
import static org.isupgw.sigtran.FakeNode.m2pa;
import static org.isupgw.sigtran.Fixtures.ABROAD;
import static org.isupgw.sigtran.Fixtures.FAR;
import static org.isupgw.sigtran.Fixtures.HOME;
import static org.isupgw.sigtran.Fixtures.NATIONAL;
import static org.isupgw.sigtran.Fixtures.THEM;
import static org.isupgw.sigtran.Fixtures.TWO_NETWORKS;
import static org.isupgw.sigtran.Fixtures.US;
import static org.isupgw.sigtran.Fixtures.context;
import static org.isupgw.sigtran.Fixtures.hex;
import static org.isupgw.sigtran.Fixtures.octets;
import static org.isupgw.sigtran.Fixtures.reaching;
import static org.isupgw.sigtran.Fixtures.rlc;
import static org.isupgw.sigtran.M3uaOctets.ALTERNATE_ACTIVE;
import static org.isupgw.sigtran.M3uaOctets.ASPAC;
import static org.isupgw.sigtran.M3uaOctets.ASPAC_ACK;
import static org.isupgw.sigtran.M3uaOctets.ASPDN;
import static org.isupgw.sigtran.M3uaOctets.ASPDN_ACK;
import static org.isupgw.sigtran.M3uaOctets.ASPIA;
import static org.isupgw.sigtran.M3uaOctets.ASPIA_ACK;
import static org.isupgw.sigtran.M3uaOctets.ASPUP;
import static org.isupgw.sigtran.M3uaOctets.ASPUP_ACK;
import static org.isupgw.sigtran.M3uaOctets.AS_PENDING;
import static org.isupgw.sigtran.M3uaOctets.DATA;
import static org.isupgw.sigtran.M3uaOctets.UNEXPECTED;
import static org.isupgw.sigtran.M3uaOctets.aspActive;
import static org.isupgw.sigtran.M3uaOctets.beatAck;
import static org.isupgw.sigtran.M3uaOctets.dava;
import static org.isupgw.sigtran.M3uaOctets.duna;
import static org.isupgw.sigtran.M3uaOctets.in;
import static org.isupgw.sigtran.M3uaOctets.ssnm;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isupgw.sigtran.LinkSettings.TrafficMode;
import org.isupgw.sigtran.LinkStatus.Counter;
import org.isupgw.sigtran.M2paMessage.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Seeded: no input throws, all that we answer is well-formed, and the link works afterwards. */
class FuzzTest {
  private static final int ROUNDS = 4000 * Integer.getInteger("effort", 1);
  private static final List<String> M3UA =
      List.of(
          ASPUP,
          ASPDN,
          ASPUP_ACK,
          ASPDN_ACK,
          ASPAC,
          ASPIA,
          ASPAC_ACK,
          ASPIA_ACK,
          AS_PENDING,
          ALTERNATE_ACTIVE,
          UNEXPECTED,
          DATA,
          aspActive(1),
          duna(1, 200),
          dava(0, 200),
          ssnm(3, 0, 100),
          ssnm(4, 0, 200),
          "01000205 00000018 00120008 000000c9 02040008 00020005",
          "01000303 00000010 00090008 00000001");

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void m3ua(boolean listening) {
    Random random = new Random(4666);
    FakeNode node =
        new FakeNode((listening ? ipsp() : asp("a")).routingContext(1).heartbeat(Duration.ZERO));
    FakeWire peer = node.connect(0);
    for (int round = 0; round < ROUNDS; round++) {
      peer.session.receive(garble(random, octets(any(random, M3UA))));
      node.advance(ofMillis(10));
      peer.take()
          .forEach(sent -> assertThat(M3uaDecoder.decode(sent)).isInstanceOf(M3uaMessage.class));
    }
    assertThat(peer.counted(Counter.MALFORMED)).isBetween(ROUNDS / 4, ROUNDS * 3 / 4);

    node.user.messages.clear();
    peer.says(ASPUP).says(ASPAC).says(dava(0, 200)).says(DATA);
    assertThat(node.user.messages).hasSize(1);
    assertThat(node.transfer(rlc(US, THEM, 1))).isTrue();
  }

  /** No message stays held, and each destination is resumed and paused in turn. */
  @Test
  void reloadsAmidAnyManagementMessages() {
    Random random = new Random(562);
    for (int run = 0; run < ROUNDS / 100; run++) {
      FakeNode node = new FakeNode(TWO_NETWORKS, anyLinks(random));
      List<FakeWire> open = new ArrayList<>();
      int accepted = 0;
      for (int step = 0; step < 400; step++) {
        disturb(random, node, open);
        accepted += node.transfer(rlc(any(random, List.of(HOME, ABROAD)), THEM)) ? 1 : 0;
        node.advance(ofMillis(random.nextInt(100)));
      }
      open.forEach(wire -> wire.session.stop());

      assertThat(
              node.wires.stream()
                  .mapToInt(w -> w.counted(Counter.SENT) + w.counted(Counter.UNSENT))
                  .sum())
          .isEqualTo(accepted);
      assertThat(node.hasTimers()).isFalse();
      assertThat(
              node.user.events().stream()
                  .filter(e -> e.matches("(resume|pause) 200"))
                  .collect(Collectors.joining()))
          .matches("(resume 200pause 200)*");
    }
  }

  private static void disturb(Random random, FakeNode node, List<FakeWire> open) {
    int links = node.network.links().size();
    int event = open.isEmpty() ? 0 : random.nextInt(50);
    switch (event) {
      case 0, 1 -> open.add(node.connect(random.nextInt(links)).says(ASPUP).says(ASPUP_ACK));
      case 2 -> open.remove(random.nextInt(open.size())).session.stop();
      case 3, 4 ->
          node.reload(
              any(random, List.of(TWO_NETWORKS, reaching(THEM), reaching(FAR))), anyLinks(random));
      case 5 -> any(random, open).session.withdraw(() -> {});
      case 6 -> node.network.shed(node.network.links().get(random.nextInt(links)));
      case 7 -> node.network.drop(new Destination(any(random, List.of(HOME, ABROAD)), THEM));
      case 8, 9 -> any(random, open).says(beatAck(99));
      default -> {
        String message = any(random, event < 25 ? List.of(ASPAC, ASPAC_ACK) : M3UA);
        any(random, open).says(random.nextBoolean() ? message : in(message, random.nextInt(4)));
      }
    }
  }

  private static LinkSettings.Builder[] anyLinks(Random random) {
    List<List<RoutingContext>> contexts =
        List.of(
            List.of(),
            List.of(RoutingContext.of(1), RoutingContext.of(2)),
            List.of(context(1, HOME), context(3, ABROAD)),
            List.of(new RoutingContext(2, OptionalLong.of(3), Set.of(), Set.of())));
    return Stream.of(asp("a"), asp("b").trafficMode(TrafficMode.OVERRIDE), ipsp())
        .skip(random.nextInt(3))
        .limit(1 + random.nextInt(3))
        .map(link -> link.priority(random.nextInt(2)).routingContexts(any(random, contexts)))
        .toArray(LinkSettings.Builder[]::new);
  }

  @Test
  void m2paAndMtp3() {
    Random random = new Random(4165);
    FakeNode node = new FakeNode(m2pa(THEM, 0), m2pa(THEM, 1));
    int malformed = 0;
    for (int connection = 0; connection < ROUNDS / 50; connection++) {
      List<M2paPeer> peers =
          List.of(new M2paPeer(node, 0).inService(), new M2paPeer(node, 1).inService());
      assertThat(node.transfer(rlc(US, THEM, 1))).isTrue();
      for (int round = 0; round < 50; round++) {
        act(random, any(random, peers));
        node.transfer(rlc(US, THEM, round));
        node.advance(ofMillis(random.nextInt(100)));
      }
      for (M2paPeer peer : peers) {
        assertThat(peer.wire.everSent)
            .map(M2paMessage::decode)
            .noneMatch(M2paMessage.Malformed.class::isInstance);
        malformed += peer.wire.counted(Counter.MALFORMED);
        peer.wire.session.stop();
      }
    }
    assertThat(malformed).isGreaterThan(ROUNDS / 20);
    node.advance(Diversion.T2);
    assertThat(node.hasTimers()).isFalse();
  }

  private static void act(Random random, M2paPeer peer) {
    switch (random.nextInt(12)) {
      case 0 -> peer.reports(any(random, List.of(Status.values())));
      case 1, 2 ->
          peer.wire.session.receive(
              garble(random, new M2paMessage.Data(peer.bsn, peer.fsn, rlc(THEM, US, 1)).encode()));
      case 3, 4 -> peer.heard();
      default -> {
        Mtp3Signal signal = any(random, List.of(Mtp3Signal.values()));
        byte[] data =
            signal.message(new SignallingPoint(THEM, NATIONAL), US, 0, random.nextInt(202)).data();
        peer.sends(
            random.nextInt(4) == 0 ? random.nextInt(16) : 0,
            random.nextInt(3),
            hex(garble(random, data)));
      }
    }
  }

  private static <T> T any(Random random, List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private static byte[] garble(Random random, byte[] good) {
    byte[] bad =
        random.nextInt(5) == 0 ? Arrays.copyOf(good, random.nextInt(good.length + 8)) : good;
    for (int hits = random.nextInt(3); hits > 0 && bad.length > 0; hits--) {
      bad[random.nextInt(bad.length)] = (byte) random.nextInt(random.nextBoolean() ? 256 : 16);
    }
    return bad;
  }
}
