package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.inap.ops.DetectionPoint.O_DISCONNECT;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.lab.exchange.Messages.iam;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.isupgw.inap.ops.ActivityTest;
import org.isupgw.inap.ops.BcsmEvent;
import org.isupgw.inap.ops.Connect;
import org.isupgw.inap.ops.InitialDP;
import org.isupgw.inap.ops.LegId;
import org.isupgw.inap.ops.RequestReportBCSMEvent;
import org.isupgw.inap.sccp.SccpAddress;
import org.isupgw.inap.sccp.Unitdata;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.NatureOfAddress;
import org.isupgw.isup.Octets;
import org.isupgw.isup.PartyNumber;
import org.isupgw.lab.scp.TestScp;
import org.isupgw.runtime.Drains;
import org.isupgw.sigtran.Msu;
import org.isupgw.sigtran.SignallingPoint;
import org.isupgw.sigtran.Spc;
import org.isupgw.ssp.net.Scps;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Reloads of the {@code in} section while a dialogue is open, and SCPs in two networks. */
class ScpReloadFlowTest extends InFlowTest {
  private static final SignallingPoint ABROAD = new SignallingPoint(new Spc(4100), 0);
  private static final String NETWORK =
      "networks: [{name: abroad, pointCode: 4100, networkIndicator: international}]\n";

  private final List<Msu> sent = new ArrayList<>();
  private final TestScp foreign =
      new TestScp(
          SCP,
          ABROAD.pointCode(),
          clock,
          msu -> core.isup().at(ABROAD).transfer(msu),
          () -> clock.advance(Duration.ZERO));

  @Override
  Predicate<Msu> mtp(FakeExchange to) {
    return msu -> {
      if (msu.serviceIndicator() == Msu.ISUP) {
        return to.take(msu);
      }
      sent.add(msu);
      return (msu.opc().equals(ABROAD.pointCode()) ? foreign : scp).take(msu);
    };
  }

  @AfterEach
  void nothingDrains() {
    advance(1);
    foreign.expectsNothing();
    assertThat(core.drains().status()).isEmpty();
  }

  @Test
  void withoutTheSectionADialogueGoesOnToItsEndAndNoneBegins() {
    monitoredCall(scp);
    reload(withoutIn());
    assertThat(core.drains().status()).containsExactly(new Drains.Status("SCP", "scp1", 1));
    assertThat(core.isup().users(HOME, SCP)).isOne();
    assertThat(ssp().scps().orElseThrow().statuses()).isEmpty();

    exchange.on(2).sends(FREEPHONE_IAM);
    assertThat(phone.expects("INVITE").header("To")).contains(FREEPHONE);
    phone.refuses(486);
    exchange.expectsRelease(CauseValue.USER_BUSY);

    hangUp(scp);
    advance(1);
    assertThat(core.isup().users(HOME, SCP)).isZero();
    assertThat(core.isup().at(HOME).serves(Scps.SCCP)).isFalse();
    assertThat(ssp().scps().orElseThrow().counters()).containsEntry("tcap.begun", 1L);
  }

  @Test
  void aRemovedScpBeginsNoDialogueUntilItIsTakenBack() {
    monitoredCall(scp);
    var monitoring = scp.dialogue();
    reload(withoutIn());
    scp.begins(new ActivityTest());
    scp.expectsAbort();

    reload(config());
    assertThat(core.drains().status()).isEmpty();
    assertThat(monitoring.isOpen()).isTrue();
    hangUp(scp);
  }

  @Test
  void aSectionThatIsAddedUsesARouteThatIsUpAlready() {
    kill();
    restart(withoutIn());
    core.isup().at(HOME).resume(SCP);
    reload(config());
    monitoredCall(scp);
    hangUp(scp);
  }

  @Test
  void aDialogueKeepsOurFormerSubsystemNumber() throws Exception {
    monitoredCall(scp);
    reload(config() + "  ssn: 12\n");
    scp.continues(new ActivityTest()).expectsResult();
    hangUp(scp);
    assertThat(lastCallingAddress().ssn()).isEqualTo(241);

    monitoredCall(scp);
    assertThat(lastCallingAddress().ssn()).isEqualTo(12);
    hangUp(scp);
  }

  @Test
  void anScpMovesToANetworkInWhichAnotherNodeHasItsPointCode() throws Exception {
    monitoredCall(scp);
    reload(abroad());
    assertThat(ssp().scps().orElseThrow().statuses().get(0).fault()).isPresent();
    core.isup().at(ABROAD).resume(SCP);
    hangUp(scp);

    monitoredCall(foreign);
    assertThat(sent.get(sent.size() - 1).networkIndicator()).isZero();
    assertThat(lastCallingAddress().pointCode().value()).isEqualTo(4100);
    hangUp(foreign);
  }

  @Test
  void theDialogueOfASavedCallIsAbortedInItsNetwork() {
    reload(abroad());
    core.isup().at(ABROAD).resume(SCP);
    monitoredCall(foreign);
    advance(10);
    kill();
    restart(abroad());
    core.isup().at(ABROAD).resume(SCP);
    advance(1);
    foreign.expectsAbort();
    exchange.drain();
    backup.accepts("OPTIONS");
    exchange.on(1).releases(NORMAL_CLEARING);
    backup.accepts("BYE");
  }

  private String abroad() {
    return NETWORK + config().replace("pointCode: 300", "network: abroad, pointCode: 300");
  }

  private void monitoredCall(TestScp by) {
    exchange.on(1).sends(iam("8001234", "40555100"));
    by.expects(InitialDP.class);
    BcsmEvent callerLeaves = BcsmEvent.notified(O_DISCONNECT).withLeg(LegId.CALLING);
    by.continues(
        new RequestReportBCSMEvent(List.of(callerLeaves)),
        Connect.to(PartyNumber.of(NatureOfAddress.INTERNATIONAL, "3612345678")));
    backup.expects("INVITE");
    backup.replies(180);
    backup.answers();
    assertThat(exchange.drain()).startsWith(ACM).endsWith(ANM);
  }

  private void hangUp(TestScp by) {
    exchange.on(1).releases(NORMAL_CLEARING);
    backup.accepts("BYE");
    by.expectsReport(O_DISCONNECT);
    by.expectsEnd();
  }

  private SccpAddress lastCallingAddress() throws Exception {
    return Unitdata.decode(Octets.copyOf(sent.get(sent.size() - 1).data())).calling();
  }

  private void reload(String yaml) {
    reconfigure(Operator.load(yaml));
    advance(0);
  }
}
