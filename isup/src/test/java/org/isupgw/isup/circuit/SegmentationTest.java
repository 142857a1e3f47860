package org.isupgw.isup.circuit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.MessageType.RLC;
import static org.isupgw.isup.MessageType.SGM;
import static org.isupgw.isup.Parameters.OPTIONAL_BACKWARD_CALL;
import static org.isupgw.isup.Parameters.OPTIONAL_FORWARD_CALL;
import static org.isupgw.isup.Parameters.USER_TO_USER;
import static org.isupgw.isup.circuit.Messages.acm;
import static org.isupgw.isup.circuit.Messages.anm;
import static org.isupgw.isup.circuit.Messages.cot;
import static org.isupgw.isup.circuit.Messages.firstSegment;
import static org.isupgw.isup.circuit.Messages.iam;
import static org.isupgw.isup.circuit.Messages.rel;
import static org.isupgw.isup.profile.IsupTimer.T34;

import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Octets;
import org.isupgw.isup.OptionalBackwardCall;
import org.isupgw.isup.OptionalForwardCall;
import org.isupgw.isup.RawParameter;
import org.junit.jupiter.api.Test;

class SegmentationTest extends CallFlow {
  private static final RawParameter LONG = new RawParameter(0x03, Octets.copyOf(new byte[200]));
  private static final RawParameter USER = new RawParameter(0x20, Octets.copyOf(new byte[100]));
  private static final IsupMessage SECOND = IsupMessage.of(SGM).adding(USER);
  private static final IsupMessage FIRST_ACM =
      acm()
          .with(
              OPTIONAL_BACKWARD_CALL,
              OptionalBackwardCall.EMPTY.with(OptionalBackwardCall.SEGMENTATION, true));

  @Test
  void q784_6_5_1_aLongIamGoesInTwoSegments() {
    seizes().sends(iam().adding(LONG).adding(USER));
    assertThat(exchange.takes(1, IAM).parameters())
        .containsExactlyInAnyOrderElementsOf(firstSegment().adding(LONG).parameters());
    assertThat(exchange.takes(1, SGM).parameters()).contains(USER).doesNotContain(LONG);
    counted(Counter.SHORTENED, 0);
  }

  @Test
  void q784_6_5_1_aLongAcmGoesInTwoSegments() {
    exchange.calls(1, iam()).sends(acm().adding(LONG).adding(USER));
    assertThat(exchange.takes(1, ACM).parameters())
        .containsExactlyInAnyOrderElementsOf(FIRST_ACM.adding(LONG).parameters());
    assertThat(exchange.takes(1, SGM).parameters()).contains(USER);
  }

  @Test
  void aMessageThatFitsAnnouncesNoSegmentWhateverTheUserSays() {
    seizes().sends(firstSegment());
    assertThat(exchange.takes(1, IAM).get(OPTIONAL_FORWARD_CALL))
        .contains(OptionalForwardCall.EMPTY);
  }

  @Test
  void q784_6_5_2_and_4_anIamIsOfferedWhole() {
    assertThat(exchange.calls(1, firstSegment())).isNull();
    circuitsAre("busy idle idle idle");
    exchange.sends(1, cot(true));
    IsupMessage whole = exchange.calls(1, SECOND).heard().call.iam();
    assertThat(whole.parameters()).contains(USER);
    assertThat(whole.get(OPTIONAL_FORWARD_CALL)).contains(OptionalForwardCall.EMPTY);
    assertThat(exchange.clock.pending()).isZero();
  }

  @Test
  void q784_6_5_3_atT34TheCallGoesOnAndALateSgmIsDropped() {
    Party callee = new Party();
    exchange.callee = call -> callee;
    exchange.sends(1, firstSegment());
    expires(T34);
    exchange.sends(1, SECOND);
    assertThat(callee.heard().call.iam().has(USER_TO_USER)).isFalse();
    counted(Counter.LOST_SEGMENTS, 1);
    counted(Counter.UNEXPECTED, 1);
  }

  @Test
  void q784_6_5_5_anAcmReachesTheCallerWhole() {
    Party caller = dials();
    exchange.sends(1, FIRST_ACM);
    caller.heard();
    exchange.sends(1, SECOND);
    assertThat(caller.heard("ACM").last.parameters()).contains(USER);
  }

  @Test
  void anotherMessageEndsTheWaitAndKeepsItsPlace() {
    Party caller = dials();
    exchange.sends(1, FIRST_ACM).sends(1, anm());
    caller.heard("ACM", "ANM");
  }

  @Test
  void aCallThatEndsBetweenItsSegmentsIsStillHeardOf() {
    exchange.sends(1, firstSegment());
    exchange.calls(1, rel(16)).heard("far end released 16");
    exchange.expects(1, RLC);
    allIsQuiet();
  }

  @Test
  void ourReleaseStopsT34() {
    Party caller = dials();
    exchange.sends(1, FIRST_ACM);
    caller.call.release(rel(16));
    exchange.expects(1, REL).sends(1, SECOND).sends(1, RLC);
    allIsQuiet();
  }

  @Test
  void aProfileWithoutSgmDoesNotWait() {
    inService(profile("q767"));
    assertThat(exchange.calls(1, firstSegment())).isNotNull();
  }
}
