package org.isupgw.sigtran;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.sigtran.FakeNode.asp;
import static org.isupgw.sigtran.FakeNode.ipsp;
import static org.isupgw.sigtran.Fixtures.FAR;
import static org.isupgw.sigtran.Fixtures.THEM;
import static org.isupgw.sigtran.Fixtures.US;
import static org.isupgw.sigtran.Fixtures.cic;
import static org.isupgw.sigtran.Fixtures.rlc;
import static org.isupgw.sigtran.M3uaOctets.ALTERNATE_ACTIVE;
import static org.isupgw.sigtran.M3uaOctets.ASPAC;
import static org.isupgw.sigtran.M3uaOctets.ASPAC_ACK;
import static org.isupgw.sigtran.M3uaOctets.ASPUP;
import static org.isupgw.sigtran.M3uaOctets.ASPUP_ACK;
import static org.isupgw.sigtran.M3uaOctets.AS_INACTIVE;
import static org.isupgw.sigtran.M3uaOctets.activate;
import static org.isupgw.sigtran.M3uaOctets.aspActive;
import static org.isupgw.sigtran.M3uaOctets.dava;
import static org.isupgw.sigtran.M3uaOctets.duna;
import static org.isupgw.sigtran.M3uaOctets.ssnm;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.isupgw.sigtran.LinkSettings.TrafficMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Several associations, and what the peers say of the destinations. */
class M3uaRoutingTest {
  @Test
  void equalLinksShareBySlsAndAFailureMovesOnlyItsOwnShare() {
    FakeNode node = new FakeNode(asp("a"), asp("b"), asp("c"));
    List<FakeWire> sgs = List.of(activate(node, 0), activate(node, 1), activate(node, 2));
    node.user.events();
    sendEverySls(node);
    assertThat(sgs)
        .map(M3uaRoutingTest::cics)
        .containsExactly(
            List.of(0, 3, 6, 9, 12, 15), List.of(1, 4, 7, 10, 13), List.of(2, 5, 8, 11, 14));

    sgs.get(0).session.stop();
    sendEverySls(node);
    assertThat(cics(sgs.get(1))).hasSize(8).contains(1, 4, 7, 10, 13);
    assertThat(cics(sgs.get(2))).hasSize(8).contains(2, 5, 8, 11, 14);
    assertThat(node.user.events()).isEmpty();
  }

  @Test
  void theUserHearsWhichMessagesALostLinkCarried() {
    FakeNode node =
        new FakeNode(asp("a").destinations(Set.of(THEM)), asp("b").destinations(Set.of(THEM)));
    FakeWire a = activate(node, 0);
    FakeWire b = activate(node, 1);
    assertThat(node.user.rerouted).as("when a link joins").isEmpty();

    a.session.stop();
    assertThat(node.user.rerouted.poll()).containsExactlyInAnyOrder(0, 2, 4, 6, 8, 10, 12, 14);
    b.session.stop();
    assertThat(node.user.rerouted).as("at a pause").isEmpty();
  }

  @Test
  void theBetterPriorityTakesAllWhileItCan() {
    FakeNode node = new FakeNode(asp("main"), asp("spare").priority(1));
    FakeWire spare = activate(node, 1);
    FakeWire main = activate(node, 0);
    sendEverySls(node);
    assertThat(cics(main)).hasSize(16);

    main.says(duna(0, 200));
    sendEverySls(node);
    assertThat(cics(spare)).hasSize(16);

    main.says(dava(0, 200));
    sendEverySls(node);
    assertThat(cics(main)).hasSize(16);
  }

  @Test
  void inOverrideModeTheSpareActivatesOnlyWhenTheMainFails() {
    FakeNode node =
        new FakeNode(
            asp("main").trafficMode(TrafficMode.OVERRIDE),
            asp("spare").priority(1).trafficMode(TrafficMode.OVERRIDE));
    FakeWire main = activate(node, 0);
    FakeWire spare = node.connect(1).says(ASPUP_ACK);
    node.advance(ofSeconds(20));
    spare.hears(ASPUP);

    main.session.stop();
    spare.hears(aspActive(1));
  }

  @Test
  void aRouteThatWasNeverUpIsNotAvailable() {
    FakeNode node = new FakeNode(asp("a").destinations(Set.of(THEM)), asp("b"));
    node.connect(1).says(ASPUP_ACK).says(dava(0, 201));
    activate(node, 0).says(dava(0, 201)).says(duna(0, 200));

    assertThat(node.user.events()).containsExactly("resume 200", "pause 200");
    assertThat(node.transfer(rlc(US, FAR, 1))).isFalse();
  }

  @ParameterizedTest
  @CsvSource({
    "0, 200, 1",
    "0, 16584, 0",
    "1, 201, 2",
    "3, 207, 2",
    "3, 208, 0",
    "14, 0, 2",
    "255, 5, 2"
  })
  void aMaskCoversARange(int mask, int pointCode, int paused) {
    FakeNode node = new FakeNode(asp("a"));
    activate(node, 0).says(duna(mask, pointCode));
    assertThat(node.user.events()).filteredOn(event -> event.startsWith("pause")).hasSize(paused);
  }

  @Test
  void aDunaBeforeTheAcknowledgementHoldsAndIsAuditedUntilDava() {
    FakeNode node = new FakeNode(asp("a").heartbeat(Duration.ZERO));
    FakeWire sg =
        node.connect(0).says(ASPUP_ACK).says(duna(0, 200)).says(ASPAC_ACK).hears(ASPUP, ASPAC);
    assertThat(node.user.events()).containsExactly("resume 201");
    assertThat(sg.session.detail()).isEqualTo("ASP active; the peer cannot reach [200]");

    node.advance(ofSeconds(20));
    sg.hears(ssnm(3, 0, 200), ssnm(3, 0, 200)).says(dava(0, 200));
    node.advance(ofSeconds(20));
    sg.hears();
    assertThat(node.user.events()).containsExactly("resume 200");
  }

  @Test
  void aRestrictedRouteIsTheLastChoice() {
    FakeNode node = new FakeNode(asp("a"), asp("b"));
    FakeWire restricted = activate(node, 0).says(ssnm(6, 0, 200));
    FakeWire allowed = activate(node, 1);
    sendEverySls(node);
    assertThat(cics(allowed)).hasSize(16);

    allowed.says(duna(0, 200));
    sendEverySls(node);
    assertThat(cics(restricted)).hasSize(16);
  }

  @Test
  void congestionAndMissingUserPartsAreIndicated() {
    FakeNode node = new FakeNode(asp("a"));
    FakeWire sg = activate(node, 0);
    node.user.events();

    sg.says(ssnm(4, 1, 200));
    sg.says("01000204 00000018 00120008 000000c8 02050008 00000000");
    sg.says("01000205 00000018 00120008 000000c9 02040008 00020005");

    assertThat(node.user.events())
        .containsExactly("congested 200", "congested 201", "user 5 at 201 INACCESSIBLE");
  }

  @Test
  void anAuditFindsOnlyThisNode() {
    activate(new FakeNode(asp("a")), 0)
        .says("01000203 00000014 0012000c 00000064 00000065")
        .hears(duna(0, 101), dava(0, 100));
  }

  @Test
  void theNewestAssociationOfAListenerTakesOverAndTheOlderIsItsFallback() {
    FakeNode node = new FakeNode(ipsp());
    FakeWire older = admit(node, ASPAC);
    FakeWire newer = admit(node, ASPAC);
    sendEverySls(node);
    assertThat(cics(newer)).hasSize(16);

    newer.session.stop();
    sendEverySls(node);
    assertThat(cics(older)).hasSize(16);
  }

  @Test
  void aListenerSharesLoadIfAskedTo() {
    FakeNode node = new FakeNode(ipsp());
    List<FakeWire> asps = List.of(admit(node, aspActive(2)), admit(node, aspActive(2)));
    sendEverySls(node);
    assertThat(asps).map(asp -> cics(asp).size()).containsExactly(8, 8);
  }

  @Test
  void aListenerTellsTheOverriddenAspAndCallsItBack() {
    FakeNode node = new FakeNode(ipsp());
    FakeWire older = admit(node, aspActive(1));
    node.user.events();
    FakeWire newer = admit(node, aspActive(1));
    older.hears(ALTERNATE_ACTIVE);
    assertThat(node.user.events()).isEmpty();

    newer.session.stop();
    older.hears(AS_INACTIVE);
  }

  private static FakeWire admit(FakeNode node, String aspActive) {
    FakeWire asp = node.connect(0).says(ASPUP).says(aspActive);
    asp.take();
    return asp;
  }

  private static void sendEverySls(FakeNode node) {
    IntStream.range(0, 16).forEach(cic -> assertThat(node.transfer(rlc(US, THEM, cic))).isTrue());
  }

  private static List<Integer> cics(FakeWire wire) {
    return wire.take().stream()
        .map(data -> cic(((M3uaMessage) M3uaDecoder.decode(data)).msu()))
        .toList();
  }
}
