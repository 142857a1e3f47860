package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.CauseValue.NO_CIRCUIT_AVAILABLE;
import static org.isupgw.isup.CauseValue.NO_ROUTE_TO_DESTINATION;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.BLA;
import static org.isupgw.isup.MessageType.BLO;
import static org.isupgw.isup.MessageType.CGB;
import static org.isupgw.isup.MessageType.GRA;
import static org.isupgw.isup.MessageType.GRS;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.MessageType.RSC;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.RANGE_AND_STATUS;
import static org.isupgw.lab.exchange.Messages.iam;
import static org.isupgw.lab.exchange.Messages.rlc;

import java.lang.ref.WeakReference;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.isupgw.config.Config;
import org.isupgw.config.ConfigException;
import org.isupgw.config.ConfigLoader;
import org.isupgw.console.reload.Revision;
import org.isupgw.isup.Cic;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.RangeAndStatus;
import org.isupgw.lab.Inbox;
import org.isupgw.lab.phone.SipMessage;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Reloads with calls up. Each edit builds on those before it. */
class ReloadFlowTest extends FlowTest {
  private static final String CORE = "5080\", trusted: true";

  private String yaml = CONFIG;
  private Revision running;

  @BeforeEach
  void remember() throws ConfigException {
    running = Revision.first(ConfigLoader.load(yaml, Path.of(".")));
  }

  @Test
  void aCallKeepsItsPeerWhileNewOnesGoToTheNewAddress() throws ConfigException {
    FakePhone moved = network.phone("udp", "127.0.0.9", 5080);
    answered(1, phone);
    reload("127.0.0.2:5080", "127.0.0.9:5080");

    answered(2, moved);
    hangUp(1, phone);
    hangUp(2, moved);
    phone.sends(phone.newInvite("+4930123456")).expects(403);
  }

  @Test
  void aCallIsReroutedAsItWasPlannedEvenToARemovedPeer() throws ConfigException {
    exchange.sends(iam("89123456", "40555100"));
    phone.expects("INVITE");
    reload("backup", "spare", "127.0.0.3", "127.0.0.4");

    phone.refuses(503);
    backup.expects("INVITE");
    backup.refuses(486);
    exchange.expectsRelease(USER_BUSY);
    assertThat(record().peer()).isEqualTo("backup");
  }

  @Test
  void aRemovedPeerCanStillCancel() throws ConfigException {
    backup.invites("+4930123456");
    exchange.expects(IAM);
    reload("backup", "spare", "127.0.0.3", "127.0.0.4");

    FakePhone stranger = network.phone("udp", "127.0.0.66", 5080);
    stranger.sends(backup.sameTransaction("CANCEL")).expects(403);
    backup.cancels();
    exchange.expects(REL);
    exchange.sends(rlc());
    backup.sends(backup.newInvite("+4930123456")).expects(403);
  }

  @Test
  void aNewLimitCountsTheCallsThatAreUp() throws ConfigException {
    answered(1, phone);
    reload(CORE, CORE + ", limits: {calls: 1}");
    exchange.on(2).sends(iam("30123456", "40555100")).expectsRelease(NO_CIRCUIT_AVAILABLE);
    reload("calls: 1", "callsOut: 1");
    exchange.on(2).sends(iam("30123456", "40555100")).expectsRelease(NO_CIRCUIT_AVAILABLE);

    hangUp(1, phone);
    answered(2, phone);
    hangUp(2, phone);
  }

  @Test
  void probesBeginAndEnd() throws ConfigException {
    core.sip().start((name, answer) -> {});
    reload(CORE, CORE + ", probe: 10s");
    phone.expects("OPTIONS");
    advance(6);
    phone.drain();

    reload(", probe: 10s", "");
    answered(1, phone);
    hangUp(1, phone);
  }

  @Test
  void routesRewritingAndCausesHoldForTheNextCall() throws ConfigException {
    reload(
        "prefix: \"+49\", to: core",
        "prefix: \"+4940\", to: core",
        "from: core, prefix: \"+49\",",
        "from: core, rewrite: {called: {prefix: '+4930', with: '+4969'}},",
        CORE,
        CORE + ", causes: {toSip: {17: 600}}");

    exchange.sends(iam("30123456", "40555100")).expectsRelease(NO_ROUTE_TO_DESTINATION);
    phone.invites("+4930123456");
    assertThat(exchange.expects(IAM).get(CALLED_NUMBER).orElseThrow().digits())
        .isEqualTo("69123456");
    exchange.releases(USER_BUSY);
    phone.expectsFailure(600);
  }

  @Test
  void addedCircuitsAreResetAndKeepAStoredBlock() throws ConfigException {
    core.isup().blockAsTheyJoin(far -> Set.of(new Cic(5)));
    answered(1, phone);
    reload("cics: 1-2", "cics: 1-5");

    assertThat(exchange.expects(GRS).get(RANGE_AND_STATUS).orElseThrow().range()).isEqualTo(2);
    assertThat(exchange.cic).isEqualTo(new Cic(3));
    exchange.sends(IsupMessage.of(GRA).with(RANGE_AND_STATUS, RangeAndStatus.of(2, at -> false)));
    exchange.expects(BLO);
    exchange.sends(IsupMessage.of(BLA));
    assertThat(circuits())
        .containsExactly(
            "exchange 1 BUSY",
            "exchange 2 IDLE",
            "exchange 3 IDLE",
            "exchange 4 IDLE",
            "exchange 5 BLOCKED");
    hangUp(1, phone);
    answered(4, phone);
    hangUp(4, phone);
  }

  @Test
  void aRemovedCircuitLeavesWhenItsReleaseIsComplete() throws ConfigException {
    answered(1, phone);
    reload("cics: 1-2", "cics: 3");
    acknowledgeReset(3);
    assertThat(circuits()).containsExactly("exchange 1 BUSY", "exchange 3 IDLE");

    phone.hangsUp();
    exchange.expects(REL);
    assertThat(circuits()).containsExactly("exchange 1 BUSY", "exchange 3 IDLE");
    exchange.sends(rlc());
    assertThat(circuits()).containsExactly("exchange 3 IDLE");
  }

  @Test
  void aRemovalCanBeTakenBackWhileTheCallLasts() throws ConfigException {
    answered(1, phone);
    reload("cics: 1-2", "cics: 2");
    reload("cics: 2", "cics: 1-2");
    hangUp(1, phone);
    assertThat(circuits()).containsExactly("exchange 1 IDLE", "exchange 2 IDLE");
  }

  @Test
  void aBusyCircuitMovesToItsNewTrunkGroupAfterItsCall() throws ConfigException {
    answered(1, phone);
    reload("exchange", "berlin");
    acknowledgeReset(2);
    assertThat(circuits()).containsExactly("berlin 2 IDLE", "exchange 1 BUSY");

    hangUp(1, phone);
    assertThat(record().trunkGroup()).isEqualTo("exchange");
    acknowledgeReset(1);
    assertThat(circuits()).containsExactly("berlin 1 IDLE", "berlin 2 IDLE");
  }

  @Test
  void aCircuitThatMovesStaysOutOfServiceWithItsBChannel() throws ConfigException {
    core.isup()
        .circuitsOn("mg1")
        .setChannelsUp(FakeMedia.channels(core.isup(), channel -> channel.timeslot() == 2), false);
    exchange.expects(CGB);
    reload("exchange", "berlin");
    exchange.expects(GRS);
    exchange.sends(IsupMessage.of(GRA).with(RANGE_AND_STATUS, RangeAndStatus.of(1, at -> false)));
    assertThat(circuits()).containsExactly("berlin 1 IDLE", "berlin 2 UNAVAILABLE");

    core.isup()
        .circuitsOn("mg1")
        .setChannelsUp(FakeMedia.channels(core.isup(), channel -> true), true);
    assertThat(circuits()).containsExactly("berlin 1 IDLE", "berlin 2 IDLE");
  }

  @Test
  void anUnacknowledgedBlockIsSentAnewWhenItsFirstCircuitLeaves() throws ConfigException {
    core.isup().trunkGroup("exchange").block(List.of(new Cic(1), new Cic(2)));
    exchange.expects(CGB);
    reload("cics: 1-2", "cics: 2");
    exchange.expects(BLO);
    exchange.sends(IsupMessage.of(BLA));
    assertThat(circuits()).containsExactly("exchange 2 BLOCKED");
  }

  @Test
  void timersAndHuntingChangeWithoutAReset() throws ConfigException {
    reload("timers: {t7: 25s", "hunting: descending\n    timers: {t7: 20s");
    phone.invites("+4930123456");
    exchange.expects(IAM);
    assertThat(exchange.cic).isEqualTo(new Cic(2));
    advance(19);
    exchange.expectsNothing();
    advance(1);
    exchange.expects(REL);
    exchange.sends(rlc());
    phone.expectsFailure(phone.inbox.element().status());
    assertThat(record().reason()).contains("T7");
  }

  @Test
  void aTrunkGroupThatIsRemovedInAPauseLeavesNoTimer() throws ConfigException {
    reload("t9: 90s", "t9: 90s, pause: 5m");
    core.isup().at(HOME).pause(FakeExchange.POINT_CODE);
    reload("exchange", "renamed");
    core.isup().at(HOME).resume(FakeExchange.POINT_CODE);
    exchange.expects(GRS);
    exchange.sends(IsupMessage.of(GRA).with(RANGE_AND_STATUS, RangeAndStatus.of(1, at -> false)));
  }

  @Test
  void longCallsDoNotKeepTheTablesThatRoutedThem() throws ConfigException {
    reload("\"+36\"", "\"+43\"");
    WeakReference<Config> former = new WeakReference<>(running.config());
    answered(1, phone);
    backup.invites("+4930123456");
    exchange.expects(IAM);
    exchange.sends(IsupMessage.of(ANM));
    backup.expects(200);
    backup.acks();
    reload("\"+43\"", "\"+41\"");

    await()
        .atMost(Inbox.PATIENCE)
        .until(
            () -> {
              System.gc();
              return former.get() == null;
            });
    hangUp(1, phone);
    exchange.on(2).releases(NORMAL_CLEARING);
    backup.accepts("BYE");
  }

  private void reload(String... edits) throws ConfigException {
    for (int i = 0; i < edits.length; i += 2) {
      assertThat(yaml).contains(edits[i]);
      yaml = yaml.replace(edits[i], edits[i + 1]);
    }
    running = running.next(ConfigLoader.load(yaml, Path.of(".")));
    reconfigure(running.config());
    advance(0);
  }

  private void answered(int cic, FakePhone callee) {
    exchange.on(cic).sends(iam("30123456", "40555100"));
    callee.expects("INVITE");
    callee.replies(180);
    exchange.expects(ACM);
    callee.answers();
    exchange.expects(ANM);
  }

  private void hangUp(int cic, FakePhone callee) {
    exchange.on(cic).releases(NORMAL_CLEARING);
    SipMessage bye = callee.accepts("BYE");
    assertThat(bye.callId()).isEqualTo(callee.invite.callId());
  }

  private void acknowledgeReset(int cic) {
    exchange.expects(RSC);
    assertThat(exchange.cic).isEqualTo(new Cic(cic));
    exchange.sends(rlc());
  }

  private List<String> circuits() {
    return core.isup().circuits().stream()
        .map(circuit -> circuit.trunkGroup() + " " + circuit.cic() + " " + circuit.state())
        .toList();
  }
}
