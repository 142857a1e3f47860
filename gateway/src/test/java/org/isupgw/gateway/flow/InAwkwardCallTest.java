package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.inap.ops.DetectionPoint.O_ANSWER;
import static org.isupgw.inap.ops.DetectionPoint.O_BUSY;
import static org.isupgw.inap.ops.DetectionPoint.O_DISCONNECT;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.CauseValue.NORMAL_UNSPECIFIED;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.Parameters.DISPLAY;
import static org.isupgw.lab.exchange.Messages.anm;
import static org.isupgw.lab.exchange.Messages.rlc;

import java.util.OptionalLong;
import org.isupgw.inap.ops.BcsmEvent;
import org.isupgw.inap.ops.CallGap;
import org.isupgw.inap.ops.Continue;
import org.isupgw.inap.ops.Criteria;
import org.isupgw.inap.ops.EstablishTemporaryConnection;
import org.isupgw.inap.ops.GenericDigits;
import org.isupgw.inap.ops.InapError;
import org.isupgw.inap.ops.InformationToSend;
import org.isupgw.inap.ops.InitiateCallAttempt;
import org.isupgw.inap.ops.ReleaseCall;
import org.isupgw.media.Statistics;
import org.junit.jupiter.api.Test;

/** Crossed messages, odd values and long calls: none may stick, or spoil its record. */
class InAwkwardCallTest extends InTransitFlowTest {
  @Override
  String config() {
    return super.config()
        .replace("routes:\n", "routes:\n  - {from: far, to: core}\n")
        .replace("routesOf: core", "routesOf: exchange")
        .replace(
            "    circuits: [{cics: 1-2}]", "    circuits: [{cics: 1-2}]\n    inParameters: false");
  }

  @Test
  void aCallOfTheScpRingsNoLongerThanThreeMinutes() {
    scp.begins(InitiateCallAttempt.to(national(ON_SIP), null), new Continue());
    scp.expectsEnd();
    phone.expects("INVITE");
    phone.replies(180);
    advance(179);
    phone.expectsNothing();
    advance(1);
    phone.accepts("CANCEL");
    phone.refuses(487);
    assertThat(record().cause()).isEqualTo(19);
  }

  @Test
  void chargingFollowsAContinueThatCrossedTheCallersRelease() {
    connected(FREEPHONE_IAM, BcsmEvent.interrupted(O_ANSWER), BcsmEvent.interrupted(O_DISCONNECT));
    callee().sends(anm());
    scp.expectsReport(O_ANSWER);
    callerHangsUp();
    scp.expectsReport(O_DISCONNECT);
    scp.continues(new Continue()).expectsNothing();
    scp.continues(charging("0102"), new Continue()).expectsEnd();
    assertThat(record().details()).containsEntry("chargingInformation1", "0102");
  }

  @Test
  void theRecordSaysHowMuchChargingInformationThereWas() {
    exchangeDialsFreephone();
    for (int i = 10; i < 28; i++) {
      scp.continues(charging(Integer.toString(i)));
    }
    scp.ends(new ReleaseCall(null));
    exchange.expectsRelease(NORMAL_UNSPECIFIED);
    assertThat(record().details())
        .containsEntry("chargingInformation15", "24")
        .containsEntry("chargingInformation16", "27")
        .containsEntry("chargingCount", "18");
  }

  @Test
  void theRecordSaysHowManyLegsThereWere() {
    exchangeDialsFreephone();
    for (int i = 0; i < 17; i++) {
      scp.continues(interrupting(O_BUSY), connect(ON_SIP + i));
      phone.expects("INVITE");
      phone.refuses(486);
      scp.expectsReport(O_BUSY);
    }
    scp.ends(new Continue());
    exchange.expects(ACM);
    exchange.expectsRelease(USER_BUSY);
    assertThat(record().details()).containsEntry("legCount", "17");
    assertThat(record().details().get("leg16")).contains("number=+493011116 ");
  }

  @Test
  void aDisplayTextIsCutToWhatIsdnShows() {
    var text = new InformationToSend.Display("x".repeat(300));
    scp.begins(CallGap.of(Criteria.ofService(10), 60, -1).withTreatment(text, null));
    scp.expectsEnd();
    callee().sends(FREEPHONE_IAM);
    assertThat(exchange.expects(REL).get(DISPLAY)).contains("x".repeat(80));
    exchange.sends(rlc());
  }

  @Test
  void aCallerWhoKnowsNoInParametersOutlivesAFailedAssist() {
    exchangeDialsFreephone();
    scp.continues(
        new EstablishTemporaryConnection(national(ON_SIP), GenericDigits.of("12"), null, null));
    exchange.expects(ACM);
    scp.expectsError(InapError.ETC_FAILED);
    exchange.expectsNothing();
    scp.ends(new ReleaseCall(null));
    exchange.expectsRelease(NORMAL_UNSPECIFIED);
  }

  @Test
  void theMediaFiguresAreThoseOfTheLastLeg() {
    phoneDialsFreephone();
    scp.continues(interrupting(O_BUSY), connect("30111"));
    phone.expects(183);
    exchange.expects(IAM);
    media.figures = sent(0);
    exchange.releases(USER_BUSY);
    scp.expectsReport(O_BUSY);
    scp.ends(connect("30222"));
    exchange.expects(IAM);
    exchange.sends(anm());
    phone.expects(200);
    phone.acks();
    media.figures = sent(500);
    exchange.releases(NORMAL_CLEARING);
    phone.accepts("BYE");
    assertThat(record().details()).containsEntry("rtpSent", "500");
  }

  private static Statistics sent(long packets) {
    OptionalLong none = OptionalLong.empty();
    return new Statistics(OptionalLong.of(packets), none, none, none);
  }
}
