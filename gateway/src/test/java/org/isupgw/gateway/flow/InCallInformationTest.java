package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.inap.ops.DetectionPoint.O_ABANDON;
import static org.isupgw.inap.ops.DetectionPoint.O_BUSY;
import static org.isupgw.inap.ops.DetectionPoint.O_DISCONNECT;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.CauseValue.NORMAL_UNSPECIFIED;
import static org.isupgw.isup.CauseValue.USER_BUSY;

import java.time.Duration;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import org.isupgw.inap.ber.BerException;
import org.isupgw.inap.ops.CallInformationReport;
import org.isupgw.inap.ops.CallInformationReport.AttemptTime;
import org.isupgw.inap.ops.CallInformationReport.CalledAddress;
import org.isupgw.inap.ops.CallInformationReport.ConnectedTime;
import org.isupgw.inap.ops.CallInformationReport.ReleaseCause;
import org.isupgw.inap.ops.CallInformationReport.StopTime;
import org.isupgw.inap.ops.CallInformationRequest;
import org.isupgw.inap.ops.Continue;
import org.isupgw.inap.ops.InapCodec;
import org.isupgw.inap.ops.InapError;
import org.isupgw.inap.ops.LegId;
import org.isupgw.inap.ops.ReleaseCall;
import org.isupgw.isup.CauseValue;
import org.junit.jupiter.api.Test;

/** ETR 164, table 2: CallInformationRequest. */
class InCallInformationTest extends InChargingFlowTest {
  private static final CallInformationRequest ALL = CallInformationRequest.all(null);

  @Test
  void anAnsweredCallIsReportedAfterItsChargeAndBeforeItsEvent() {
    answersWith(notifying(O_DISCONNECT), ALL, releasingAfter(60), CONNECT);
    advance(12);
    callerHangsUp();
    expectsUsed(12, false);
    assertThat(expectsFacts(5, 17, 12, ON_ISUP, NORMAL_CLEARING).leg()).isNull();
    scp.expectsReport(O_DISCONNECT);
    scp.expectsEnd();
  }

  @Test
  void eachLegIsReportedWhenItEnds() {
    ringsWith(
        interrupting(O_BUSY),
        CallInformationRequest.all(LegId.CALLING),
        CallInformationRequest.all(LegId.CALLED),
        CONNECT);
    advance(4);
    callee().releases(USER_BUSY);
    assertThat(expectsFacts(4, 4, 0, ON_ISUP, USER_BUSY).leg()).isEqualTo(LegId.CALLED);
    scp.expectsReport(O_BUSY);
    advance(2);
    scp.continues(new Continue());
    exchange.expectsRelease(USER_BUSY);
    assertThat(expectsFacts(0, 6, 6, "8001234", USER_BUSY).leg()).isEqualTo(LegId.CALLING);
    scp.expectsEnd();
  }

  @Test
  void anAbandonedCallHasItsAttemptTime() {
    ringsWith(notifying(O_ABANDON), ALL, CONNECT);
    advance(9);
    callerHangsUp();
    expectsFacts(9, 9, 0, ON_ISUP, NORMAL_CLEARING);
    scp.expectsReport(O_ABANDON);
    scp.expectsEnd();
  }

  @Test
  void aCallThatWasNeverRoutedHasTheDialledNumber() {
    exchangeDialsFreephone();
    advance(1);
    scp.continues(ALL, new ReleaseCall(null));
    exchange.expectsRelease(NORMAL_UNSPECIFIED);
    expectsFacts(0, 1, 0, "8001234", NORMAL_UNSPECIFIED);
    scp.expectsEnd();
  }

  @Test
  void theRequestAloneKeepsTheDialogueAndItsOrderAndIdComeBack() throws BerException {
    exchangeDialsFreephone();
    scp.dialogue().sendsRaw(raw(45, "300ca0060a011e0a010081020102"), raw(CONNECT));
    rings();
    advance(3);
    callerHangsUp();
    assertThat(InapCodec.argument(scp.expects(CallInformationReport.class)))
        .hasToString("301ba015300980011ea1049e0282903008800100a10380010381020102");
    scp.expectsEnd();
  }

  @Test
  void anUnknownKindGetsItsErrorAndTheCallGoesOn() throws BerException {
    exchangeDialsFreephone();
    scp.dialogue().sendsRaw(raw(45, "3005a0030a0107"), raw(CONNECT));
    scp.expectsError(InapError.UNKNOWN_REQUESTED_INFO);
    scp.expectsEnd();
    rings();
    callerHangsUp();
  }

  private CallInformationReport expectsFacts(
      int attempt, int stop, int connected, String called, CauseValue cause) {
    CallInformationReport report = scp.expects(CallInformationReport.class);
    List<CallInformationReport.Item> items = report.items();
    assertThat(items)
        .hasSize(5)
        .startsWith(
            new AttemptTime(Duration.ofSeconds(attempt)),
            new StopTime(LocalDateTime.ofInstant(START.plusSeconds(stop), ZoneOffset.UTC)),
            new ConnectedTime(Duration.ofSeconds(connected)));
    assertThat(((CalledAddress) items.get(3)).number().digits()).isEqualTo(called);
    assertThat(((ReleaseCause) items.get(4)).cause().value()).isEqualTo(cause);
    return report;
  }
}
