package org.isupgw.sigtran;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.sigtran.FakeNode.asp;
import static org.isupgw.sigtran.FakeNode.ipsp;
import static org.isupgw.sigtran.FakeNode.m2pa;
import static org.isupgw.sigtran.Fixtures.FAR;
import static org.isupgw.sigtran.Fixtures.HOME;
import static org.isupgw.sigtran.Fixtures.NATIONAL;
import static org.isupgw.sigtran.Fixtures.THEM;
import static org.isupgw.sigtran.Fixtures.context;
import static org.isupgw.sigtran.Fixtures.reaching;
import static org.isupgw.sigtran.Fixtures.rlc;
import static org.isupgw.sigtran.M3uaOctets.ALTERNATE_ACTIVE;
import static org.isupgw.sigtran.M3uaOctets.ASPAC;
import static org.isupgw.sigtran.M3uaOctets.ASPAC_ACK;
import static org.isupgw.sigtran.M3uaOctets.ASPDN_ACK;
import static org.isupgw.sigtran.M3uaOctets.ASPIA;
import static org.isupgw.sigtran.M3uaOctets.ASPIA_ACK;
import static org.isupgw.sigtran.M3uaOctets.ASPUP;
import static org.isupgw.sigtran.M3uaOctets.ASPUP_ACK;
import static org.isupgw.sigtran.M3uaOctets.AS_PENDING;
import static org.isupgw.sigtran.M3uaOctets.DATA;
import static org.isupgw.sigtran.M3uaOctets.activate;
import static org.isupgw.sigtran.M3uaOctets.aspActive;
import static org.isupgw.sigtran.M3uaOctets.beat;
import static org.isupgw.sigtran.M3uaOctets.beatAck;
import static org.isupgw.sigtran.M3uaOctets.data;
import static org.isupgw.sigtran.M3uaOctets.in;
import static org.isupgw.sigtran.M3uaOctets.invalidContext;
import static org.isupgw.sigtran.M3uaOctets.ssnm;
import static org.isupgw.sigtran.M3uaOctets.under;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import org.isupgw.sigtran.LinkSettings.TrafficMode;
import org.isupgw.sigtran.LinkStatus.State;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a reload does to associations that are up, on a fake clock. */
class ReconfigurationTest {
  private static final String TO_200 = data(100, 200, NATIONAL);
  private static final Destination EXCHANGE = new Destination(HOME, THEM);

  private final AtomicBoolean left = new AtomicBoolean();

  @Test
  void aNewDestinationIsAuditedAndResumedAtOnce() {
    FakeNode node = new FakeNode(reaching(THEM), asp("a").auditOnActive(true));
    FakeWire sg = activate(node, 0);

    node.reload(reaching(THEM, FAR), asp("a").auditOnActive(true));

    sg.hears(ssnm(3, 0, 201));
    assertThat(node.user.events()).containsExactly("resume 200", "resume 201");
  }

  @Test
  void aRemovedDestinationKeepsItsOwnLinkUntilItIsDropped() {
    FakeNode node = new FakeNode(reaching(THEM), asp("a").destinations(Set.of(THEM)).priority(5));
    FakeWire a = activate(node, 0);
    node.reload(
        reaching(FAR),
        asp("a").destinations(Set.of(FAR)).priority(5),
        asp("b").trafficMode(TrafficMode.LOADSHARE));
    activate(node, 1);
    a.says(beatAck(1)).take();
    node.user.events();

    node.transfer(rlc(HOME, THEM));
    a.hears(TO_200);
    node.network.drop(EXCHANGE);
    assertThat(node.user.events()).containsExactly("pause 200");
  }

  @Test
  void aFormerPointCodeIsServedBesideTheNewOne() {
    FakeNode node = new FakeNode(reaching(THEM), asp("a"));
    FakeWire sg = activate(node, 0);
    SignallingPoint next = new SignallingPoint(new Spc(101), NATIONAL);
    node.reload(Node.of(next.pointCode(), NATIONAL, Set.of(THEM)), asp("a"));

    sg.says(DATA).says(data(200, 101, NATIONAL));
    assertThat(node.transfer(rlc(HOME, THEM))).isTrue();
    node.network.drop(EXCHANGE);
    sg.says(DATA);

    assertThat(node.user.messages).hasSize(1);
    assertThat(node.at(next).messages).hasSize(1);
    assertThat(node.at(next).events()).containsExactly("resume 200");
  }

  @Test
  void aRemovedLinkHandsOverInOrderAndHearsThePeerOut() {
    FakeNode node = new FakeNode(reaching(THEM), asp("a").routingContext(1), asp("b").priority(1));
    FakeWire a = activate(node, 0);
    FakeWire b = activate(node, 1);
    node.reload(reaching(THEM), asp("b").priority(1));
    a.session.withdraw(() -> left.set(true));

    node.transfer(rlc(HOME, THEM));
    b.hears();
    a.hears(beat(1)).says(beatAck(1)).hears(in(ASPIA, 1));
    b.hears(TO_200);
    a.says(DATA).says(in(ASPIA_ACK, 1)).says(DATA).hears();
    assertThat(left).isFalse();
    node.advance(M3uaWithdrawal.LAST_DATA);

    assertThat(left).isTrue();
    assertThat(node.user.messages).hasSize(2);
    assertThat(node.user.events()).containsExactly("resume 200");
    assertThat(node.user.rerouted).isEmpty();
  }

  @Test
  void aPeerThatAnswersNothingHoldsUpNeitherTheTrafficNorTheEnd() {
    FakeNode node = new FakeNode(reaching(THEM), asp("a"), asp("b").priority(1));
    FakeWire a = activate(node, 0);
    FakeWire b = activate(node, 1);
    node.reload(reaching(THEM), asp("b").priority(1));
    a.session.withdraw(() -> left.set(true));
    node.transfer(rlc(HOME, THEM));

    node.advance(Diversion.SETTLE);
    b.hears(TO_200);
    node.advance(LocalAsp.T_ACK);
    assertThat(left).isTrue();
  }

  @Test
  void aLinkThatFailsWhileItHandsOverLeavesItsMessagesInDoubt() {
    FakeNode node = new FakeNode(reaching(THEM), asp("a"), asp("b").priority(1));
    FakeWire a = activate(node, 0);
    FakeWire b = activate(node, 1);
    node.reload(reaching(THEM), asp("a").priority(2), asp("b").priority(1));
    node.transfer(rlc(HOME, THEM));

    a.session.stop();

    b.hears(TO_200);
    assertThat(node.user.rerouted).hasSize(1);
  }

  @Test
  void aListenerMakesItsPeerInactiveAndRefusesItsReturn() {
    FakeNode node = new FakeNode(reaching(THEM), ipsp());
    FakeWire asp = node.connect(0).says(ASPUP).says(ASPAC);
    asp.take();
    node.reload(reaching(THEM), asp("b"));
    asp.session.withdraw(() -> left.set(true));

    asp.hears(ASPIA_ACK, beat(1)).says(DATA).says(beatAck(1));
    asp.says(ASPAC).hears("01000000 00000010 000c0008 0000000d");
    node.advance(M3uaWithdrawal.LAST_DATA);

    asp.hears(ASPDN_ACK);
    assertThat(left).isTrue();
    assertThat(node.user.messages).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aSuccessorOverridesOnlyWhenNothingIsOnItsWay(boolean noticeFirst) {
    FakeNode node = new FakeNode(reaching(THEM), asp("a").trafficMode(TrafficMode.OVERRIDE));
    FakeWire former = activate(node, 0);
    node.reload(reaching(THEM), asp("b").trafficMode(TrafficMode.OVERRIDE));
    assertThat(former.plan().needed()).containsExactly(EXCHANGE);

    FakeWire next = node.connect(0).says(ASPUP_ACK).hears(ASPUP);
    assertThat(next.session.detail()).isEqualTo("waiting for another association to hand over");
    node.transfer(rlc(HOME, THEM));
    former.hears(beat(1)).says(beatAck(1));
    next.hears(aspActive(1));
    if (noticeFirst) {
      former.says(ALTERNATE_ACTIVE);
    }
    assertThat(node.transfer(rlc(HOME, THEM))).isTrue();
    next.says(ASPAC_ACK).hears(TO_200, TO_200);

    former.says(ALTERNATE_ACTIVE).says(AS_PENDING).hears();
    assertThat(former.plan().needed()).isEmpty();
    assertThat(node.user.events()).containsExactly("resume 200");
    assertThat(node.user.rerouted).isEmpty();
  }

  @Test
  void aSuccessorThatIsRefusedLeavesTheTrafficWhereItWas() {
    FakeNode node = new FakeNode(reaching(THEM), asp("a"));
    FakeWire former = activate(node, 0);
    node.reload(reaching(THEM), asp("b"));
    FakeWire next = node.connect(0).says(ASPUP_ACK);
    former.says(beatAck(1)).take();
    node.transfer(rlc(HOME, THEM));

    next.says(invalidContext(1));
    node.advance(ofSeconds(5));

    former.hears(TO_200);
  }

  @Test
  void aChangedRoutingContextIsActiveBeforeTheFormerIsGivenUp() {
    FakeNode node = new FakeNode(reaching(THEM), asp("a").routingContext(1));
    FakeWire sg = activate(node, 0);
    node.reload(reaching(THEM), asp("a").routingContext(2));
    node.transfer(rlc(HOME, THEM));
    sg.hears(in(ASPAC, 2), under(1, TO_200));
    assertThat(sg.plan().needed()).containsExactly(EXCHANGE);

    sg.says(in(ASPAC_ACK, 2));
    assertThat(sg.plan().needed()).isEmpty();
    node.network.shed(sg.plan());
    sg.hears(in(ASPIA, 1), in(ASPAC, 2)).says(under(1, DATA)).says(ASPIA_ACK);
    node.transfer(rlc(HOME, THEM));

    sg.hears(under(2, TO_200));
    assertThat(node.user.events()).containsExactly("resume 200");
    assertThat(node.user.messages).hasSize(1);
  }

  @Test
  void aListenerTellsItsPeerOfARemovedContext() {
    List<RoutingContext> two = List.of(context(1, THEM), context(2, FAR));
    FakeNode node = new FakeNode(ipsp().routingContexts(two));
    FakeWire asp = node.connect(0).says(ASPUP).says(in(ASPAC, 1, 2));
    asp.take();

    node.reload(reaching(THEM), ipsp().routingContext(1));
    asp.hears();
    node.network.drop(new Destination(HOME, FAR));

    asp.hears(in(ASPIA_ACK, 2)).says(in(ASPAC, 2)).hears(invalidContext(2));
    assertThat(asp.session.state()).isEqualTo(State.ACTIVE);
  }

  @Test
  void aNewHeartbeatAppliesAtOnce() {
    FakeNode node =
        new FakeNode(reaching(THEM), asp("a").heartbeat(Duration.ZERO), m2pa(THEM, 0).priority(1));
    FakeWire sg = activate(node, 0);
    M2paPeer peer = new M2paPeer(node, 1).inService();

    node.reload(
        reaching(THEM),
        asp("a").heartbeat(ofSeconds(1)),
        m2pa(THEM, 0).priority(1).heartbeat(ofSeconds(1)));
    node.advance(ofSeconds(1));

    sg.hears(beat(1));
    assertThat(peer.heard()).singleElement().asString().startsWith("1/0:11");
  }

  @Test
  void aRemovedM2paLinkWaitsForItsChangeback() {
    FakeNode node = new FakeNode(reaching(THEM), m2pa(THEM, 0), m2pa(THEM, 1).priority(1));
    M2paPeer removed = new M2paPeer(node, 0).inService();
    M2paPeer other = new M2paPeer(node, 1);
    other.reports(M2paMessage.Status.ALIGNMENT).aligned().tested().heard();

    node.reload(reaching(THEM), m2pa(THEM, 1).priority(1));
    removed.wire.session.withdraw(() -> left.set(true));
    node.transfer(rlc(HOME, THEM));
    assertThat(removed.heard()).containsExactly("0/1:5101");
    assertThat(left).isFalse();

    other.manages(1, "6101");
    assertThat(other.heard()).containsExactly("5/1:01001000");
    node.advance(ofSeconds(1));
    assertThat(left).isTrue();
  }
}
