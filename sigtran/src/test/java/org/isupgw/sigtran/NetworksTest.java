package org.isupgw.sigtran;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.sigtran.FakeNode.asp;
import static org.isupgw.sigtran.FakeNode.m2pa;
import static org.isupgw.sigtran.Fixtures.ABROAD;
import static org.isupgw.sigtran.Fixtures.FAR;
import static org.isupgw.sigtran.Fixtures.HOME;
import static org.isupgw.sigtran.Fixtures.NATIONAL;
import static org.isupgw.sigtran.Fixtures.THEM;
import static org.isupgw.sigtran.Fixtures.TWO_NETWORKS;
import static org.isupgw.sigtran.Fixtures.US;
import static org.isupgw.sigtran.Fixtures.context;
import static org.isupgw.sigtran.Fixtures.rlc;
import static org.isupgw.sigtran.M3uaOctets.ASPAC;
import static org.isupgw.sigtran.M3uaOctets.ASPAC_ACK;
import static org.isupgw.sigtran.M3uaOctets.ASPUP;
import static org.isupgw.sigtran.M3uaOctets.ASPUP_ACK;
import static org.isupgw.sigtran.M3uaOctets.DATA;
import static org.isupgw.sigtran.M3uaOctets.activate;
import static org.isupgw.sigtran.M3uaOctets.appearing;
import static org.isupgw.sigtran.M3uaOctets.data;
import static org.isupgw.sigtran.M3uaOctets.dava;
import static org.isupgw.sigtran.M3uaOctets.duna;
import static org.isupgw.sigtran.M3uaOctets.in;
import static org.isupgw.sigtran.M3uaOctets.ssnm;
import static org.isupgw.sigtran.M3uaOctets.under;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.isupgw.sigtran.LinkStatus.Counter;
import org.junit.jupiter.api.Test;

/** Several signalling points of ours, which share a point code and a far one. */
class NetworksTest {
  @Test
  void aSharedLinkTellsTheNetworksApartByTheirIndicator() {
    FakeNode node = new FakeNode(TWO_NETWORKS, asp("a"));
    FakeWire sg = activate(node, 0).says(data(200, 100, 0)).says(data(200, 100, 3));

    assertThat(node.at(ABROAD).events()).containsExactly("resume 200");
    assertThat(node.at(ABROAD).messages).hasSize(1);
    assertThat(node.user.messages).isEmpty();
    assertThat(sg.counted(Counter.DROPPED)).isEqualTo(1);
    node.transfer(rlc(ABROAD, THEM));
    sg.hears(data(100, 200, 0));
    assertThat(node.transfer(rlc(new SignallingPoint(US, 3), THEM))).isFalse();
  }

  @Test
  void aLinkOfOneNetworkTakesAnyIndicatorButThatOfAnother() {
    FakeNode node = new FakeNode(TWO_NETWORKS, asp("a").networks(List.of(HOME)));
    activate(node, 0).says(data(200, 100, 3)).says(data(200, 100, 0));

    assertThat(node.user.messages).map(Msu::networkIndicator).containsExactly(3);
    assertThat(node.at(ABROAD).messages).isEmpty();
    assertThat(node.network.router().unreachable()).containsExactly(new Destination(ABROAD, THEM));
  }

  @Test
  void eachNetworkIsAuditedAndPausedUnderItsOwnContext() {
    FakeNode node =
        new FakeNode(
            TWO_NETWORKS,
            asp("a")
                .auditOnActive(true)
                .routingContexts(List.of(context(1, HOME), context(2, ABROAD))));
    FakeWire sg = node.connect(0).says(ASPUP_ACK).hears(ASPUP, in(ASPAC, 1, 2));
    sg.says(in(ASPAC_ACK, 1, 2)).hears(under(2, ssnm(3, 0, 200)), under(1, ssnm(3, 0, 200)));

    sg.says(under(2, duna(0, 200))).says(under(1, ssnm(4, 0, 200)));
    sg.says(under(1, "01000205 00000018 00120008 000000c8 02040008 00020005"));

    assertThat(node.at(ABROAD).events()).containsExactly("resume 200", "pause 200");
    assertThat(node.user.events())
        .containsExactly("resume 200", "congested 200", "user 5 at 200 INACCESSIBLE");
    node.advance(ofSeconds(10));
    sg.hears(under(2, ssnm(3, 0, 200)));
  }

  @Test
  void aNetworkAppearanceDoesTheSame() {
    FakeNode node =
        new FakeNode(TWO_NETWORKS, asp("a").networkAppearances(Map.of(HOME, 7L, ABROAD, 8L)));
    FakeWire sg = activate(node, 0).says(appearing(7, duna(0, 200)));

    assertThat(node.transfer(rlc(HOME, THEM))).isFalse();
    node.transfer(rlc(ABROAD, THEM));
    sg.hears(appearing(8, data(100, 200, 0)));
    sg.says(appearing(9, DATA)).hears("01000000 00000018 000c0008 00000015 02000008 00000009");
  }

  @Test
  void anAuditFindsOurPointCodeOnlyInItsOwnNetwork() {
    SignallingPoint second = new SignallingPoint(new Spc(101), NATIONAL);
    Node both =
        new Node(
            List.of(HOME, second),
            Set.of(new Destination(HOME, THEM), new Destination(second, THEM)));
    FakeNode node =
        new FakeNode(both, asp("a").routingContexts(List.of(context(1, HOME), context(2, second))));
    FakeWire sg = activate(node, 0);

    sg.says(under(2, ssnm(3, 0, 101))).hears(under(2, dava(0, 101)));
    sg.says(under(1, ssnm(3, 0, 101))).hears(under(1, duna(0, 101)));
    sg.says(ssnm(3, 1, 100)).hears(under(1, dava(0, 100)), under(2, dava(0, 101)));
  }

  @Test
  void anM2paLinkIsTestedInTheNetworkOfItsAdjacentExchange() {
    Node node =
        new Node(
            List.of(HOME, ABROAD),
            Set.of(new Destination(HOME, THEM), new Destination(ABROAD, FAR)));
    FakeNode fake = new FakeNode(node, m2pa(FAR, 0));
    M2paPeer peer = new M2paPeer(fake, 0);
    peer.network = 0;
    peer.inService();

    assertThat(sent(peer)).hasSizeGreaterThan(2).allMatch(msu -> msu.networkIndicator() == 0);
    assertThat(fake.at(ABROAD).events()).containsExactly("resume 201");
    assertThat(fake.transfer(rlc(HOME, THEM))).isFalse();
  }

  @Test
  void aTransferPointOnM2paServesEveryNetworkAndProhibitsInOne() {
    FakeNode node = new FakeNode(TWO_NETWORKS, m2pa(new Spc(300), 0).heartbeat(Duration.ZERO));
    M2paPeer stp = new M2paPeer(node, 0).inService();
    stp.network = 0;
    stp.manages(0, "14c800").sends(1, 0, "1110aa").sends(RecordingUser.TUP, 0, "00");
    stp.wire.everSent.clear();
    assertThat(stp.wire.sent).hasSize(2);
    assertThat(stp.heard()).containsExactly("1/0:2110aa", "0/0:1a640014");
    node.advance(Linkset.T10);

    assertThat(node.at(ABROAD).events()).containsExactly("resume 200", "pause 200");
    assertThat(node.user.events()).isEmpty();
    assertThat(sent(stp)).map(Msu::networkIndicator).containsExactly(0);
    assertThat(stp.heard()).containsExactly("0/0:15c800");
  }

  private static List<Msu> sent(M2paPeer peer) {
    return peer.wire.everSent.stream()
        .map(M2paMessage::decode)
        .filter(M2paMessage.Data.class::isInstance)
        .map(data -> ((M2paMessage.Data) data).msu())
        .toList();
  }
}
