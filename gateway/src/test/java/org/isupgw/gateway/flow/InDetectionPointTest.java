package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.inap.ops.DetectionPoint.ANALYSED_INFORMATION;
import static org.isupgw.inap.ops.DetectionPoint.O_ABANDON;
import static org.isupgw.inap.ops.DetectionPoint.O_ANSWER;
import static org.isupgw.inap.ops.DetectionPoint.O_BUSY;
import static org.isupgw.inap.ops.DetectionPoint.O_DISCONNECT;
import static org.isupgw.inap.ops.DetectionPoint.O_MID_CALL;
import static org.isupgw.inap.ops.DetectionPoint.O_NO_ANSWER;
import static org.isupgw.inap.ops.DetectionPoint.ROUTE_SELECT_FAILURE;
import static org.isupgw.isup.CauseValue.CALL_REJECTED;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.CauseValue.NO_ANSWER;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.CON;
import static org.isupgw.isup.MessageType.CPG;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.MessageType.RLC;
import static org.isupgw.isup.Parameters.GENERIC_NOTIFICATION;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.anm;
import static org.isupgw.lab.exchange.Messages.rel;
import static org.isupgw.lab.exchange.Messages.rlc;

import java.time.Duration;
import java.util.List;
import org.isupgw.inap.ops.BcsmEvent;
import org.isupgw.inap.ops.Connect;
import org.isupgw.inap.ops.Continue;
import org.isupgw.inap.ops.DetectionPoint;
import org.isupgw.inap.ops.InapError;
import org.isupgw.inap.ops.LegId;
import org.isupgw.inap.ops.MonitorMode;
import org.isupgw.inap.ops.RequestReportBCSMEvent;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.NatureOfAddress;
import org.isupgw.isup.Notification;
import org.isupgw.isup.PartyNumber;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** ETR 164, 9.3. */
class InDetectionPointTest extends InTransitFlowTest {
  private static final Duration NO_REPLY = Duration.ofSeconds(20);

  @ParameterizedTest
  @CsvSource({
    "ROUTE_SELECT_FAILURE,34",
    "ROUTE_SELECT_FAILURE,1",
    "O_BUSY,17",
    "T_BUSY,17",
    "O_NO_ANSWER,18",
    "T_NO_ANSWER,19"
  })
  void aFailureIsReportedInEitherMode(DetectionPoint point, int value) {
    CauseValue cause = new CauseValue(value);
    connected(FREEPHONE_IAM, BcsmEvent.interrupted(point));
    callee().releases(cause);
    assertThat(scp.expectsReport(point).request()).isTrue();
    exchange.expectsNothing();
    scp.continues(new Continue()).expectsEnd();
    exchange.expectsRelease(cause);

    connected(FREEPHONE_IAM, BcsmEvent.notified(point));
    calleeReleases(cause);
    assertThat(scp.expectsReport(point).request()).isFalse();
    scp.expectsEnd();
  }

  @Test
  void aCauseWithoutAPointEndsTheCall() {
    connected(
        FREEPHONE_IAM, BcsmEvent.interrupted(ROUTE_SELECT_FAILURE), BcsmEvent.interrupted(O_BUSY));
    calleeReleases(CALL_REJECTED);
    scp.expectsEnd();
  }

  @Test
  void aNumberWithoutARouteMeetsPoints3And4AtOnce() {
    exchangeDialsFreephone();
    scp.continues(
        interrupting(ANALYSED_INFORMATION, ROUTE_SELECT_FAILURE),
        Connect.to(PartyNumber.of(NatureOfAddress.INTERNATIONAL, "33111")));
    exchange.expects(ACM);
    assertThat(scp.expectsReport(ANALYSED_INFORMATION).calledNumber().digits()).isEqualTo("33111");
    scp.continues(new Continue());
    assertThat(scp.expectsReport(ROUTE_SELECT_FAILURE).cause().value().value()).isEqualTo(3);
    scp.continues(notifying(ANALYSED_INFORMATION), connect(ON_ISUP));
    assertThat(scp.expectsReport(ANALYSED_INFORMATION).request()).isFalse();
    scp.expectsEnd();
    exchange.expects(IAM);
    callerHangsUp();
  }

  @ParameterizedTest
  @CsvSource({"O_NO_ANSWER", "T_NO_ANSWER"})
  void noReplyRunsFromTheAcmAndCanBeArmedAgain(DetectionPoint point) {
    BcsmEvent notice = BcsmEvent.notified(point).withApplicationTimer(NO_REPLY);
    connected(FREEPHONE_IAM, notice, BcsmEvent.notified(O_ANSWER));
    advance(5);
    back(acm(), CPG);
    for (BcsmEvent next :
        List.of(notice, BcsmEvent.interrupted(point).withApplicationTimer(NO_REPLY))) {
      advance(19);
      scp.expectsNothing();
      advance(1);
      assertThat(scp.expectsReport(point).request()).isFalse();
      scp.continues(RequestReportBCSMEvent.of(next));
    }
    exchange.expectsNothing();
    advance(20);
    exchange.expectsRelease(NO_ANSWER);
    assertThat(exchange.cic.value()).isEqualTo(3);
    assertThat(scp.expectsReport(point).request()).isTrue();
    scp.ends(new Continue());
    exchange.expectsRelease(NO_ANSWER);
  }

  @ParameterizedTest
  @CsvSource({"O_ANSWER", "T_ANSWER"})
  void anInterruptKeepsTheAnswerAndWhatFollowsIt(DetectionPoint point) {
    connected(
        FREEPHONE_IAM,
        BcsmEvent.interrupted(point),
        BcsmEvent.interrupted(O_NO_ANSWER).withApplicationTimer(Duration.ofSeconds(2)));
    back(acm(), CPG);
    callee().sends(anm()).sends(notice(Notification.REMOTE_HOLD));
    assertThat(scp.expectsReport(point).request()).isTrue();
    advance(5);
    exchange.expectsNothing();
    scp.continues(new Continue()).expectsEnd();
    exchange.expects(ANM);
    assertThat(exchange.expects(CPG).get(GENERIC_NOTIFICATION)).contains(Notification.REMOTE_HOLD);
    callerHangsUp();
    assertThat(record().answerTime()).isEqualTo(START.plusSeconds(5));
  }

  @Test
  void aContinueThatCrossesTheCalleesReleaseDoesNotEndTheCall() {
    connected(
        FREEPHONE_IAM,
        BcsmEvent.interrupted(O_ANSWER),
        BcsmEvent.interrupted(O_DISCONNECT).withLeg(LegId.CALLED));
    callee().sends(acm().as(CON)).releases(NORMAL_CLEARING);
    scp.expectsReport(O_ANSWER);
    scp.continues(new Continue()).expectsReport(O_DISCONNECT);
    exchange.expectsNothing();
    scp.ends(connect(ON_ISUP));
    exchange.expects(IAM);
    back(acm().as(CON), ANM);
    callerHangsUp();
  }

  @ParameterizedTest
  @CsvSource({"O_DISCONNECT", "T_DISCONNECT"})
  void theCalleesDisconnectIsReportedInEitherMode(DetectionPoint point) {
    answered(BcsmEvent.interrupted(point));
    callee().releases(NORMAL_CLEARING);
    assertThat(scp.expectsReport(point))
        .extracting("request", "leg")
        .containsExactly(true, LegId.CALLED);
    exchange.expectsNothing();
    scp.continues(new Continue()).expectsEnd();
    exchange.expectsRelease(NORMAL_CLEARING);
    assertThat(record().releasedBy()).isEqualTo("callee");

    answered(BcsmEvent.notified(point));
    calleeReleases(NORMAL_CLEARING);
    assertThat(scp.expectsReport(point).request()).isFalse();
    scp.expectsEnd();
  }

  @ParameterizedTest
  @CsvSource({
    "O_DISCONNECT,true",
    "T_DISCONNECT,true",
    "O_ABANDON,false",
    "T_ABANDON,false",
    "O_DISCONNECT,false"
  })
  void theCallersReleaseIsNeverHeldUpButTheRecordWaits(DetectionPoint point, boolean answered) {
    for (boolean asks : List.of(true, false)) {
      records.forEach(
          done -> assertThat(done.details()).containsEntry("chargingInformation1", "0a"));
      connected(FREEPHONE_IAM, asks ? BcsmEvent.interrupted(point) : BcsmEvent.notified(point));
      if (answered) {
        back(acm().as(CON), ANM);
      }
      callerHangsUp();
      assertThat(scp.expectsReport(point))
          .extracting("request", "leg")
          .containsExactly(asks, LegId.CALLING);
      if (asks) {
        advance(9);
        assertThat(records).isEmpty();
        scp.continues(charging("0a"), new Continue());
        assertThat(records).hasSize(1);
      }
      scp.expectsEnd();
    }
  }

  @Test
  void theCallerLeavesWhileAConnectIsOnItsWay() {
    connected(FREEPHONE_IAM, BcsmEvent.interrupted(O_BUSY), BcsmEvent.interrupted(O_ABANDON));
    callee().releases(USER_BUSY);
    caller().releases(NORMAL_CLEARING);
    scp.expectsReport(O_BUSY);
    assertThat(scp.expectsReport(O_ABANDON).request()).isTrue();
    scp.continues(connect(ON_SIP), charging("0b"))
        .expectsError(InapError.UNEXPECTED_COMPONENT_SEQUENCE);
    advance(10);
    scp.expectsAbort();
    assertThat(record().details()).containsEntry("chargingInformation1", "0b");
  }

  @Test
  void aReleaseDuringAPauseAbortsTheDialogue() {
    phoneDialsFreephone();
    phone.cancels();
    scp.continues(connect(ON_SIP)).expectsAbort();

    connected(FREEPHONE_IAM, BcsmEvent.interrupted(O_ANSWER));
    callee().sends(acm().as(CON));
    callerHangsUp();
    scp.expectsReport(O_ANSWER);
    scp.expectsAbort();
    assertThat(record().answerTime()).isNull();
  }

  @Test
  void aRequestWithOneBadEventArmsNothing() {
    exchangeDialsFreephone();
    scp.continues(interrupting(O_BUSY, O_MID_CALL)).expectsError(InapError.UNEXPECTED_DATA_VALUE);
    scp.continues(RequestReportBCSMEvent.of(BcsmEvent.notified(O_BUSY).withLeg(LegId.CALLING)))
        .expectsError(InapError.UNKNOWN_LEG_ID);
    scp.continues(
            interrupting(O_ANSWER),
            RequestReportBCSMEvent.of(BcsmEvent.of(O_ANSWER, MonitorMode.TRANSPARENT)),
            new Continue())
        .expectsEnd();
    phone.expects("INVITE");
    phone.refuses(486);
    exchange.expectsRelease(USER_BUSY);
  }

  private void calleeReleases(CauseValue cause) {
    callee().sends(rel(cause));
    assertThat(exchange.drain()).containsExactlyInAnyOrder(RLC, REL);
    caller().sends(rlc());
    assertThat(record().cause()).isEqualTo(cause.value());
  }
}
