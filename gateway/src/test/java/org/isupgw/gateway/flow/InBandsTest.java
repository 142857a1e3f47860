package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.gateway.flow.BandedFlowTest.CHG_33;
import static org.isupgw.gateway.flow.IntermediateFlowTest.octets;
import static org.isupgw.inap.ops.DetectionPoint.O_BUSY;
import static org.isupgw.inap.ops.DetectionPoint.O_DISCONNECT;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.anm;

import org.isupgw.inap.ops.BcsmEvent;
import org.isupgw.inap.ops.LegId;
import org.isupgw.inap.ops.RequestReportBCSMEvent;
import org.isupgw.inap.ops.SendChargingInformation;
import org.junit.jupiter.api.Test;

/** Charge bands (163 TR 75.98 2.1.9) in a call whose caller outlasts a callee (ETR 164 9.4). */
class InBandsTest extends InFlowTest {
  private static final RequestReportBCSMEvent CALLEE_LEAVES =
      RequestReportBCSMEvent.of(BcsmEvent.interrupted(O_DISCONNECT).withLeg(LegId.CALLED));
  private static final String ZONED = "40111";

  @Override
  String withoutIn() {
    return CONFIG.replace("etsi-v2", "de-t-isup\n    services: {charging: {zoned: [\"+4940\"]}}")
        + """
        charging:
          currency: EUR
          bands: [{prefix: "+4940", band: 12}]
          tariffs:
            - {band: 12, perMinute: 6}
            - {band: 33, perMinute: 0.60, setup: 1}
        """;
  }

  /** It has band 33, and talks for 3 s. The SCP then takes 2 s for its next instruction. */
  private void firstCalleeTalksAndLeaves() {
    exchange.expects(IAM);
    exchange.sends(octets(CHG_33));
    answersAfterRinging();
    phone.expects(183);
    phone.expects(180);
    phone.expects(200);
    phone.acks();
    advance(3);
    exchange.releases(NORMAL_CLEARING);
    scp.expectsReport(O_DISCONNECT);
    advance(2);
  }

  private void firstCall() {
    phoneDialsFreephone();
    scp.continues(CALLEE_LEAVES, connect("30111"));
    firstCalleeTalksAndLeaves();
  }

  private void answersAfterRinging() {
    exchange.sends(acm());
    advance(7);
    exchange.sends(anm());
  }

  private String chargeAfterTalking(int seconds) {
    answersAfterRinging();
    advance(seconds);
    exchange.releases(NORMAL_CLEARING);
    phone.drain();
    return record().details().get("charge");
  }

  @Test
  void eachCalleesBandRunsFromItsOwnAnswerToItsRelease() {
    firstCall();
    scp.ends(connect("30222"));
    exchange.expects(IAM);
    exchange.sends(octets(CHG_33));
    assertThat(chargeAfterTalking(4)).isEqualTo("2.07");
  }

  @Test
  void aCalleeWithoutABandDoesNotInheritTheLast() {
    firstCall();
    scp.ends(connect("30222"));
    exchange.expects(IAM);
    assertThat(chargeAfterTalking(4)).isEqualTo("1.03");
  }

  @Test
  void ourOwnZoneIsChargedOnlyForACalleeWhoAnswers() {
    firstCall();
    scp.continues(interrupting(O_BUSY), connect(ZONED));
    exchange.expects(IAM);
    advance(5);
    exchange.releases(USER_BUSY);
    scp.expectsReport(O_BUSY);
    scp.ends(connect(ZONED));
    exchange.expects(IAM);
    assertThat(chargeAfterTalking(4)).isEqualTo("1.43");
  }

  @Test
  void theScpsBandIsForTheWholeCall() {
    phoneDialsFreephone();
    scp.continues(SendChargingInformation.ofBand(12), CALLEE_LEAVES, connect("30111"));
    firstCalleeTalksAndLeaves();
    scp.ends(connect("30222"));
    exchange.expects(IAM);
    exchange.sends(octets(CHG_33));
    assertThat(chargeAfterTalking(4)).isEqualTo("1.6");
  }
}
