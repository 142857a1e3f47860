package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.inap.ops.DetectionPoint.O_DISCONNECT;
import static org.isupgw.isup.CauseValue.FACILITY_REJECTED;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.CauseValue.RECOVERY_ON_TIMER_EXPIRY;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.CON;
import static org.isupgw.isup.MessageType.CPG;
import static org.isupgw.isup.MessageType.FAR;
import static org.isupgw.isup.MessageType.FOT;
import static org.isupgw.isup.MessageType.FRJ;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.IDR;
import static org.isupgw.isup.MessageType.IRS;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.MessageType.RES;
import static org.isupgw.isup.MessageType.RLC;
import static org.isupgw.isup.MessageType.SUS;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.isup.Parameters.CHARGED_PARTY;
import static org.isupgw.isup.Parameters.EVENT_INFORMATION;
import static org.isupgw.isup.Parameters.FACILITY;
import static org.isupgw.isup.Parameters.GENERIC_NOTIFICATION;
import static org.isupgw.isup.Parameters.MCID_REQUEST;
import static org.isupgw.isup.Parameters.MCID_RESPONSE;
import static org.isupgw.isup.Parameters.TRANSMISSION_MEDIUM;
import static org.isupgw.isup.Parameters.TRANSMISSION_MEDIUM_PRIME;
import static org.isupgw.isup.Parameters.TRANSMISSION_MEDIUM_USED;
import static org.isupgw.isup.Parameters.USER_SERVICE_INFORMATION;
import static org.isupgw.isup.Parameters.USER_SERVICE_INFORMATION_PRIME;
import static org.isupgw.isup.Parameters.USER_TO_USER;
import static org.isupgw.isup.Parameters.USER_TO_USER_INDICATORS;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.anm;
import static org.isupgw.lab.exchange.Messages.rel;
import static org.isupgw.lab.exchange.Messages.rlc;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.isupgw.config.ConfigException;
import org.isupgw.config.ConfigLoader;
import org.isupgw.inap.ops.BcsmEvent;
import org.isupgw.inap.ops.Continue;
import org.isupgw.inap.ops.EstablishTemporaryConnection;
import org.isupgw.inap.ops.InitialDP;
import org.isupgw.inap.ops.LegId;
import org.isupgw.inap.ops.RequestReportBCSMEvent;
import org.isupgw.isup.EventInformation;
import org.isupgw.isup.Initiator;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.McidRequest;
import org.isupgw.isup.McidResponse;
import org.isupgw.isup.Medium;
import org.isupgw.isup.Notification;
import org.isupgw.isup.Octets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** ETR 164, 9.3.2 and 9.4: calls whose callee may change. */
class InFollowOnTest extends InTransitFlowTest {
  private static final BcsmEvent CALLEE_LEAVES =
      BcsmEvent.interrupted(O_DISCONNECT).withLeg(LegId.CALLED);
  private static final EstablishTemporaryConnection ASSIST =
      new EstablishTemporaryConnection(national(ON_ISUP), null, null, null);
  private static final IsupMessage PROGRESS = cpg(EventInformation.Event.PROGRESS);
  private static final IsupMessage ALERTING = cpg(EventInformation.Event.ALERTING);
  private static final IsupMessage IN_BAND = cpg(EventInformation.Event.IN_BAND_INFORMATION);

  /** With SIP-I every route carries ISUP, so that the services are left to the IN call. */
  @Override
  String withoutIn() {
    return super.withoutIn()
        .replace("trusted: true", "trusted: true, mode: sip-i")
        .replace("5080\"}", "5080\", trusted: true, mode: sip-i}");
  }

  @Test
  void table8AfterAnAcm() {
    connected(FREEPHONE_IAM);
    assertThat(back(acm(), CPG).get(EVENT_INFORMATION)).isEqualTo(ALERTING.get(EVENT_INFORMATION));
    for (IsupMessage cpg : List.of(ALERTING, IN_BAND, PROGRESS)) {
      assertThat(back(cpg, CPG).get(EVENT_INFORMATION)).isEqualTo(cpg.get(EVENT_INFORMATION));
    }
    back(anm(), ANM);
    callerHangsUp();
  }

  /** Q.767 D.2.1.5. */
  @Test
  void aCallerOnQ767GetsNoCpgAfterItsAnswer() throws ConfigException {
    reconfigure(ConfigLoader.load(config().replaceFirst("etsi-v2", "q767"), Path.of(".")));
    answered(CALLEE_LEAVES);
    nextCallee();
    callee().sends(acm()).sends(anm()).expectsNothing();
    end();
  }

  @Test
  void table8AfterAnAnswerHasOnlyProgress() {
    answered(CALLEE_LEAVES);
    nextCallee();
    Stream.of(
            acm(), ALERTING, IN_BAND, PROGRESS, anm(), notice(Notification.CONFERENCE_ESTABLISHED))
        .forEach(this::becomesProgress);
    nextCallee();
    becomesProgress(acm().as(CON));
    end();
  }

  @Test
  void forwardMessagesWaitUntilTheNewLegIsReadyForThem() {
    answered(CALLEE_LEAVES);
    nextCallee();
    IsupMessage held = notice(Notification.REMOTE_HOLD);
    caller().sends(held).expectsNothing();
    back(acm(), CPG);
    caller()
        .sends(suspension(SUS, Initiator.SUBSCRIBER))
        .sends(suspension(RES, Initiator.SUBSCRIBER))
        .sends(IsupMessage.of(FOT))
        .expectsNothing();
    caller().sends(held).expects(CPG);
    back(anm(), CPG);
    caller().sends(suspension(SUS, Initiator.SUBSCRIBER)).expects(SUS);
    end();
  }

  @Test
  void aHoldOrSuspensionEndsWithItsLeg() {
    answered(CALLEE_LEAVES);
    back(notice(Notification.REMOTE_HOLD), CPG);
    back(suspension(SUS, Initiator.SUBSCRIBER), SUS);
    callee().releases(NORMAL_CLEARING);
    scp.expectsReport(O_DISCONNECT);
    scp.ends(connect(ON_ISUP));
    exchange.expects(RES);
    assertThat(exchange.expects(CPG).get(GENERIC_NOTIFICATION))
        .contains(Notification.REMOTE_RETRIEVAL);
    exchange.expects(IAM);
    callerHangsUp();
  }

  @Test
  void byDefaultASuspensionByTheNetworkIsADisconnectAtOnce() {
    answered(CALLEE_LEAVES);
    callee().sends(suspension(SUS, Initiator.NETWORK)).expectsRelease(RECOVERY_ON_TIMER_EXPIRY);
    assertThat(exchange.cic.value()).isEqualTo(3);
    scp.expectsReport(O_DISCONNECT);
    scp.ends(new Continue());
    exchange.expectsRelease(RECOVERY_ON_TIMER_EXPIRY);
  }

  @Test
  void theIrsNamesTheChargedParty() {
    connected(FREEPHONE_IAM, CALLEE_LEAVES);
    scp.continues(charging("1234"));
    IsupMessage idr =
        IsupMessage.of(IDR).with(MCID_REQUEST, McidRequest.EMPTY.with(McidRequest.REQUESTED, true));
    back(acm(), CPG);
    back(idr, IDR);
    IsupMessage irs =
        IsupMessage.of(IRS)
            .with(MCID_RESPONSE, McidResponse.EMPTY.with(McidResponse.INCLUDED, true))
            .with(CALLING_NUMBER, national("40999"));
    assertThat(caller().sends(irs).expects(IRS).get(CHARGED_PARTY)).contains(Octets.parse("1234"));
    back(anm(), ANM);
    nextCallee();
    back(acm(), CPG);
    IsupMessage own = callee().sends(idr).expects(IRS);
    assertThat(own.get(CALLING_NUMBER).orElseThrow().digits()).isEqualTo("40999");
    assertThat(own.get(CHARGED_PARTY)).contains(Octets.parse("1234"));
    end();
  }

  /** Implicit service 1, then services 1, 2 and 3 as not essential. */
  @ParameterizedTest
  @CsvSource({",81", "04,03", "10,09", "40,21"})
  void userToUserIsRefusedInTheAcm(String request, String response) {
    caller()
        .sends(
            request == null
                ? FREEPHONE_IAM.with(USER_TO_USER, Octets.of(4, 1))
                : FREEPHONE_IAM.with(raw(USER_TO_USER_INDICATORS, request)));
    scp.expects(InitialDP.class);
    scp.continues(RequestReportBCSMEvent.of(CALLEE_LEAVES), connect(ON_ISUP));
    assertThat(octets(exchange.expects(ACM), USER_TO_USER_INDICATORS))
        .isEqualTo(Octets.parse(response));
    IsupMessage iam = exchange.expects(IAM);
    assertThat(iam.has(USER_TO_USER) || iam.has(USER_TO_USER_INDICATORS)).isFalse();
    end();
  }

  @ParameterizedTest
  @CsvSource({"06", "18", "60"})
  void essentialUserToUserGetsCause29(String request) {
    caller().sends(FREEPHONE_IAM.with(raw(USER_TO_USER_INDICATORS, request)));
    scp.expects(InitialDP.class);
    scp.continues(RequestReportBCSMEvent.of(CALLEE_LEAVES), connect(ON_ISUP)).expectsEnd();
    assertThat(exchange.expectsRelease(FACILITY_REJECTED).diagnostics()).isEqualTo(Octets.of(0x2A));
  }

  @Test
  void service3DuringTheCallIsRejectedToWhoeverAsks() {
    answered(CALLEE_LEAVES);
    IsupMessage far =
        IsupMessage.of(FAR).with(FACILITY, 2).with(raw(USER_TO_USER_INDICATORS, "40"));
    for (int cic : List.of(1, 3)) {
      IsupMessage frj = exchange.on(cic).sends(far).expects(FRJ);
      assertThat(exchange.cic.value()).isEqualTo(cic);
      assertThat(octets(frj, USER_TO_USER_INDICATORS)).isEqualTo(Octets.of(0x21));
    }
    end();
  }

  @ParameterizedTest
  @CsvSource({"true,false", "false,true"})
  void userDataInTheCallersRelPassesOnlyWithoutAnInterrupt(boolean interrupt, boolean passes) {
    IsupMessage iam = FREEPHONE_IAM.with(USER_TO_USER, Octets.of(4, 1));
    connected(
        iam, interrupt ? CALLEE_LEAVES : BcsmEvent.notified(O_DISCONNECT).withLeg(LegId.CALLED));
    back(acm(), CPG);
    back(anm(), ANM);
    caller().sends(rel(NORMAL_CLEARING).with(USER_TO_USER, Octets.of(4, 2))).expects(RLC);
    assertThat(exchange.expects(REL).has(USER_TO_USER)).isEqualTo(passes);
    callee().sends(rlc());
    scp.expectsEnd();
  }

  @Test
  void aTemporaryConnectionGetsNoMessageThatItIsNotReadyFor() {
    answered(CALLEE_LEAVES);
    callee().releases(NORMAL_CLEARING);
    scp.expectsReport(O_DISCONNECT);
    scp.continues(ASSIST);
    exchange.expects(IAM);
    IsupMessage held = notice(Notification.REMOTE_HOLD);
    IsupMessage suspended = suspension(SUS, Initiator.SUBSCRIBER);
    caller().sends(held).expectsNothing();
    becomesProgress(acm());
    caller().sends(suspended).sends(suspension(RES, Initiator.SUBSCRIBER)).expectsNothing();
    caller().sends(held).expects(CPG);
    becomesProgress(anm());
    caller().sends(suspended).expects(SUS);
    callerHangsUp();
    scp.expectsAbort();
  }

  @Test
  void aTemporaryConnectionRefusesUserToUser() {
    caller().sends(FREEPHONE_IAM.with(USER_TO_USER, Octets.of(4, 1)));
    scp.expects(InitialDP.class);
    scp.continues(ASSIST);
    assertThat(octets(exchange.expects(ACM), USER_TO_USER_INDICATORS)).isEqualTo(Octets.of(0x81));
    assertThat(exchange.expects(IAM).has(USER_TO_USER)).isFalse();
    callerHangsUp();
    scp.expectsAbort();

    caller().sends(FREEPHONE_IAM.with(raw(USER_TO_USER_INDICATORS, "06")));
    scp.expects(InitialDP.class);
    scp.ends(ASSIST);
    exchange.expectsRelease(FACILITY_REJECTED);
  }

  @Test
  void anInterruptMakesTheCallFallBack() {
    caller()
        .sends(
            FREEPHONE_IAM
                .with(TRANSMISSION_MEDIUM, Medium.PREFERRED_64K)
                .with(TRANSMISSION_MEDIUM_PRIME, Medium.SPEECH)
                .with(raw(USER_SERVICE_INFORMATION, "8090a3"))
                .with(raw(USER_SERVICE_INFORMATION_PRIME, "9190")));
    assertThat(Optional.of(scp.expects(InitialDP.class).bearerCapability()))
        .isEqualTo(USER_SERVICE_INFORMATION_PRIME.decode(Octets.parse("9190")));
    scp.continues(RequestReportBCSMEvent.of(CALLEE_LEAVES), connect(ON_ISUP));
    assertThat(exchange.expects(ACM).get(TRANSMISSION_MEDIUM_USED)).contains(Medium.SPEECH);
    IsupMessage iam = exchange.expects(IAM);
    assertThat(iam.get(TRANSMISSION_MEDIUM)).contains(Medium.SPEECH);
    assertThat(iam.has(USER_SERVICE_INFORMATION_PRIME)).isFalse();
    end();
  }

  private void becomesProgress(IsupMessage message) {
    assertThat(back(message, CPG).get(EVENT_INFORMATION))
        .isEqualTo(PROGRESS.get(EVENT_INFORMATION));
  }

  private void nextCallee() {
    callee().releases(NORMAL_CLEARING);
    scp.expectsReport(O_DISCONNECT);
    scp.continues(RequestReportBCSMEvent.of(CALLEE_LEAVES), connect(ON_ISUP));
    exchange.expects(IAM);
  }

  private void end() {
    callerHangsUp();
    scp.expectsEnd();
  }
}
