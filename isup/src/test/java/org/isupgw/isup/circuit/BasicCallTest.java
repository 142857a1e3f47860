package org.isupgw.isup.circuit;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.BLO;
import static org.isupgw.isup.MessageType.CPG;
import static org.isupgw.isup.MessageType.GRA;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.MessageType.RES;
import static org.isupgw.isup.MessageType.RLC;
import static org.isupgw.isup.MessageType.RSC;
import static org.isupgw.isup.MessageType.SAM;
import static org.isupgw.isup.Parameters.CAUSE;
import static org.isupgw.isup.Parameters.EVENT_INFORMATION;
import static org.isupgw.isup.Parameters.OPTIONAL_BACKWARD_CALL;
import static org.isupgw.isup.circuit.Messages.acm;
import static org.isupgw.isup.circuit.Messages.anm;
import static org.isupgw.isup.circuit.Messages.con;
import static org.isupgw.isup.circuit.Messages.cpg;
import static org.isupgw.isup.circuit.Messages.grs;
import static org.isupgw.isup.circuit.Messages.iam;
import static org.isupgw.isup.circuit.Messages.rel;
import static org.isupgw.isup.circuit.Messages.ringing;
import static org.isupgw.isup.circuit.Messages.sam;
import static org.isupgw.isup.circuit.Messages.sus;
import static org.isupgw.isup.profile.IsupTimer.T1;
import static org.isupgw.isup.profile.IsupTimer.T17;
import static org.isupgw.isup.profile.IsupTimer.T7;

import java.util.List;
import org.isupgw.isup.Cause;
import org.isupgw.isup.EventInformation;
import org.isupgw.isup.EventInformation.Event;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Octets;
import org.isupgw.isup.OptionalBackwardCall;
import org.isupgw.isup.RawParameter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BasicCallTest extends CallFlow {
  @Test
  void q784_2_3_2_outgoingCallWithAcmCpgAnm() {
    Party caller = dials();
    exchange.sends(1, acm()).sends(1, cpg(Event.ALERTING)).sends(1, anm());
    caller.heard("ACM", "CPG", "ANM");
    passes(ofHours(5));
    circuitsAre("busy idle idle idle");

    caller.call.release(rel(16));
    exchange.expects(1, rel(16));
    circuitsAre("busy idle idle idle");
    exchange.sends(1, RLC);
    caller.heard();
    allIsQuiet();
  }

  @Test
  void q784_2_3_2_incomingCallWithAcmCpgAnm() {
    Party callee = exchange.calls(3, iam()).sends(acm()).sends(cpg(Event.ALERTING)).sends(anm());
    exchange.expects(3, acm()).expects(3, cpg(Event.ALERTING)).expects(3, anm());
    assertThat(callee.call.trunkGroup()).isSameAs(trunks);

    exchange.sends(3, rel(16)).expects(3, RLC);
    callee.heard("far end released 16");
    allIsQuiet();
  }

  @Test
  void q784_2_3_3_connectStopsT7() {
    answeredOutgoingCall();
    assertThat(exchange.clock.pending()).isZero();
  }

  @Test
  void answerWithoutAcmIsTaken() {
    Party caller = dials();
    exchange.sends(1, anm());
    caller.heard("ANM");
    assertThat(exchange.clock.pending()).isZero();
  }

  @Test
  void q784_2_2_2_eachSamRestartsT7() {
    Party caller = dials();
    passes(ofSeconds(20));
    caller.sends(sam());
    exchange.expects(1, SAM);
    expires(T7);
    exchange.expects(1, REL);
  }

  @Test
  void q784_3_1_callerReleasesBeforeAnyBackwardMessage() {
    Party caller = dials().sends(rel(16));
    exchange.expects(1, rel(16)).sends(1, acm()).sends(1, anm()).sends(1, RLC);
    caller.heard();
    allIsQuiet();
  }

  @Test
  void q784_3_5_suspendReachesTheUserInConversation() {
    Party caller = answeredOutgoingCall();
    exchange.sends(1, sus()).sends(1, sus().as(RES));
    caller.heard("SUS", "RES");
  }

  @Test
  void q784_3_8_crossedReleaseStillAwaitsItsOwnRlc() {
    Party caller = answeredOutgoingCall().sends(rel(16));
    exchange.sends(1, rel(16)).expects(1, REL).expects(1, RLC);
    circuitsAre("busy idle idle idle");
    exchange.sends(1, RLC);
    caller.heard();
    allIsQuiet();
  }

  @Test
  void q784_4_1_refusalReachesTheCallerAsItCame() {
    Party caller = dials();
    exchange.sends(1, rel(17)).expects(1, RLC);
    assertThat(caller.release).isEqualTo(new Release(rel(17), true, "the far exchange sent REL"));
    allIsQuiet();
  }

  @ParameterizedTest
  @CsvSource({"itu, 01 00 0c 02 00 02 83 e6, 102", "q767, 01 00 0c 02 00 02 87 9f, 31"})
  void q784_5_2_1_t7ReleasesWithTheCauseOfTheProfile(String profile, String rel, int cause) {
    inService(profile(profile));
    Party caller = dials();
    expires(T7);
    exchange.expectsOctets(rel).sends(1, RLC);
    caller.heard("we released " + cause);
    assertThat(caller.release.why()).isEqualTo("no ACM within T7");
    allIsQuiet();
  }

  @Test
  void q784_5_2_2_t9RunsFromAcmWhateverTheProgress() {
    Party caller = dials();
    exchange.sends(1, acm());
    passes(ofSeconds(100));
    exchange.sends(1, cpg(Event.ALERTING));
    passes(ofSeconds(20));
    exchange.expects(1, rel(19)).sends(1, RLC);
    caller.heard("ACM", "CPG", "we released 19");
    allIsQuiet();
  }

  @Test
  void q784_5_2_3_relIsRepeatedOnT1AndGivesWayToRscAtT5() {
    inService(profile("q767"));
    answeredOutgoingCall().sends(rel(16));
    exchange.expects(1, rel(16));
    for (int i = 0; i < 5; i++) {
      expires(T1);
      exchange.expects(1, rel(16));
    }
    expires(T1);
    exchange.expects(1, RSC);
    noticed("RESET_UNACKNOWLEDGED RAISED 1");
    circuitsAre("unavailable idle idle idle");

    expires(T17);
    exchange.expects(1, RSC).sends(1, RLC);
    noticed("RESET_UNACKNOWLEDGED CLEARED 1");
    allIsQuiet();
  }

  @Test
  void reservationSendsNothingAndIsFreedSilently() {
    Party caller = seizes();
    circuitsAre("busy idle idle idle");
    caller.sends(rel(16)).sends(iam()).heard();
    allIsQuiet();
  }

  @Test
  void forgottenReservationEndsAtT7() {
    Party caller = seizes();
    expires(T7);
    caller.heard("we released 102");
    allIsQuiet();
  }

  @Test
  void oldHandleCannotTouchTheNextCallOnItsCircuit() {
    Party old = answeredIncomingCall(1);
    exchange.sends(1, rel(16)).expects(1, RLC);
    Party next = exchange.calls(1, iam());

    old.sends(acm()).sends(rel(16)).heard("far end released 16");
    next.heard();
    circuitsAre("busy idle idle idle");
  }

  @Test
  void answerWithNoAcmGoesAsConnect() {
    exchange.calls(1, iam()).sends(anm());
    exchange.expectsOctets("01 00 07 04 01 00");
  }

  @Test
  void connectAfterAcmGoesAsAnswer() {
    exchange.calls(1, iam()).sends(acm()).sends(con());
    exchange.expects(1, ACM).expectsOctets("01 00 09 01 11 02 04 00 00");
  }

  @Test
  void laterAcmGoesAsProgressWithItsEvent() {
    IsupMessage inBand =
        acm()
            .with(
                OPTIONAL_BACKWARD_CALL,
                OptionalBackwardCall.EMPTY.with(OptionalBackwardCall.IN_BAND_INFORMATION, true));
    exchange.calls(1, iam()).sends(acm()).sends(ringing()).sends(inBand).sends(acm());

    exchange.expects(1, ACM);
    for (Event event : List.of(Event.ALERTING, Event.IN_BAND_INFORMATION, Event.PROGRESS)) {
      assertThat(exchange.takes(1, CPG).get(EVENT_INFORMATION))
          .contains(EventInformation.of(event));
    }
  }

  @Test
  void progressBeforeAcmGoesAsOrAfterAnAcm() {
    exchange.calls(1, iam()).sends(cpg(Event.ALERTING));
    exchange.expectsOctets("01 00 06 04 01 00");

    exchange.calls(2, iam()).sends(cpg(Event.FORWARDED_ON_BUSY));
    exchange.expectsOctets("02 00 06 00 01 00").expects(2, cpg(Event.FORWARDED_ON_BUSY));
  }

  @Test
  void whatHasNoPlaceInTheCallIsWithheld() {
    answeredIncomingCall(4).sends(anm()).sends(acm()).sends(iam()).sends(IsupMessage.of(BLO));
    dials().sends(iam()).sends(anm());
    counted(Counter.WITHHELD, 6);
  }

  @Test
  void messageThatCannotBeEncodedLeavesTheCallAsItWas() {
    Party caller = seizes();
    assertThatIllegalArgumentException().isThrownBy(() -> caller.sends(IsupMessage.of(IAM)));
    caller.sends(iam());
    exchange.expects(1, iam());
  }

  @Test
  void withoutSgmAnOverlongMessageLosesUserToUserInformationFirst() {
    inService(profile("q767"));
    IsupMessage fits = iam().adding(new RawParameter(0x03, Octets.copyOf(new byte[200])));
    seizes().sends(fits.adding(new RawParameter(0x20, Octets.copyOf(new byte[100]))));
    exchange.expects(1, fits);
    counted(Counter.SHORTENED, 1);
  }

  @Test
  void releaseWithoutCauseGoesWithCause31() {
    dials().call.release(IsupMessage.of(REL));
    exchange.expects(1, rel(31));
  }

  @Test
  void releaseThatCannotBeEncodedGoesWithItsCauseValueAlone() {
    Cause huge = rel(17).get(CAUSE).orElseThrow().withDiagnostics(Octets.copyOf(new byte[253]));
    dials().sends(rel(17).with(CAUSE, huge).adding(new RawParameter(0x32, Octets.of(1))));
    exchange.expects(1, rel(17)).sends(1, RLC);
    allIsQuiet();
  }

  @Test
  void callCanBeReleasedFromWithinIncoming() {
    exchange.callee =
        call -> {
          call.release(rel(3));
          return new Party();
        };
    Party callee = exchange.calls(1, iam());
    exchange.expects(1, rel(3)).sends(1, rel(16)).expects(1, RLC).sends(1, RLC);
    callee.heard();
    allIsQuiet();
  }

  @Test
  void callWhoseTakerFailsIsReleased() {
    exchange.callee =
        call -> {
          throw new IllegalStateException("broken");
        };
    assertThatIllegalStateException().isThrownBy(() -> exchange.calls(1, iam()));
    exchange.expects(1, rel(41)).sends(1, RLC);
    allIsQuiet();
  }

  @Test
  void userWhoReleasesHearsNothingThatWasAlreadyOnItsWay() {
    Party second = answeredIncomingCall(2);
    answeredOnCic1ThatOnReleaseWill(() -> second.sends(rel(16)));

    exchange.sends(1, grs(1)).expects(1, GRA);
    second.heard();
    allIsQuiet();
  }

  @Test
  void failingUserCostsTheOthersNothing() {
    Party second = answeredIncomingCall(2);
    answeredOnCic1ThatOnReleaseWill(
        () -> {
          throw new IllegalStateException("broken");
        });

    assertThatIllegalStateException().isThrownBy(() -> exchange.sends(1, grs(1)));
    exchange.expects(1, GRA);
    second.heard("far end released 41");
    allIsQuiet();
  }

  private void answeredOnCic1ThatOnReleaseWill(Runnable action) {
    exchange.callee =
        call ->
            new Party() {
              @Override
              public void released(Release how) {
                action.run();
              }
            };
    answeredIncomingCall(1);
  }
}
