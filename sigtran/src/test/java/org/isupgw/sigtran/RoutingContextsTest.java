package org.isupgw.sigtran;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.sigtran.FakeNode.asp;
import static org.isupgw.sigtran.FakeNode.ipsp;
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
import static org.isupgw.sigtran.M3uaOctets.ASPIA;
import static org.isupgw.sigtran.M3uaOctets.ASPIA_ACK;
import static org.isupgw.sigtran.M3uaOctets.ASPUP;
import static org.isupgw.sigtran.M3uaOctets.ASPUP_ACK;
import static org.isupgw.sigtran.M3uaOctets.AS_ACTIVE;
import static org.isupgw.sigtran.M3uaOctets.AS_INACTIVE;
import static org.isupgw.sigtran.M3uaOctets.AS_PENDING;
import static org.isupgw.sigtran.M3uaOctets.DATA;
import static org.isupgw.sigtran.M3uaOctets.activate;
import static org.isupgw.sigtran.M3uaOctets.aspActive;
import static org.isupgw.sigtran.M3uaOctets.data;
import static org.isupgw.sigtran.M3uaOctets.in;
import static org.isupgw.sigtran.M3uaOctets.invalidContext;
import static org.isupgw.sigtran.M3uaOctets.under;

import java.time.Duration;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Several application servers on one association, and one for each direction. */
class RoutingContextsTest {
  private static final List<RoutingContext> TWO = List.of(context(1, THEM), context(2, FAR));
  private static final String TO_200 = data(100, 200, NATIONAL);
  private static final String TO_201 = data(100, 201, NATIONAL);

  @Test
  void eachContextCarriesItsDestinationsFromItsOwnAcknowledgement() {
    FakeNode node = new FakeNode(asp("a").routingContexts(TWO));
    FakeWire sg = node.connect(0).says(ASPUP_ACK).hears(ASPUP, in(ASPAC, 1, 2));

    sg.says(in(ASPAC_ACK, 2));
    assertThat(node.user.events()).containsExactly("resume 201");
    sg.says(in(ASPAC_ACK, 1));
    sendToBoth(node);
    sg.hears(under(1, TO_200), under(2, TO_201));
  }

  @Test
  void aRequestThatIsRefusedAsAWholeIsRepeatedForEachContext() {
    FakeNode node = new FakeNode(asp("a").routingContexts(TWO).heartbeat(Duration.ZERO));
    FakeWire sg = node.connect(0).says(ASPUP_ACK).says(invalidContext(1, 2));
    sg.take();
    node.advance(ofSeconds(2));
    sg.hears(in(ASPAC, 1), in(ASPAC, 2)).says(in(ASPAC_ACK, 1)).says(invalidContext(2));

    assertThat(sg.session.detail())
        .isEqualTo(
            "ASP active; routing context 2 is waiting for the peer to acknowledge ASP Active; it answered \"invalid routing context\"");
    node.advance(ofSeconds(60));
    assertThat(sg.closed).as("silence about one context").isNull();
    assertThat(node.user.events()).containsExactly("resume 200");
  }

  @Test
  void aNoticeOrAnUnaskedAcknowledgementTakesOnlyWhatItNames() {
    FakeNode node = new FakeNode(asp("a").routingContexts(TWO));
    FakeWire sg = activate(node, 0);
    node.user.events();

    sg.says(in(ALTERNATE_ACTIVE, 1)).says(in(AS_PENDING, 2)).hears();
    sg.says(in(ASPIA_ACK, 2));
    node.advance(ofSeconds(2));
    sg.hears(in(ASPAC, 2)).says(ASPAC_ACK);
    assertThat(node.user.events()).containsExactly("pause 200", "pause 201", "resume 201");

    sg.says(in(AS_PENDING, 1)).hears(in(ASPAC, 1));
  }

  @Test
  void ofContextsThatServeAlikeTheOneThatThePeerUsesIsTaken() {
    FakeNode node =
        new FakeNode(asp("a").routingContexts(List.of(RoutingContext.of(1), RoutingContext.of(2))));
    FakeWire sg = activate(node, 0).says(under(2, data(201, 100, NATIONAL)));
    sendToBoth(node);
    sg.hears(under(1, TO_200), under(2, TO_201));

    sg.says(in(ASPIA_ACK, 2)).says(under(3, DATA)).hears(invalidContext(3));
    sendToBoth(node);
    sg.hears(under(1, TO_200), under(1, TO_201));
  }

  @Test
  void aListenerGrantsEachContextByItself() {
    FakeNode node = new FakeNode(ipsp().routingContexts(TWO));
    FakeWire asp = node.connect(0).says(ASPUP).hears(ASPUP_ACK, in(AS_INACTIVE, 1, 2));

    asp.says(in(ASPAC, 2, 9)).hears(in(ASPAC_ACK, 2), invalidContext(9), in(AS_ACTIVE, 2));
    assertThat(asp.session.detail()).endsWith("the peer is not active in routing context 1");
    asp.says(ASPAC).hears(ASPAC_ACK, in(AS_ACTIVE, 1));
    asp.says(in(ASPIA, 2)).hears(in(ASPIA_ACK, 2), in(AS_INACTIVE, 2));
    asp.says(in(ASPIA, 9)).hears(invalidContext(9));

    assertThat(node.user.events()).containsExactly("resume 201", "resume 200", "pause 201");
  }

  @Test
  void anAspOverridesAnotherOnlyInItsOwnContexts() {
    FakeNode node = new FakeNode(ipsp().routingContexts(TWO));
    FakeWire older = node.connect(0).says(ASPUP).says(in(aspActive(1), 1, 2));
    older.take();
    FakeWire newer = node.connect(0).says(ASPUP).says(in(aspActive(1), 2));
    newer.take();
    sendToBoth(node);

    older.hears(in(ALTERNATE_ACTIVE, 2), under(1, TO_200));
    newer.hears(under(2, TO_201)).session.stop();
    older.hears(in(AS_INACTIVE, 2));
  }

  /** The figure of RFC 4666 5.6.2, in which we are A. */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void inADoubleExchangeDataCarriesTheContextOfItsReceiver(boolean peersIsConfigured) {
    OptionalLong peers = peersIsConfigured ? OptionalLong.of(11) : OptionalLong.empty();
    FakeNode node =
        new FakeNode(
            asp("a").routingContexts(List.of(new RoutingContext(1, peers, Set.of(), Set.of()))));
    FakeWire ipsp = node.connect(0).says(ASPUP).says(ASPUP_ACK).says(in(ASPAC_ACK, 1));
    ipsp.hears(ASPUP, ASPUP_ACK, in(ASPAC, 1)).says(under(1, DATA));
    assertThat(node.transfer(rlc(HOME, THEM))).isFalse();
    assertThat(ipsp.session.detail()).isEqualTo("waiting for the peer's ASP Active");

    ipsp.says(in(ASPAC, 11)).hears(in(ASPAC_ACK, 11));
    node.transfer(rlc(HOME, THEM));
    ipsp.hears(under(11, TO_200)).says(in(ASPIA, 11)).hears(in(ASPIA_ACK, 11));

    ipsp.says(under(1, DATA)).hears();
    assertThat(node.transfer(rlc(HOME, THEM))).isFalse();
    assertThat(node.user.messages).hasSize(2);
  }

  @Test
  void aConfiguredContextOfThePeerIsTheOnlyOneThatItMayActivate() {
    RoutingContext pair = new RoutingContext(1, OptionalLong.of(11), Set.of(), Set.of());
    FakeNode node = new FakeNode(ipsp().doubleExchange(true).routingContexts(List.of(pair)));
    FakeWire ipsp = node.connect(0).says(ASPUP).hears(ASPUP, ASPUP_ACK, in(AS_INACTIVE, 11));

    ipsp.says(in(ASPAC, 12)).hears(invalidContext(12));
    ipsp.says(in(ASPAC, 11)).hears(in(ASPAC_ACK, 11), in(AS_ACTIVE, 11));
    ipsp.says(ASPUP_ACK).hears(in(ASPAC, 1));
  }

  @Test
  void aPeerThatOnlySaysThatItIsUpIsWaitedForBriefly() {
    FakeNode node = new FakeNode(asp("a").routingContext(1));
    node.connect(0).says(ASPUP).says(ASPUP_ACK).says(ASPAC_ACK);
    node.advance(LocalAsp.T_ACK);

    assertThat(node.user.events()).containsExactlyInAnyOrder("resume 200", "resume 201");
  }

  @Test
  void whatWentBeforeAnUnexpectedRequestOfThePeerIsInDoubt() {
    FakeNode node = new FakeNode(reaching(THEM), asp("a").routingContext(1));
    FakeWire ipsp = activate(node, 0).says(in(ASPAC, 11)).hears(in(ASPAC_ACK, 11));
    node.transfer(rlc(HOME, THEM));

    ipsp.hears(under(11, TO_200));
    assertThat(node.user.rerouted.remove()).hasSize(16);
  }

  private static void sendToBoth(FakeNode node) {
    node.transfer(rlc(HOME, THEM));
    node.transfer(rlc(HOME, FAR));
  }
}
