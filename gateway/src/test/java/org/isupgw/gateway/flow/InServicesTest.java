package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.inap.ops.DetectionPoint.O_BUSY;
import static org.isupgw.isup.CauseValue.CALL_REJECTED;
import static org.isupgw.isup.CauseValue.RECOVERY_ON_TIMER_EXPIRY;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.CON;
import static org.isupgw.isup.MessageType.CPG;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.MessageType.RES;
import static org.isupgw.isup.MessageType.RLC;
import static org.isupgw.isup.MessageType.SUS;
import static org.isupgw.isup.Parameters.BACKWARD_CALL;
import static org.isupgw.isup.Parameters.CALL_DIVERSION;
import static org.isupgw.isup.Parameters.CALL_TRANSFER_NUMBER;
import static org.isupgw.isup.Parameters.CAUSE;
import static org.isupgw.isup.Parameters.CONFERENCE_TREATMENT;
import static org.isupgw.isup.Parameters.CONNECTED_NUMBER;
import static org.isupgw.isup.Parameters.DIVERSION_TREATMENT;
import static org.isupgw.isup.Parameters.GENERIC_NOTIFICATION;
import static org.isupgw.isup.Parameters.GENERIC_NUMBER;
import static org.isupgw.isup.Parameters.OFFERING_TREATMENT;
import static org.isupgw.isup.Parameters.OPTIONAL_FORWARD_CALL;
import static org.isupgw.isup.Parameters.PARAMETER_COMPATIBILITY;
import static org.isupgw.isup.Parameters.REDIRECTION_NUMBER;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.anm;
import static org.isupgw.lab.exchange.Messages.iam;
import static org.isupgw.lab.exchange.Messages.rlc;

import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.isupgw.inap.ops.BcsmEvent;
import org.isupgw.inap.ops.Continue;
import org.isupgw.inap.ops.InitialDP;
import org.isupgw.isup.BackwardCall;
import org.isupgw.isup.Initiator;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Notification;
import org.isupgw.isup.Octets;
import org.isupgw.isup.OptionalForwardCall;
import org.isupgw.isup.PartyNumber;
import org.junit.jupiter.api.Test;

/** The service interaction indicators: ETR 164, table 6, 9.1.3 and clause 11. */
class InServicesTest extends InTransitFlowTest {
  private static final IsupMessage STRICT = iam("8011234", "40555100");
  private static final IsupMessage NAMED =
      anm()
          .with(CONNECTED_NUMBER, national("69111"))
          .with(
              GENERIC_NUMBER,
              national("69112").withQualifier(PartyNumber.Qualifier.ADDITIONAL_CONNECTED));

  @Override
  String in() {
    return """
      detectionPoints: {5: [17, 21]}
      triggers:
        - {prefix: "+49800", serviceKey: 10, scp: scp1}
        - prefix: "+49801"
          serviceKey: 11
          scp: scp1
          interactions:
            diversion: not-allowed
            offering: allowed
            conferenceAtDestination: reject
            conferenceAtOrigin: reject
            suspend: 4s
            connectedNumber: restrict
            diversionNotification: suppress
            transferNotification: suppress
    """;
  }

  @Test
  void defaultsAddNoTreatmentAndShowTheDialledNumberAsConnected() {
    IsupMessage iam = connected(asking(FREEPHONE_IAM));
    assertThat(octets(iam, PARAMETER_COMPATIBILITY)).isEqualTo(Octets.parse("6fc0"));
    IsupMessage anm = back(NAMED.as(CON).with(BACKWARD_CALL, BackwardCall.EMPTY), ANM);
    assertThat(anm.get(CONNECTED_NUMBER).orElseThrow().digits()).isEqualTo("8001234");
    assertThat(anm.has(GENERIC_NUMBER)).isFalse();
    callerHangsUp();
  }

  @Test
  void treatmentsLeaveWithTheirInstructions() {
    caller().sends(STRICT);
    scp.expects(InitialDP.class);
    scp.ends(
        connect(ON_ISUP).withCorrelationId(Octets.parse("0021")).withScfId(Octets.parse("07")));
    IsupMessage acm = exchange.expects(ACM);
    assertThat(octets(acm, CONFERENCE_TREATMENT)).isEqualTo(Octets.of(0x82));
    assertThat(octets(acm, PARAMETER_COMPATIBILITY)).isEqualTo(Octets.parse("72c0"));
    IsupMessage iam = exchange.expects(IAM);
    assertThat(
            List.of(
                octets(iam, DIVERSION_TREATMENT),
                octets(iam, OFFERING_TREATMENT),
                octets(iam, CONFERENCE_TREATMENT)))
        .containsOnly(Octets.of(0x82));
    assertThat(HexFormat.of().formatHex(octets(iam, PARAMETER_COMPATIBILITY).toByteArray()))
        .contains("6580", "6680", "6ec0", "6fc0", "70c0", "72c0");
    callerHangsUp();
  }

  @Test
  void diversionAndTransferAreHiddenAndTheConnectedNumberIsRestricted() {
    connected(asking(STRICT));
    IsupMessage diverted =
        back(
            acm()
                .with(GENERIC_NOTIFICATION, Notification.CALL_IS_DIVERTING)
                .with(raw(CALL_DIVERSION, "0a"))
                .with(REDIRECTION_NUMBER, national("69222")),
            CPG);
    assertThat(List.of(GENERIC_NOTIFICATION, CALL_DIVERSION, REDIRECTION_NUMBER))
        .noneMatch(diverted::has);
    IsupMessage anm = back(NAMED, ANM);
    assertThat(
            Stream.of(CONNECTED_NUMBER, GENERIC_NUMBER)
                .map(key -> anm.get(key).orElseThrow().presentation()))
        .containsOnly(PartyNumber.Presentation.RESTRICTED);
    IsupMessage transferred =
        back(
            notice(Notification.CALL_TRANSFER_ACTIVE).with(CALL_TRANSFER_NUMBER, national("69333")),
            CPG);
    assertThat(List.of(GENERIC_NOTIFICATION, CALL_TRANSFER_NUMBER)).noneMatch(transferred::has);
    callerHangsUp();
  }

  @Test
  void ccbsIsNotPossible() {
    connected(FREEPHONE_IAM);
    callee().sends(IsupMessage.of(REL).with(raw(CAUSE, "849101"))).expects(RLC);
    assertThat(exchange.expectsRelease(USER_BUSY).diagnostics()).isEqualTo(Octets.of(0x02));
  }

  @Test
  void aCallThatMayNotBeDivertedFollowsNo302() {
    caller().sends(STRICT);
    scp.expects(InitialDP.class);
    scp.ends(connect(ON_SIP));
    exchange.expects(ACM);
    phone
        .sends(
            phone
                .response(phone.expects("INVITE"), 302)
                .with("Contact", "<sip:+4930999@127.0.0.2:5080>"))
        .expects("ACK");
    exchange.expects(REL);
    exchange.sends(rlc());
    assertThat(record().reason()).endsWith("the IN service allows no diversion");
  }

  @Test
  void tSusRunsUntilTheResumeAndNeitherIsPassedOn() {
    connected(STRICT);
    back(acm().as(CON), ANM);
    callee().sends(suspension(SUS, Initiator.NETWORK));
    advance(3);
    callee().sends(suspension(RES, Initiator.NETWORK)).sends(suspension(SUS, Initiator.NETWORK));
    advance(3);
    exchange.expectsNothing();
    advance(1);
    bothAreReleased(RECOVERY_ON_TIMER_EXPIRY);
  }

  @Test
  void theCauseTableCanBeChanged() {
    connected(FREEPHONE_IAM, BcsmEvent.interrupted(O_BUSY));
    callee().releases(CALL_REJECTED);
    assertThat(scp.expectsReport(O_BUSY).cause().value()).isEqualTo(CALL_REJECTED);
    scp.ends(new Continue());
    exchange.expectsRelease(CALL_REJECTED);
  }

  private static IsupMessage asking(IsupMessage iam) {
    return iam.with(
        OPTIONAL_FORWARD_CALL,
        OptionalForwardCall.EMPTY.with(OptionalForwardCall.CONNECTED_LINE_REQUESTED, true));
  }
}
