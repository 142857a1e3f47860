package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.inap.ops.DetectionPoint.O_BUSY;
import static org.isupgw.inap.ops.DetectionPoint.O_DISCONNECT;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.CauseValue.NORMAL_UNSPECIFIED;
import static org.isupgw.isup.CauseValue.TEMPORARY_FAILURE;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.CPG;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.MessageType.RLC;
import static org.isupgw.lab.exchange.Messages.anm;
import static org.isupgw.lab.exchange.Messages.iam;
import static org.isupgw.lab.exchange.Messages.rel;
import static org.isupgw.lab.exchange.Messages.rlc;

import java.time.Duration;
import java.util.List;
import java.util.Objects;
import org.isupgw.inap.ber.BerException;
import org.isupgw.inap.dialogue.ApplicationContext;
import org.isupgw.inap.ops.ApplyChargingReport;
import org.isupgw.inap.ops.ApplyChargingReport.SinceSwitch;
import org.isupgw.inap.ops.Cancel;
import org.isupgw.inap.ops.ConnectToResource;
import org.isupgw.inap.ops.Continue;
import org.isupgw.inap.ops.DisconnectForwardConnection;
import org.isupgw.inap.ops.InapCodec;
import org.isupgw.inap.ops.InapError;
import org.isupgw.inap.ops.InformationToSend;
import org.isupgw.inap.ops.InitialDP;
import org.isupgw.inap.ops.InitiateCallAttempt;
import org.isupgw.inap.ops.PlayAnnouncement;
import org.isupgw.inap.ops.ReleaseCall;
import org.isupgw.inap.tcap.Problem;
import org.isupgw.media.Signal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** ETR 164, table 2: ApplyCharging. A prepaid call never runs without a limit. */
class InPrepaidTest extends InChargingFlowTest {
  private static final String UNKNOWN_CODING = "30058003010203";
  private static final PlayAnnouncement ENDLESS =
      PlayAnnouncement.of(new InformationToSend.Tone(1, null));

  @ParameterizedTest
  @CsvSource({
    "phase 2, 300a8008a00680020258a100, 0410a00ea003810101a10480020258820100",
    "phase 3, 30138009a007800202588101ff8101ffa203800102, 0412a010a003810102a104800202588201008300"
  })
  void theCallIsReleasedWhenItsPeriodFromTheAnswerIsUsedUp(String form, String grant, String report)
      throws BerException {
    exchangeDialsFreephone();
    scp.dialogue().sendsRaw(raw(35, grant), raw(CONNECT));
    rings();
    advance(20);
    back(anm(), ANM);
    quietFor(60);
    bothAreReleased(NORMAL_UNSPECIFIED);
    assertThat(InapCodec.argument(scp.expects(ApplyChargingReport.class)))
        .as(form)
        .hasToString(report);
    scp.expectsEnd();
    assertThat(record().durationMs()).isEqualTo(60_000);
    assertThat(record().reason()).isEqualTo("the time that scp1 had granted was used up");
    assertThat(record().details()).containsEntry("grants", "1").containsEntry("grantedMs", "60000");
    assertThat(counters.named("in.cutOff")).hasValue(1);
  }

  @Test
  void aFurtherGrantRunsFromTheEndOfTheLast() {
    answersWith(reportingAfter(60), CONNECT);
    quietFor(60);
    expectsUsed(60, true);
    advance(3);
    scp.continues(releasingAfter(20));
    quietFor(17);
    isCutOffAfter(80);
    assertThat(record().details()).containsEntry("grants", "2").containsEntry("grantedMs", "80000");
  }

  @Test
  void anScpThatIsSilentAfterAReportLosesTheCall() {
    answersWith(reportingAfter(60), CONNECT);
    advance(60);
    expectsUsed(60, true);
    quietFor(10);
    isCutOffAfter(70);
    assertThat(record().reason()).endsWith("and no new period came within 10 s");
  }

  @Test
  void anAbortAfterAReportEndsTheCallAtOnce() {
    answersWith(reportingAfter(60), CONNECT);
    advance(60);
    expectsUsed(60, true);
    scp.aborts();
    bothAreReleased(NORMAL_UNSPECIFIED);
  }

  @Test
  void withoutItsDialogueTheCallHasTheRestOfItsPeriod() {
    answersWith(reportingAfter(60), CONNECT);
    advance(10);
    scp.aborts();
    quietFor(50);
    bothAreReleased(NORMAL_UNSPECIFIED);
  }

  @Test
  void aGrantInAnEndLimitsACallFromSip() {
    phoneDialsFreephone();
    scp.ends(connect("30111"), releasingAfter(40).withWarning(Duration.ofSeconds(30)));
    phone.expects(183);
    exchange.expects(IAM);
    exchange.sends(anm());
    phone.expects(200);
    phone.acks();
    quietFor(40);
    exchange.expectsRelease(NORMAL_UNSPECIFIED);
    phone.accepts("BYE");
  }

  @Test
  void theCallerHearsTheWarningToneForASecond() {
    answersWith(releasingAfter(60).withWarning(Duration.ofSeconds(30)), CONNECT);
    advance(29);
    assertThat(signals()).isEmpty();
    advance(1);
    assertThat(signals()).containsExactly(Signal.Tone.SPECIAL_INFORMATION);
    assertThat(media.open.get(0).signal()).isNotNull();
    advance(1);
    assertThat(signals()).isEmpty();
    advance(29);
    isCutOffAfter(60);
  }

  @Test
  void aTariffSwitchCountsFromTheGrantAndSplitsTheTime() {
    answersWith(reportingAfter(60).withTariffSwitch(Duration.ofSeconds(25)), CONNECT);
    advance(60);
    assertThat(scp.expects(ApplyChargingReport.class).time())
        .isEqualTo(new SinceSwitch(Duration.ofSeconds(40), Duration.ofSeconds(20)));
    scp.continues(reportingAfter(60));
    advance(7);
    callerHangsUp();
    assertThat(scp.expects(ApplyChargingReport.class).time())
        .isEqualTo(new SinceSwitch(Duration.ofSeconds(47), null));
    scp.expectsEnd();
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 100})
  void aSwitchBeforeTheAnswerOrAfterTheEndIsNone(int seconds) {
    answersWith(releasingAfter(60).withTariffSwitch(Duration.ofSeconds(seconds)), CONNECT);
    advance(60);
    isCutOffAfter(60);
  }

  @ParameterizedTest
  @ValueSource(strings = {"caller", "callee", "scp", "operator"})
  void everyEndIsReportedBeforeItsEventAndTheEnd(String by) {
    answersWith(notifying(O_DISCONNECT), releasingAfter(60), CONNECT);
    advance(12);
    switch (by) {
      case "caller" -> callerHangsUp();
      case "callee" -> {
        callee().sends(rel(NORMAL_CLEARING));
        assertThat(exchange.drain()).containsExactlyInAnyOrder(RLC, REL);
        caller().sends(rlc());
      }
      case "scp" -> {
        scp.continues(new ReleaseCall(null));
        bothAreReleased(NORMAL_UNSPECIFIED);
      }
      default -> {
        core.calls().stop();
        bothAreReleased(TEMPORARY_FAILURE);
      }
    }
    assertThat(expectsUsed(12, false).releasedAtExpiry()).isFalse();
    if (!by.equals("scp")) {
      scp.expectsReport(O_DISCONNECT);
    }
    scp.expectsEnd();
  }

  @Test
  void aCallerWhoLeavesWhileAnInstructionIsDueIsReportedAndNotAborted() {
    exchangeDialsFreephone();
    scp.continues(releasingAfter(60));
    caller().releases(NORMAL_CLEARING);
    expectsUsed(0, false);
    scp.expectsEnd();
  }

  @ParameterizedTest
  @CsvSource({"true, 100", "false, 45"})
  void aNextCalleeHasANewGrantOrElseTheRestOfTheLast(boolean granted, int seconds) {
    answersWith(interrupting(O_DISCONNECT), releasingAfter(60), CONNECT);
    advance(15);
    callee().releases(NORMAL_CLEARING);
    expectsUsed(15, false);
    scp.expectsReport(O_DISCONNECT);
    if (granted) {
      scp.continues(releasingAfter(100));
    }
    scp.continues(CONNECT);
    exchange.expects(IAM);
    advance(4);
    back(anm(), CPG);
    quietFor(seconds);
    isCutOffAfter(seconds);
  }

  @Test
  void aBusyCalleeHasUsedNothing() {
    ringsWith(interrupting(O_BUSY), releasingAfter(60), CONNECT);
    callee().releases(USER_BUSY);
    expectsUsed(0, false);
    scp.expectsReport(O_BUSY);
    scp.continues(new Continue());
    exchange.expectsRelease(USER_BUSY);
    scp.expectsEnd();
  }

  @Test
  void aPeriodLimitsAnAnnouncement() {
    atResourceWith60Seconds();
    quietFor(60);
    exchange.expectsRelease(NORMAL_UNSPECIFIED);
    expectsUsed(60, false);
    scp.expectsEnd();
  }

  @Test
  void theTimeAtAResourceIsReportedAndTheCalleeHasItsOwn() {
    atResourceWith60Seconds();
    advance(8);
    scp.continues(new DisconnectForwardConnection(), releasingAfter(30), CONNECT);
    expectsUsed(8, false);
    exchange.expects(IAM);
    back(anm(), CPG);
    quietFor(30);
    isCutOffAfter(30);
  }

  @Test
  void aGrantBesideTheConnectThatEndsAResourceIsTheCallees() {
    exchangeDialsFreephone();
    scp.continues(ConnectToResource.LOCAL);
    assertThat(exchange.drain()).containsExactly(ACM, ANM);
    scp.continues(releasingAfter(30), CONNECT);
    exchange.expects(IAM);
    advance(6);
    back(anm(), CPG);
    quietFor(30);
    isCutOffAfter(30);
  }

  @ParameterizedTest
  @CsvSource({
    UNKNOWN_CODING + ", UNEXPECTED_DATA_VALUE",
    "30078005a103800164, UNEXPECTED_DATA_VALUE",
    "30078005a003800100, PARAMETER_OUT_OF_RANGE",
    "30038101ff, MISSING_PARAMETER",
    "300c8005a003800164a203800103, UNKNOWN_LEG_ID",
    "30158005a003800164a30c300a0201010a0101a1020500, UNEXPECTED_PARAMETER"
  })
  void aGrantThatIsRefusedStopsTheConnectBeforeItAndTheDefault(String grant, InapError error)
      throws BerException {
    exchangeDialsFreephone();
    scp.dialogue().sendsRaw(raw(CONNECT), raw(35, grant));
    scp.expectsError(error).expectsError(InapError.TASK_REFUSED);
    scp.continues(new Continue());
    quietFor(10);
    exchange.expectsRelease(NORMAL_UNSPECIFIED);
    scp.expectsAbort();
    assertThat(record().reason()).startsWith("scp1 sent an ApplyCharging that was refused: ");
    assertThat(record().details().get("chargingFault")).startsWith("ApplyCharging: ");
  }

  @Test
  void aGrantThatIsRejectedStopsTheConnectUntilAGoodOneComes() throws BerException {
    exchangeDialsFreephone();
    scp.dialogue().sendsRaw(raw(35, "0500"), raw(CONNECT));
    scp.expectsReject(Problem.MISTYPED_ARGUMENT);
    scp.expectsError(InapError.TASK_REFUSED);
    exchange.expectsNothing();
    scp.continues(releasingAfter(5), CONNECT);
    rings();
    back(anm(), ANM);
    quietFor(5);
    isCutOffAfter(5);
  }

  @Test
  void aRefusalInMidCallLeavesTheScpItsGuardTime() throws BerException {
    answersWith(notifying(O_DISCONNECT), CONNECT);
    scp.dialogue().sendsRaw(raw(35, UNKNOWN_CODING));
    scp.expectsError(InapError.UNEXPECTED_DATA_VALUE);
    quietFor(10);
    bothAreReleased(NORMAL_UNSPECIFIED);
    scp.expectsEnd();
  }

  @Test
  void aCallThatTheScpMakesIsNotMadeWithARefusedGrant() throws BerException {
    scp.opens(ApplicationContext.SCP_TO_SSP.oid())
        .sendsRaw(
            raw(new InitiateCallAttempt(List.of(national("30111")), null, null)),
            raw(35, UNKNOWN_CODING),
            raw(new Continue()));
    scp.expectsError(InapError.UNEXPECTED_DATA_VALUE);
    quietFor(10);
    scp.expectsAbort();
  }

  @Test
  void aSecondGrantDoesNotLengthenTheOneThatRuns() {
    answersWith(releasingAfter(60), CONNECT);
    scp.continues(releasingAfter(600)).expectsError(InapError.TASK_REFUSED);
    quietFor(60);
    isCutOffAfter(60);
  }

  @Test
  void cancelTakesBackTheReportsAndNotTheRelease() {
    answersWith(notifying(O_DISCONNECT), releasingAfter(60), CONNECT);
    scp.continues(Cancel.ALL_REQUESTS).expectsEnd();
    quietFor(60);
    bothAreReleased(NORMAL_UNSPECIFIED);
  }

  @Test
  void cancelFreesACallWhosePeriodWasOnlyToBeReported() {
    answersWith(reportingAfter(60), CONNECT);
    scp.continues(Cancel.ALL_REQUESTS).expectsEnd();
    quietFor(600);
    callerHangsUp();
  }

  @Test
  void anEmergencyCallIsReportedAndNeverCutOff() {
    caller().sends(iam("112", "40555100"));
    scp.expects(InitialDP.class);
    scp.continues(releasingAfter(5), CONNECT);
    rings();
    back(anm(), ANM);
    advance(5);
    expectsUsed(5, true);
    quietFor(100);
    callerHangsUp();
    expectsUsed(105, false);
    scp.expectsEnd();
  }

  @Test
  void theLimitAndItsWarningOutliveTwoRestarts() {
    answersWith(reportingAfter(60).withWarning(Duration.ofSeconds(30)), CONNECT);
    advance(10);
    restartAfter(5);
    scp.expectsAbort();
    restartAfter(4);
    advance(9);
    assertThat(signals()).containsExactly(Signal.Tone.SPECIAL_INFORMATION);
    quietFor(30);
    bothAreReleased(NORMAL_UNSPECIFIED);
    assertThat(record().durationMs()).isEqualTo(60_000);
    assertThat(record().reason()).isEqualTo("the time that scp1 had granted was used up");
  }

  @Test
  void aCrashDuringTheWarningLeavesNoToneOn() {
    answersWith(releasingAfter(60).withWarning(Duration.ofSeconds(30)), CONNECT);
    advance(30);
    restartAfter(2);
    scp.expectsAbort();
    assertThat(signals()).isEmpty();
    quietFor(27);
    bothAreReleased(NORMAL_UNSPECIFIED);
  }

  @Test
  void aPeriodThatEndedWhileNoProcessRanEndsTheCallAtTheStart() {
    answersWith(releasingAfter(60), CONNECT);
    restartAfter(90);
    scp.expectsAbort();
    bothAreReleased(NORMAL_UNSPECIFIED);
    assertThat(record().reason()).isEqualTo("the time that scp1 had granted was used up");
  }

  private void atResourceWith60Seconds() {
    exchangeDialsFreephone();
    scp.continues(releasingAfter(60), ConnectToResource.LOCAL, ENDLESS);
    assertThat(exchange.drain()).containsExactly(ACM, ANM);
  }

  /** It takes a second more until the SCP has heard. */
  private void restartAfter(int seconds) {
    kill();
    advance(seconds);
    restart();
    reachScp();
    advance(1);
  }

  private List<Signal> signals() {
    return media.open.stream().map(FakeMedia.Connection::signal).filter(Objects::nonNull).toList();
  }

  private void isCutOffAfter(int seconds) {
    bothAreReleased(NORMAL_UNSPECIFIED);
    expectsUsed(seconds, false);
    scp.expectsEnd();
  }
}
