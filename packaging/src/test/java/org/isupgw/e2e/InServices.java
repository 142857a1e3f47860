package org.isupgw.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.inap.ops.DetectionPoint.COLLECTED_INFO;
import static org.isupgw.inap.ops.DetectionPoint.O_ANSWER;
import static org.isupgw.inap.ops.DetectionPoint.O_BUSY;
import static org.isupgw.isup.CauseValue.CALL_REJECTED;
import static org.isupgw.isup.CauseValue.INVALID_NUMBER_FORMAT;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.CauseValue.NORMAL_UNSPECIFIED;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CORRELATION_ID;
import static org.isupgw.isup.Parameters.SCF_ID;
import static org.isupgw.isup.Parameters.SUBSEQUENT_NUMBER;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.anm;
import static org.isupgw.lab.exchange.Messages.iam;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import org.isupgw.e2e.InCaller.Side;
import org.isupgw.inap.ops.ActivityTest;
import org.isupgw.inap.ops.ApplyCharging;
import org.isupgw.inap.ops.ApplyCharging.AtExpiry;
import org.isupgw.inap.ops.ApplyChargingReport;
import org.isupgw.inap.ops.AssistRequestInstructions;
import org.isupgw.inap.ops.BcsmEvent;
import org.isupgw.inap.ops.CallInformationReport;
import org.isupgw.inap.ops.CallInformationRequest;
import org.isupgw.inap.ops.CollectInformation;
import org.isupgw.inap.ops.CollectedDigits;
import org.isupgw.inap.ops.Connect;
import org.isupgw.inap.ops.ConnectToResource;
import org.isupgw.inap.ops.Continue;
import org.isupgw.inap.ops.DisconnectForwardConnection;
import org.isupgw.inap.ops.EstablishTemporaryConnection;
import org.isupgw.inap.ops.FurnishChargingInformation;
import org.isupgw.inap.ops.GenericDigits;
import org.isupgw.inap.ops.InformationToSend;
import org.isupgw.inap.ops.InitialDP;
import org.isupgw.inap.ops.InitiateCallAttempt;
import org.isupgw.inap.ops.LegId;
import org.isupgw.inap.ops.PlayAnnouncement;
import org.isupgw.inap.ops.PromptAndCollectUserInformation;
import org.isupgw.inap.ops.ReleaseCall;
import org.isupgw.inap.ops.RequestReportBCSMEvent;
import org.isupgw.inap.ops.ResetTimer;
import org.isupgw.inap.ops.SendChargingInformation;
import org.isupgw.inap.ops.SpecializedResourceReport;
import org.isupgw.inap.tcap.Component;
import org.isupgw.inap.tcap.Problem;
import org.isupgw.isup.BackwardCall;
import org.isupgw.isup.Cause;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Location;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.NatureOfAddress;
import org.isupgw.isup.Octets;
import org.isupgw.isup.PartyNumber;
import org.isupgw.lab.Await;
import org.isupgw.lab.exchange.ExchangeCall;
import org.isupgw.lab.scp.TestScp;

/** One IN call, by one of several services. Each checks the signalling, and returns the record. */
final class InServices {
  private static final AtomicInteger SERIAL = new AtomicInteger(1000);
  private static final Octets CORRELATION = GenericDigits.of("4711");
  private static final String ST = "F";
  private static final Octets SCF = Octets.of(0x12, 0x34);

  /** The routes send it to the exchange; for the exchange's own calls, as 71100. */
  private static final String ASSISTING_SSP = "70100";

  /** The last digits of the number, which tell this call's record from the others. */
  final String serial = Integer.toString(SERIAL.incrementAndGet());

  private final Site site;
  private final TestScp scp;
  private final Side side;
  private String dialled;

  InServices(Site site, TestScp scp, Side side) {
    this.site = site;
    this.scp = scp;
    this.side = side;
  }

  static PartyNumber national(String digits) {
    return PartyNumber.of(NatureOfAddress.NATIONAL, digits);
  }

  static Cause cause(CauseValue value) {
    return Cause.of(value, Location.TRANSIT);
  }

  InCaller dials(String prefix) {
    return dials(prefix, ST);
  }

  private InCaller dials(String prefix, String end) {
    site.awaitQuiet();
    dialled = "+49" + prefix + serial;
    return side == Side.ISUP
        ? new InCaller.OnIsup(site, iam(prefix + serial + end, Call.SUBSCRIBER))
        : new InCaller.OnSip(site, dialled);
  }

  JsonNode record() {
    return site.api.record("called", dialled);
  }

  JsonNode reroutesOnBusy() {
    InCaller caller = dialsFreephone();
    scp.continues(RequestReportBCSMEvent.of(BcsmEvent.interrupted(O_BUSY)), connect("30111"));
    caller.calleeIsBusy("30111");
    assertThat(scp.expectsReport(O_BUSY).cause().value()).isEqualTo(USER_BUSY);
    scp.continues(
        new FurnishChargingInformation(Octets.of(0xCA, 0xFE)),
        RequestReportBCSMEvent.of(BcsmEvent.notified(O_ANSWER)),
        connect("30222"));
    caller.calleeAnswers("30222");
    scp.expectsReport(O_ANSWER);
    scp.expectsEnd();
    caller.isAnswered();
    caller.hangsUp();
    return record();
  }

  /** A period, a further one, and the release when that is used up. */
  JsonNode isPrepaid() {
    InCaller caller = dialsFreephone();
    scp.continues(
        SendChargingInformation.of(BackwardCall.Charge.CHARGE),
        CallInformationRequest.all(LegId.CALLED),
        ApplyCharging.of(Duration.ofMillis(200), AtExpiry.REPORT),
        connect("30111"));
    caller.calleeAnswers("30111");
    caller.isAnswered();
    assertThat(scp.expects(ApplyChargingReport.class).active()).isTrue();
    scp.continues(ApplyCharging.of(Duration.ofMillis(300), AtExpiry.RELEASE));
    caller.bothAreReleased(NORMAL_UNSPECIFIED);
    assertThat(scp.expects(ApplyChargingReport.class).time())
        .isEqualTo(new ApplyChargingReport.SinceAnswer(Duration.ofMillis(500)));
    assertThat(scp.expects(CallInformationReport.class).items()).hasSize(5);
    scp.expectsEnd();
    return record();
  }

  JsonNode asksForAPin() {
    InCaller caller = dialsFreephone();
    welcomes(caller);
    scp.continues(
        PromptAndCollectUserInformation.of(
            CollectedDigits.of(2, 6).withEndOfReply("#"), InformationToSend.Inband.of(2)));
    awaitAnnouncement(caller, "enter-pin");
    site.mediaGateway.press(caller.endpoint(), "1234#");
    assertThat(scp.expectsResult().digits().digits()).isEqualTo("1234#");
    return goesOnToACallee(caller);
  }

  JsonNode connectsTemporarily() {
    InCaller caller = dialsFreephone();
    scp.continues(
        new EstablishTemporaryConnection(national(ASSISTING_SSP), CORRELATION, SCF, null));
    ExchangeCall assisting = assistingSspAnswers(caller);
    scp.continues(new DisconnectForwardConnection());
    assisting.expectsRelease(NORMAL_UNSPECIFIED);
    scp.ends(new ReleaseCall(cause(NORMAL_CLEARING)));
    caller.isReleased(NORMAL_CLEARING);
    return record();
  }

  JsonNode handsOff() {
    InCaller caller = dialsFreephone();
    scp.ends(connect(ASSISTING_SSP).withCorrelationId(CORRELATION).withScfId(SCF));
    assistingSspAnswers(caller).releases(NORMAL_CLEARING);
    caller.isReleased(NORMAL_CLEARING);
    return record();
  }

  /** Plain SIP has no correlation id, so there the number serves as one. */
  JsonNode assists() {
    dialled = "+49802" + serial;
    InCaller caller =
        side == Side.SIP
            ? dials("802")
            : new InCaller.OnIsup(
                site, iam("802" + serial + ST, Call.SUBSCRIBER).with(CORRELATION_ID, CORRELATION));
    assertThat(scp.expects(AssistRequestInstructions.class).number().orElseThrow().digits())
        .endsWith(side == Side.SIP ? "802" + serial : "4711");
    welcomes(caller);
    return goesOnToACallee(caller);
  }

  /** A SIP caller has dialled all that there is. */
  JsonNode collectsMoreDigits() {
    InCaller caller = dials("803", "");
    assertThat(scp.expects(InitialDP.class).detectionPoint()).isEqualTo(COLLECTED_INFO);
    scp.continues(
        RequestReportBCSMEvent.of(BcsmEvent.interrupted(COLLECTED_INFO).withNumberOfDigits(2)),
        new CollectInformation());
    if (caller instanceof InCaller.OnIsup isup) {
      isup.call.sends(
          IsupMessage.of(MessageType.SAM)
              .with(SUBSEQUENT_NUMBER, PartyNumber.subsequent("56" + ST)));
      assertThat(scp.expectsReport(COLLECTED_INFO).calledNumber().digits())
          .isEqualTo("803" + serial + "56");
      dialled += "56";
      scp.ends(new Continue());
      caller.calleeAnswers("803" + serial + "56");
      caller.isAnswered();
      caller.hangsUp();
    } else {
      caller.isReleased(INVALID_NUMBER_FORMAT);
      scp.expectsEnd();
    }
    return record();
  }

  /** None of what comes before the ReleaseCall harms the call. */
  JsonNode takesItsTimeAndReleases() {
    InCaller caller = dialsFreephone();
    scp.continues(new ResetTimer(Duration.ofMinutes(5)), new ActivityTest()).expectsResult();
    scp.dialogue().sendsRaw(new Component.Invoke(-1, null, 99, null));
    scp.expectsReject(Problem.UNRECOGNIZED_OPERATION);
    scp.ends(new ReleaseCall(cause(CALL_REJECTED)));
    caller.isReleased(CALL_REJECTED);
    return record();
  }

  /** The callee is on this side. */
  JsonNode makesACall() {
    String number = (side == Side.ISUP ? "70" : "40") + serial;
    dialled = "+49" + number;
    scp.begins(
        InitiateCallAttempt.to(national(number), national(Call.SUBSCRIBER)),
        RequestReportBCSMEvent.of(BcsmEvent.interrupted(O_ANSWER)),
        new Continue());
    Runnable isReleased;
    if (side == Side.ISUP) {
      ExchangeCall callee = site.exchange.expectsCall().sends(acm()).sends(anm());
      isReleased = () -> callee.expectsRelease(NORMAL_CLEARING);
    } else {
      isReleased = site.phone.expectsCall().replies(180).answers(Call.AUDIO)::expectsBye;
    }
    scp.expectsReport(O_ANSWER);
    scp.ends(new ReleaseCall(cause(NORMAL_CLEARING)));
    isReleased.run();
    return record();
  }

  private InCaller dialsFreephone() {
    InCaller caller = dials("800");
    InitialDP asked = scp.expects(InitialDP.class);
    assertThat(asked.serviceKey()).isEqualTo(10);
    assertThat(asked.calledNumber().digits()).isEqualTo("800" + serial);
    return caller;
  }

  private void welcomes(InCaller caller) {
    scp.continues(ConnectToResource.LOCAL, PlayAnnouncement.of(InformationToSend.Inband.of(1)));
    caller.isAnswered();
    awaitAnnouncement(caller, "welcome");
    site.mediaGateway.endAnnouncement(caller.endpoint());
    scp.expects(SpecializedResourceReport.class);
  }

  private void awaitAnnouncement(InCaller caller, String name) {
    Await.until(
        () -> site.mediaGateway.signals(caller.endpoint()).equals("A/ann(" + name + ")"),
        () -> caller.endpoint() + " does not play " + name);
  }

  private JsonNode goesOnToACallee(InCaller caller) {
    scp.ends(new DisconnectForwardConnection(), connect("30111"));
    caller.calleeAnswers("30111");
    caller.isMoved();
    caller.hangsUp();
    return record();
  }

  private ExchangeCall assistingSspAnswers(InCaller caller) {
    ExchangeCall assisting = site.exchange.expectsCall();
    assertThat(assisting.iam().get(CALLED_NUMBER).orElseThrow().digits())
        .isEqualTo(side == Side.ISUP ? "71100" : ASSISTING_SSP);
    assertThat(assisting.iam().get(CORRELATION_ID)).contains(CORRELATION);
    assertThat(assisting.iam().get(SCF_ID)).contains(SCF);
    assisting.sends(acm()).sends(anm());
    caller.isAnswered();
    return assisting;
  }

  private static Connect connect(String digits) {
    return Connect.to(national(digits));
  }
}
