package org.isupgw.sigtran;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.sigtran.FakeNode.asp;
import static org.isupgw.sigtran.FakeNode.ipsp;
import static org.isupgw.sigtran.M3uaOctets.ALTERNATE_ACTIVE;
import static org.isupgw.sigtran.M3uaOctets.ASPAC;
import static org.isupgw.sigtran.M3uaOctets.ASPAC_ACK;
import static org.isupgw.sigtran.M3uaOctets.ASPDN;
import static org.isupgw.sigtran.M3uaOctets.ASPUP;
import static org.isupgw.sigtran.M3uaOctets.ASPUP_ACK;
import static org.isupgw.sigtran.M3uaOctets.AS_ACTIVE;
import static org.isupgw.sigtran.M3uaOctets.AS_INACTIVE;
import static org.isupgw.sigtran.M3uaOctets.AS_PENDING;
import static org.isupgw.sigtran.M3uaOctets.UNEXPECTED;
import static org.isupgw.sigtran.M3uaOctets.activate;
import static org.isupgw.sigtran.M3uaOctets.aspActive;
import static org.isupgw.sigtran.M3uaOctets.beat;
import static org.isupgw.sigtran.M3uaOctets.beatAck;
import static org.isupgw.sigtran.M3uaOctets.in;

import java.time.Duration;
import java.util.List;
import org.isupgw.sigtran.LinkStatus.State;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The links of one member of a pair. */
class ClaimTest {
  private static final String OVERRIDE = aspActive(1);

  private final FakeTenure tenure = new FakeTenure();

  @Test
  void anAcknowledgedBeatProvesTheTimeAtWhichItWasSent() {
    FakeNode node = member(asp("a").heartbeat(Duration.ZERO));
    FakeWire sg = node.connect(0).says(ASPUP_ACK).says(ASPAC_ACK);
    sg.hears(ASPUP, OVERRIDE, beat(1)).says(beatAck(1));
    node.advance(ofSeconds(1));
    sg.hears();

    tenure.certain = false;
    node.advance(ofMillis(550));
    sg.hears(beat(2), beat(3), beat(4)).says(beatAck(3)).says(beatAck(2)).says(beatAck(3));

    assertThat(tenure.provenMillis).containsExactly(0L, 1300L);
  }

  @Test
  void aListeningLinkProvesTooAndAnAcknowledgementNeedsNoEcho() {
    FakeNode node = member(ipsp());
    FakeWire peer = node.connect(0).says(ASPUP).says(ASPAC).says(beatAck(1));
    peer.take();
    tenure.certain = false;
    node.advance(ofMillis(400));

    peer.hears(beat(2), beat(3)).says("01000306 00000008");

    assertThat(tenure.provenMillis).containsExactly(0L, 200L);
  }

  @Test
  void aPeerThatFallsSilentProvesNothingAndKeepsItsLinkAsLongAsEver() {
    FakeNode node = member(asp("a"));
    FakeWire sg = activate(node, 0).says(beatAck(1));
    tenure.certain = false;

    node.advance(ofMillis(89_990));
    assertThat(sg.closed).isNull();
    node.advance(ofMillis(10));

    assertThat(sg.closed).isEqualTo("the peer does not answer heartbeats");
    assertThat(tenure.provenMillis).containsExactly(0L);
  }

  @Test
  void aPeerThatIsSlowToAnswerProvesByASteadyFlowButNotByABurst() {
    FakeNode node = member(asp("a"));
    FakeWire sg = activate(node, 0).says(beatAck(1));
    tenure.certain = false;
    node.advance(ofSeconds(5));
    sg.says(beat(71)).says(beat(72));
    node.advance(ofMillis(400));
    sg.says(beat(73));
    node.advance(ofMillis(400));
    assertThat(tenure.provenMillis).containsExactly(0L);

    sg.says(beat(74));
    node.advance(ofSeconds(5));

    assertThat(tenure.provenMillis).containsOnly(0L, 5800L);
  }

  @Test
  void withAPeerThatIgnoresBeatBeingActiveIsProofExceptAfterAPause() {
    FakeNode node = member(asp("a"));
    FakeWire sg = activate(node, 0);
    tenure.certain = false;
    node.advance(ofMillis(600));
    node.freeze(ofMillis(2990));
    node.advance(ofMillis(510));

    sg.hears();
    assertThat(tenure.provenMillis).containsExactly(500L, 600L, 4100L);
  }

  @Test
  void onceOverriddenNoLinkAsksOrProvesUntilTheTrafficIsReclaimed() {
    FakeNode node = member(asp("a"), asp("b").priority(1));
    FakeWire a = activate(node, 0);
    FakeWire b = node.connect(1).says(ASPUP_ACK).hears(ASPUP);

    a.says(ALTERNATE_ACTIVE).says(beatAck(1)).says(AS_PENDING);
    b.says(AS_INACTIVE);
    a.session.leave();
    node.advance(ofSeconds(10));
    a.hears();
    b.hears();
    assertThat(tenure.overriddenOn).containsExactly("a");
    assertThat(tenure.provenMillis).isEmpty();

    node.network.claim().reclaim();
    a.hears(OVERRIDE).says(ASPAC_ACK).session.leave();
    a.hears(beat(2), ASPDN);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void ourOwnLinkTakesTheTrafficUnreportedWhicheverMessageIsReadFirst(boolean noticeFirst) {
    FakeNode node = member(asp("a"), asp("b").priority(1));
    FakeWire b = activate(node, 1);
    node.advance(ofSeconds(10));
    FakeWire a = node.connect(0).says(ASPUP_ACK);
    if (noticeFirst) {
      b.says(ALTERNATE_ACTIVE);
      a.says(ASPAC_ACK);
    } else {
      a.says(ASPAC_ACK);
      b.says(ALTERNATE_ACTIVE);
    }
    assertThat(tenure.overriddenOn).isEmpty();

    a.says(ALTERNATE_ACTIVE);
    assertThat(tenure.overriddenOn).containsExactly("a");
  }

  @Test
  void aLinkThatHasLongBeenActiveElsewhereDoesNotExplainAnOverride() {
    FakeNode node = member(asp("a"), asp("b"));
    FakeWire a = activate(node, 0);
    activate(node, 1);
    node.advance(ofSeconds(3));

    a.says(ALTERNATE_ACTIVE);

    assertThat(tenure.overriddenOn).containsExactly("a");
  }

  @Test
  void inDoubtALinkComesUpAndAsksForTrafficOnceTheTenureIsCertain() {
    tenure.certain = false;
    FakeNode node = member(asp("a"));
    FakeWire sg = node.connect(0).says(ASPUP_ACK);
    node.advance(ofSeconds(20));
    sg.hears(ASPUP);
    assertThat(sg.session.detail()).contains("the other member of the pair may be active");

    tenure.certain = true;
    node.advance(ofMillis(100));
    sg.hears(OVERRIDE);
  }

  @Test
  void inDoubtALinkTakesTrafficThatNobodyHas() {
    tenure.certain = false;
    FakeNode node = member(asp("a"), asp("b"));

    node.connect(0).says(ASPUP_ACK).hears(ASPUP).says(AS_INACTIVE).hears(OVERRIDE);
    // As osmo-stp answers an ASP that it still had as active.
    node.connect(1).says(UNEXPECTED).says(AS_PENDING).says(ASPUP_ACK).hears(ASPUP, OVERRIDE);
  }

  @Test
  void inDoubtALinkFollowsAnotherThatIsProved() {
    FakeNode node = member(asp("a"), asp("b"));
    FakeWire a = activate(node, 0).says(beatAck(1));
    node.advance(ofSeconds(5));
    tenure.certain = false;
    FakeWire b = node.connect(1).says(ASPUP_ACK).says(AS_ACTIVE);
    node.advance(ofMillis(100));
    b.hears(ASPUP);

    a.says(beatAck(2));
    node.advance(ofMillis(100));

    b.hears(OVERRIDE);
    assertThat(tenure.overriddenOn).isEmpty();
  }

  @Test
  void aNoticeThatWaitedThroughAPauseIsNotActedOn() {
    tenure.certain = false;
    FakeNode node = member(asp("a"));
    FakeWire sg = node.connect(0).says(ASPUP_ACK).hears(ASPUP);
    node.freeze(ofSeconds(3));

    sg.says(AS_INACTIVE).says(AS_ACTIVE);
    node.advance(ofSeconds(3));

    sg.hears();
    assertThat(tenure.overriddenOn).containsExactly("a");
  }

  @Test
  void aPeerThatRefusesOverrideModeIsAskedWithNoMode() {
    FakeWire sg = member(asp("a")).connect(0).says(ASPUP_ACK).hears(ASPUP, OVERRIDE);

    sg.says("01000000 00000010 000c0008 00000005").hears(ASPAC).says(ASPAC_ACK);

    assertThat(sg.session.state()).isEqualTo(State.ACTIVE);
  }

  @Test
  void anM2paLinkOfATakeoverWaitsOnlyBrieflyForALinkTestAndTra() {
    FakeNode node = member(FakeNode.m2pa(Fixtures.THEM, 0));
    M2paPeer peer = new M2paPeer(node, 0).aligned();
    String sltm = peer.heard().get(0);
    peer.sends(1, 0, "21" + sltm.substring(sltm.indexOf(':') + 3));

    node.advance(ofMillis(190));
    assertThat(node.user.events()).isEmpty();
    node.advance(ofMillis(10));
    assertThat(node.user.events()).containsExactly("resume 200");
  }

  @Test
  void losingOneOfSeveralRoutingContextsToAnotherProcessIsAnOverride() {
    FakeNode node =
        member(asp("a").routingContexts(List.of(RoutingContext.of(1), RoutingContext.of(2))));
    FakeWire sg = activate(node, 0).says(in(ALTERNATE_ACTIVE, 2));
    node.advance(ofSeconds(5));
    sg.hears();
    assertThat(tenure.overriddenOn).containsExactly("a");

    node.network.claim().reclaim();
    sg.hears(in(OVERRIDE, 2));
  }

  @Test
  void theSuccessorOfALinkIsNotTakenForAnotherProcess() {
    FakeNode node = member(asp("a"));
    FakeWire former = activate(node, 0);
    node.advance(ofSeconds(5));
    node.reload(Fixtures.reaching(Fixtures.THEM), asp("b"));

    FakeWire next = node.connect(0).says(ASPUP_ACK);
    former.says(beatAck(2)).says(ALTERNATE_ACTIVE);
    next.hears(ASPUP, OVERRIDE).says(ASPAC_ACK);

    assertThat(tenure.overriddenOn).isEmpty();
  }

  private FakeNode member(LinkSettings.Builder... links) {
    FakeNode node = new FakeNode(links);
    node.network.claim().share(tenure, node.clock);
    return node;
  }
}
