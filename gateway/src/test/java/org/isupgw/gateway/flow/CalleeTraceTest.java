package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.isupgw.gateway.flow.TransitTraceTest.CALLER_HANGS_UP;
import static org.isupgw.gateway.flow.TransitTraceTest.EXCHANGE_AND_TRUNK;
import static org.isupgw.gateway.flow.TransitTraceTest.IDE;
import static org.isupgw.gateway.flow.TransitTraceTest.IDF;
import static org.isupgw.gateway.flow.TransitTraceTest.NUMBER;
import static org.isupgw.gateway.flow.TransitTraceTest.bits;
import static org.isupgw.gateway.flow.TransitTraceTest.idr;
import static org.isupgw.gateway.flow.TransitTraceTest.irs;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.CPG;
import static org.isupgw.isup.MessageType.EHZA;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.IDR;
import static org.isupgw.isup.MessageType.IRS;
import static org.isupgw.isup.MessageType.NANA;
import static org.isupgw.isup.MessageType.SUS;
import static org.isupgw.isup.Parameters.BACKWARD_CALL;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.iam;

import java.time.Duration;
import org.isupgw.call.SavedHold;
import org.isupgw.call.core.SavedForms;
import org.isupgw.call.trace.Tracer;
import org.isupgw.db.Withheld;
import org.isupgw.isup.BackwardCall;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.service.TraceReport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The trace of a call to a SIP callee, as the destination: 163 TR 75.98 6.2.1.1 and 6.2.1.6. */
class CalleeTraceTest extends IntermediateFlowTest {
  private static final String GERMAN = "de-t-isup";
  private static final String SERVICE =
      ", services: {callTrace: {numbers: [\"+495077\"], immediate: [\"+495088\"]}}";
  private static final IsupMessage LISTED = iam("+49507700", "+4940555100");

  private String id = "";

  private Tracer tracer() {
    return core.calls().tracer();
  }

  private void calls(IsupMessage iam) {
    exchange.sends(iam);
    id = tracer().live(null, 1).newest().get(0).id();
  }

  private TraceReport operatorTraces() {
    return tracer().identify(id).orElseThrow();
  }

  private void expectsSignal(String nana) {
    assertThat(hex(exchange.expects(NANA))).isEqualTo(nana);
  }

  private void listedCallRings(IsupMessage irs) {
    between(GERMAN + SERVICE, GERMAN);
    calls(LISTED);
    exchange.expects(ACM);
    exchange.expects(IDR);
    exchange.sends(irs);
    backup.expects("INVITE");
    backup.replies(180);
    exchange.expects(CPG);
  }

  private void calleeAnswers() {
    backup.answers();
    exchange.expects(ANM);
  }

  private void calleeGetsBye() {
    backup.accepts("BYE");
  }

  private void calleeGetsCancel() {
    backup.accepts("CANCEL");
    backup.refuses(487);
  }

  private void callerLeavesAnAnsweredCall() {
    exchange.sends(octets(CALLER_HANGS_UP));
    calleeGetsBye();
  }

  /** 6.2.1.1 and 6.2.1.6: holding is always asked for, and the number if it is missing. */
  @ParameterizedTest
  @CsvSource({"true, 2", "false, 3"})
  void inviteWaitsForTheResponse(boolean hasNumber, int request) {
    between(GERMAN + SERVICE, GERMAN);
    calls(hasNumber ? LISTED : LISTED.without(CALLING_NUMBER));
    assertThat(
            exchange.expects(ACM).get(BACKWARD_CALL).orElseThrow().get(BackwardCall.CALLED_STATUS))
        .isEqualTo(BackwardCall.CalledStatus.NO_INDICATION);
    assertThat(bits(exchange.expects(IDR))).isEqualTo(request);
    advance(6);
    backup.expectsNothing();
    exchange.sends(irs(3, NUMBER));
    assertThat(backup.expects("INVITE").header("From")).doesNotContain("897654");
    backup.refuses(486);
    expectsSignal(IDE);
    exchange.expectsRelease(USER_BUSY);
    assertThat(record().details()).doesNotContainKeys("traced", "identification");
  }

  /** 6.2: the IDR of a later exchange is answered, also after our own. */
  @Test
  void theNextTargetOfAListedNumberGetsTheResponseToItsOwnRequest() {
    between(GERMAN + SERVICE.replace("+495077", "+497077"), GERMAN);
    calls(iam("+49707700", "+4940555100"));
    assertThat(exchange.drain()).containsExactly(ACM, IDR);
    exchange.sends(irs(1, NUMBER));
    backup.expects("INVITE");
    backup.refuses(503);
    next.expects(IAM);
    next.sends(octets("36 01 3b0101 00"));
    exchange.expects(IDR);
    exchange.sends(irs(1, NUMBER));
    assertThat(next.expects(IRS).has(CALLING_NUMBER)).isTrue();
    next.releases(USER_BUSY);
    exchange.expectsRelease(USER_BUSY);
    assertThat(record().details()).doesNotContainKey("lateIdentification");
  }

  /** 6.2.1.5. */
  @Test
  void afterT39TheCallGoesOnALateResponseIsIgnoredAndEhzaClears() {
    between(GERMAN + SERVICE, GERMAN);
    calls(LISTED);
    assertThat(exchange.drain()).containsExactly(ACM, IDR);
    advance(7);
    backup.expects("INVITE");
    exchange.sends(irs(2, ""));
    calleeAnswers();
    callerLeavesAnAnsweredCall();
    exchange.expectsRelease(NORMAL_CLEARING);
  }

  /** 6.2.1.5 and 6.2.1.6. */
  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void withoutAPromiseTheCalleesReleaseNeedsNoIde(int response) {
    listedCallRings(irs(response, response == 0 ? "" : NUMBER));
    calleeAnswers();
    backup.hangsUp();
    exchange.expectsRelease(NORMAL_CLEARING);
  }

  @Test
  void callerWhoLeavesBeforeTheResponseCallsNobody() {
    between(GERMAN + SERVICE, GERMAN);
    calls(LISTED);
    exchange.drain();
    exchange.releases(NORMAL_CLEARING);
    assertThat(record().called()).isEqualTo("+49507700");
  }

  /** 6.2.1.1: T(I11) for a caller who only rings, and T(I12) after an answer. */
  @ParameterizedTest
  @CsvSource({"false, 30", "true, 20"})
  void untracedHoldEndsWithItsTimer(boolean answered, int seconds) {
    listedCallRings(irs(2, ""));
    if (answered) {
      calleeAnswers();
      callerLeavesAnAnsweredCall();
    } else {
      exchange.sends(octets(CALLER_HANGS_UP));
      calleeGetsCancel();
    }
    assertThat(record().releasedBy()).isEqualTo("caller");
    advance(seconds - 1);
    exchange.expectsNothing();
    advance(1);
    expectsSignal(IDE);
    exchange.expectsRelease(NORMAL_CLEARING);
  }

  /** 6.2: without an exchange and trunk identity, IDE follows IDF by itself. */
  @Test
  void operatorTracesAfterTheCallerHasGone() {
    listedCallRings(irs(3, NUMBER));
    exchange.sends(octets(CALLER_HANGS_UP));
    calleeGetsCancel();
    advance(29);
    assertThat(operatorTraces().identification()).contains("+49897654 (restricted)");
    expectsSignal(IDF);
    expectsSignal(IDE);
    exchange.releases(NORMAL_CLEARING);
    assertThat(tracer().isAtHand(id)).isFalse();
  }

  /** 6.2.1.1: only the operator frees it. An origin that does not release is released. */
  @Test
  void holdWithAnExchangeAndTrunkWaitsForTheOperatorAcrossARestart() {
    listedCallRings(irs(2, EXCHANGE_AND_TRUNK));
    calleeAnswers();
    assertThat(operatorTraces().identification()).endsWith("exchange 777, trunk T1");
    expectsSignal(IDF);
    callerLeavesAnAnsweredCall();
    assertThat(record().details()).containsKeys("traced", "held", "identification");
    advance(600);
    kill();
    restart();
    assertThat(exchange.reset).containsExactly(2);
    exchange.expectsNothing();
    advance(600);
    assertThat(tracer().held()).singleElement().matches(it -> it.status().orElseThrow().traced());
    exchange.drain();

    assertThat(tracer().release(id)).isTrue();
    expectsSignal(IDE);
    advance(20);
    exchange.expectsRelease(NORMAL_CLEARING);
  }

  @Test
  void holdTimerEndsWhatTheOperatorForgets() {
    listedCallRings(irs(2, EXCHANGE_AND_TRUNK));
    operatorTraces();
    expectsSignal(IDF);
    exchange.sends(octets(CALLER_HANGS_UP));
    calleeGetsCancel();
    clock.advance(Duration.ofMinutes(30).minusSeconds(1));
    exchange.expectsNothing();
    advance(1);
    expectsSignal(IDE);
    exchange.expectsRelease(NORMAL_CLEARING);
  }

  /** Figure 6.2.1.8-3, case a. */
  @Test
  void calleeWhoLeavesATracedCallFirstSuspendsIt() {
    listedCallRings(irs(2, ""));
    calleeAnswers();
    operatorTraces();
    expectsSignal(IDF);
    backup.hangsUp();
    assertThat(hex(exchange.expects(SUS))).isEqualTo("0d0100");
    advance(4);
    exchange.sends(octets(CALLER_HANGS_UP));
    expectsSignal(IDE);
    exchange.releases(NORMAL_CLEARING);
  }

  @Test
  void promiseAndDataOfAnAnsweredCallSurviveARestart() {
    listedCallRings(irs(3, NUMBER));
    calleeAnswers();
    detach();
    restart();
    backup.accepts("OPTIONS");
    exchange.drain();
    assertThat(operatorTraces().identification()).contains("+49897654");
    expectsSignal(IDF);
    callerLeavesAnAnsweredCall();
    expectsSignal(IDE);
    exchange.releases(NORMAL_CLEARING);
  }

  /** 6.2.1: immediate identification. */
  @Test
  void numberWithImmediateIdentificationIsTracedWhenItRings() {
    between(GERMAN + SERVICE, GERMAN);
    calls(iam("+49508800", "+4940555100"));
    assertThat(exchange.drain()).containsExactly(ACM, IDR);
    exchange.sends(irs(1, NUMBER));
    backup.expects("INVITE");
    backup.replies(180);
    exchange.expects(CPG);
    expectsSignal(IDF);
    backup.refuses(486);
    exchange.expectsRelease(USER_BUSY);
    assertThat(record().details()).containsKey("traced");
  }

  @ParameterizedTest
  @ValueSource(strings = {"silent", "ringing", "answered"})
  void operatorTracesACallToAnyNumberInEveryPhase(String phase) {
    between(GERMAN, GERMAN);
    calls(TO_PLAIN_SIP.without(CALLING_NUMBER));
    backup.expects("INVITE");
    if (!phase.equals("silent")) {
      backup.replies(180);
      exchange.expects(ACM);
    }
    if (phase.equals("answered")) {
      calleeAnswers();
    }
    assertThat(operatorTraces().identification()).isEqualTo("calling number not available");
    if (phase.equals("silent")) {
      exchange.expects(ACM);
    }
    assertThat(bits(exchange.expects(IDR))).isEqualTo(3);
    expectsSignal(IDF);
    exchange.sends(irs(1, NUMBER + "710212ab"));
    operatorTraces();
    if (phase.equals("answered")) {
      backup.hangsUp();
      exchange.expectsRelease(NORMAL_CLEARING);
    } else {
      backup.refuses(486);
      exchange.expectsRelease(USER_BUSY);
    }
    assertThat(record().details().get("identification"))
        .isEqualTo("calling number +49897654 (restricted); charged party 12ab");
    assertThat(Withheld.mask(record()).details()).containsEntry("identification", Withheld.MASK);
  }

  @Test
  void listedNumbersAreRefusedOnAProfileThatCannotAsk() {
    assertThatThrownBy(() -> between("q767" + SERVICE, GERMAN))
        .hasMessageContaining("profile q767 does not have this service");
    between("q767", GERMAN);
  }

  /** ETSI ISUP has no holding, so there is nothing to ask for if the number has come. */
  @ParameterizedTest
  @CsvSource({
    "etsi-v2, false, true",
    "etsi-v2, true, false",
    "hu-n3, true, false",
    "q767, false, false"
  })
  void otherProfilesAskOnlyForAMissingNumber(String profile, boolean hasNumber, boolean asks) {
    between(profile, GERMAN);
    calls(hasNumber ? TO_PLAIN_SIP : TO_PLAIN_SIP.without(CALLING_NUMBER));
    backup.expects("INVITE");
    backup.replies(180);
    exchange.expects(ACM);
    calleeAnswers();
    operatorTraces();
    if (asks) {
      assertThat(bits(exchange.expects(IDR))).isEqualTo(1);
    }
    advance(10);
    backup.hangsUp();
    exchange.expectsRelease(NORMAL_CLEARING);
    assertThat(record().details().get("identification"))
        .contains(hasNumber ? "40555100" : "not available");
  }

  /** 6.2.1.4: as the origin we hold too. A release that knows no holds passes this one over. */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void originsHoldOfAnUnansweredCallSurvivesARestart(boolean killed) {
    between(GERMAN, GERMAN + ", services: {holding: true}");
    backup.invites("+4930123456");
    id = tracer().live(null, 1).newest().get(0).id();
    next.expects(IAM);
    assertThat(tracer().identify(id)).isEmpty();
    next.sends(acm()).sends(idr(2)).expects(IRS);
    backup.expects(180);
    backup.cancels();
    next.expects(EHZA);
    SavedHold hold = journal.holds.values().iterator().next();
    assertThat(SavedForms.farewell(SavedForms.write(hold, 1))).isEmpty();
    if (killed) {
      kill();
    } else {
      detach();
    }
    restart();
    assertThat(next.reset).hasSize(1).doesNotContain(next.cic.value());
    next.drain();
    next.sends(octets(IDF)).expectsNothing();
    next.sends(octets(IDE)).expectsRelease(NORMAL_CLEARING);
  }
}
