package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.lab.exchange.Messages.iam;

import java.time.Duration;
import java.util.Arrays;
import java.util.function.Predicate;
import org.isupgw.inap.ops.BcsmEvent;
import org.isupgw.inap.ops.Connect;
import org.isupgw.inap.ops.DetectionPoint;
import org.isupgw.inap.ops.InitialDP;
import org.isupgw.inap.ops.RequestReportBCSMEvent;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.NatureOfAddress;
import org.isupgw.isup.PartyNumber;
import org.isupgw.lab.scp.TestScp;
import org.isupgw.sigtran.Msu;
import org.isupgw.sigtran.Spc;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** Flows with a scripted SCP at point code 300. No dialogue may be left at either end. */
abstract class InFlowTest extends FlowTest {
  static final Spc SCP = new Spc(300);
  static final String FREEPHONE = "+498001234";
  static final IsupMessage FREEPHONE_IAM = iam("8001234", "40555100");

  final TestScp scp =
      new TestScp(
          SCP,
          new Spc(100),
          clock,
          msu -> core.isup().at(HOME).transfer(msu),
          () -> clock.advance(Duration.ZERO));

  /** The keys of {@code in} after {@code scps}, indented by two. */
  String in() {
    return """
      triggers:
        - {prefix: "+49800", serviceKey: 10, scp: scp1}
    """;
  }

  /** The configuration without {@code in}. */
  String withoutIn() {
    return CONFIG;
  }

  @Override
  String config() {
    return withoutIn()
        + "in:\n  scps: [{name: scp1, pointCode: 300, ssn: 241, routesOf: core}]\n"
        + in();
  }

  @Override
  Predicate<Msu> mtp(FakeExchange to) {
    return msu -> msu.dpc().equals(SCP) ? scp.take(msu) : to.take(msu);
  }

  @BeforeEach
  void reachScp() {
    core.isup().at(HOME).resume(SCP);
  }

  @AfterEach
  void noDialogueIsLeft() {
    scp.expectsNothing();
    assertThat(ssp().scps().orElseThrow().dialogues()).as("our dialogues").isZero();
    assertThat(scp.dialogues()).as("the SCP's dialogues").isZero();
    assertThat(core.calls().isIdle()).isTrue();
  }

  InitialDP exchangeDialsFreephone() {
    exchange.sends(FREEPHONE_IAM);
    return scp.expects(InitialDP.class);
  }

  InitialDP phoneDialsFreephone() {
    phone.invites(FREEPHONE);
    return scp.expects(InitialDP.class);
  }

  static PartyNumber national(String digits) {
    return PartyNumber.of(NatureOfAddress.NATIONAL, digits);
  }

  static Connect connect(String digits) {
    return Connect.to(national(digits));
  }

  static RequestReportBCSMEvent interrupting(DetectionPoint... points) {
    return new RequestReportBCSMEvent(Arrays.stream(points).map(BcsmEvent::interrupted).toList());
  }

  static RequestReportBCSMEvent notifying(DetectionPoint... points) {
    return new RequestReportBCSMEvent(Arrays.stream(points).map(BcsmEvent::notified).toList());
  }

  static String called(IsupMessage iam) {
    return iam.get(CALLED_NUMBER).orElseThrow().signals();
  }
}
