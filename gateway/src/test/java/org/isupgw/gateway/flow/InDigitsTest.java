package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.inap.ops.DetectionPoint.COLLECTED_INFO;
import static org.isupgw.isup.CauseValue.INVALID_NUMBER_FORMAT;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.SAM;
import static org.isupgw.isup.Parameters.SUBSEQUENT_NUMBER;
import static org.isupgw.lab.exchange.Messages.iam;

import org.isupgw.inap.ops.BcsmEvent;
import org.isupgw.inap.ops.CollectInformation;
import org.isupgw.inap.ops.InitialDP;
import org.isupgw.inap.ops.RequestReportBCSMEvent;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.PartyNumber;
import org.junit.jupiter.api.Test;

/** Triggers and overlap; ETR 164, 9.2. */
class InDigitsTest extends InFlowTest {
  @Override
  String withoutIn() {
    return TrunkFlowTest.withKeys("etsi-v2", "overlap: {minDigits: 3}");
  }

  @Override
  String in() {
    return """
      triggers:
        - {prefix: "+49800", serviceKey: 10, scp: scp1, digits: 5, detectionPoint: 2}
        - {prefix: "+4990012", serviceKey: 11, scp: scp1}
    """;
  }

  @Test
  void digitsAreCollectedTwice() {
    begin();
    collect(2);
    dial("1");
    scp.expectsNothing();
    dial("2");
    assertThat(scp.expectsReport(COLLECTED_INFO).calledNumber().digits()).isEqualTo("80012");
    dial("3");
    collect(1);
    assertThat(scp.expectsReport(COLLECTED_INFO).calledNumber().digits()).isEqualTo("800123");
    scp.ends(connect("30111"));
    exchange.expects(ACM);
    dial("4");
    isBusy("+4930111");
    assertThat(record().called()).isEqualTo("+49800123");
  }

  @Test
  void tooFewDigitsAtT10GetCause28() {
    begin();
    collect(2);
    dial("1");
    advance(5);
    exchange.expectsRelease(INVALID_NUMBER_FORMAT);
    scp.expectsEnd();
  }

  @Test
  void aSipCallerIsToldToDialMore() {
    phoneDialsFreephone();
    collect(1);
    phone.expectsFailure(484);
    scp.expectsEnd();
  }

  @Test
  void theCallerMayLeaveWhileDigitsAreCollected() {
    begin();
    collect(2);
    exchange.releases(NORMAL_CLEARING);
    scp.expectsEnd();
  }

  @Test
  void cutAndPasteWaitsForTheLastDigit() {
    begin();
    scp.ends(connect("30").withCutAndPaste(3));
    dial("12");
    phone.expectsNothing();
    dial("3F");
    isBusy("+4930123");
  }

  @Test
  void aTriggerWithoutDigitsWaitsForT10WhoseAcmIsTheEarlyOne() {
    exchange.sends(iam("900", "40555100"));
    dial("123");
    advance(4);
    scp.expectsNothing();
    advance(1);
    assertThat(scp.expects(InitialDP.class).calledNumber().digits()).isEqualTo("900123");
    exchange.expects(ACM);
    scp.ends(connect("30111"));
    isBusy("+4930111");
  }

  private void begin() {
    exchange.sends(iam("800", "40555100"));
    assertThat(scp.expects(InitialDP.class).detectionPoint()).isEqualTo(COLLECTED_INFO);
  }

  private void collect(int digits) {
    scp.continues(
        RequestReportBCSMEvent.of(BcsmEvent.interrupted(COLLECTED_INFO).withNumberOfDigits(digits)),
        new CollectInformation());
  }

  private void dial(String signals) {
    exchange.sends(IsupMessage.of(SAM).with(SUBSEQUENT_NUMBER, PartyNumber.subsequent(signals)));
  }

  private void isBusy(String number) {
    assertThat(phone.expects("INVITE").requestUri()).startsWith("sip:" + number + "@");
    phone.refuses(486);
    exchange.expectsRelease(USER_BUSY);
  }
}
