package org.isupgw.isup.service;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.MessageType.BLA;
import static org.isupgw.isup.MessageType.BLO;
import static org.isupgw.isup.MessageType.CHG;
import static org.isupgw.isup.MessageType.CHGE;
import static org.isupgw.isup.MessageType.CHGEA;
import static org.isupgw.isup.MessageType.CON;
import static org.isupgw.isup.MessageType.CPG;
import static org.isupgw.isup.MessageType.CQM;
import static org.isupgw.isup.MessageType.CQR;
import static org.isupgw.isup.MessageType.EHZA;
import static org.isupgw.isup.MessageType.IDR;
import static org.isupgw.isup.MessageType.IRS;
import static org.isupgw.isup.MessageType.RES;
import static org.isupgw.isup.MessageType.RLC;
import static org.isupgw.isup.MessageType.RSC;
import static org.isupgw.isup.MessageType.SUS;
import static org.isupgw.isup.MessageType.UBA;
import static org.isupgw.isup.MessageType.UBL;
import static org.isupgw.isup.Parameters.CHARGE_BAND;
import static org.isupgw.isup.Parameters.CIRCUIT_STATE;
import static org.isupgw.isup.Parameters.EVENT_INFORMATION;
import static org.isupgw.isup.Parameters.MCID_REQUEST;
import static org.isupgw.isup.Parameters.OPTIONAL_BACKWARD_CALL;
import static org.isupgw.isup.Parameters.RANGE_AND_STATUS;
import static org.isupgw.isup.Parameters.SUSPEND_RESUME;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.isupgw.isup.EventInformation;
import org.isupgw.isup.Initiator;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.OptionalBackwardCall;
import org.isupgw.isup.RangeAndStatus;
import org.isupgw.isup.profile.IsupTimer;
import org.isupgw.isup.profile.ServiceOptions;
import org.isupgw.runtime.Restart;
import org.isupgw.runtime.Timeline;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The procedures of an adopted call go on from where they were. */
class AdoptedChainTest extends ServiceFlow {
  private static final Restart DETACH = new Restart(true, ofSeconds(2), Duration.ZERO);
  private static final String PROFILES = "org.isupgw.isup.profile.Profiles#names";

  private Timeline timeline = new Timeline(clock, Instant.parse("2026-03-01T10:00:00Z"));

  private SavedIsupCall saved(Party party) {
    return party.chain.saved(timeline).orElseThrow();
  }

  /** Takes the call on CIC 1 through a restart. */
  private Party outlives(Party before) {
    SavedIsupCall saved = saved(before);
    Instant then = timeline.now().plus(DETACH.gap());
    restarts();
    timeline = new Timeline(clock, then);
    Party after =
        new Party(saved.circuit().incoming() ? ServiceChain::incoming : ServiceChain::outgoing);
    assertThat(after.chain.adopt(saved, timeline)).isTrue();
    assertThat(saved(after)).isEqualTo(saved);
    assertThat(clock.pending()).as("timers before the activation").isZero();
    after.chain.activate(DETACH);
    assertThat(saved(after)).isEqualTo(saved);
    expectsNothing();
    resumes();
    expects(RSC);
    sends(IsupMessage.of(RLC));
    if (group.profile().allows(CQM)) {
      expects(CQM);
      sends(
          IsupMessage.of(CQR)
              .with(RANGE_AND_STATUS, RangeAndStatus.of(0))
              .with(raw(CIRCUIT_STATE, saved.circuit().incoming() ? "08" : "04")));
    }
    cic = after.chain.circuit().orElseThrow().cic();
    return after;
  }

  @ParameterizedTest
  @MethodSource(PROFILES)
  void anIncomingCallKeepsItsIamAndCanBeReleased(String profile) {
    inService(profile);
    Party before = isCalled(iam());
    before.chain.send(anm());
    expects(CON);
    Party callee = outlives(before);
    assertThat(callee.chain.signalledIam()).isEqualTo(before.chain.signalledIam());
    callee.hangsUp();
    expectsRelease(16);
  }

  @ParameterizedTest
  @MethodSource(PROFILES)
  void anOutgoingCallThatWasSuspendedIsResumed(String profile) {
    inService(profile);
    Party before = dials("30123456");
    IsupMessage sus = IsupMessage.of(SUS).with(SUSPEND_RESUME, Initiator.NETWORK);
    sends(acm(), anm(), sus);
    Party caller = outlives(before);
    assertThat(caller.chain.iam()).isEqualTo(before.chain.iam());
    assertThat(caller.chain.signalledIam()).isEqualTo(before.chain.signalledIam());
    sends(sus.as(RES));
    assertThat(caller.types()).containsExactly(RES);
    releases(rel(16));
    assertThat(caller.cause()).isEqualTo(16);
  }

  @Test
  void thatACallWasFoundGonePassesTheProcedures() {
    inService("de-t-isup");
    Party before = dials("30123456");
    sends(acm(), anm());
    Party caller = outlives(before);
    sends(IsupMessage.of(RSC));
    expects(RLC);
    assertThat(caller.release.foundGone()).isTrue();
  }

  @Test
  void chargeBandsAreCountedOnAndTimedOnTheCallsTimeLine() {
    inService("de-t-isup");
    Party before = dials("9001234");
    sends(IsupMessage.of(CHG).with(CHARGE_BAND, 7), acm(), anm());
    clock.advance(ofSeconds(30));
    Party caller = outlives(before);
    sends(IsupMessage.of(CHGE).with(CHARGE_BAND, 9));
    expects(CHGEA);
    assertThat(caller.facts())
        .containsEntry("chargeBands", "2")
        .containsEntry("chargeBand1", "7 2026-03-01T10:00:00.000Z")
        .containsEntry("chargeBand2", "9 2026-03-01T10:00:32.000Z");
  }

  @Test
  void aPromiseToHoldIsKeptAndTheHoldEndsAtItsDeadline() {
    inService("de-t-isup", p -> p.set(ServiceOptions.HOLDING, true));
    Party before = dials("30123456");
    sends(acm(), IsupMessage.of(IDR).with(raw(MCID_REQUEST, "02")), anm());
    expects(IRS);
    Party caller = outlives(before);
    caller.hangsUp();
    expects(EHZA);
    assertThat(outlives(caller).held).isTrue();
    clock.advance(group.profile().timer(IsupTimer.HOLD).minus(DETACH.gap()).minusMillis(1));
    expectsNothing();
    clock.advance(ofMillis(1));
    expectsRelease(16);
  }

  @Test
  void aFirstSegmentGoesOnAloneAtT34() {
    inService("itu");
    Party before = dials("30123456");
    sends(
        acm(),
        anm(),
        IsupMessage.of(CPG)
            .with(EVENT_INFORMATION, EventInformation.of(EventInformation.Event.PROGRESS))
            .with(
                OPTIONAL_BACKWARD_CALL,
                OptionalBackwardCall.EMPTY.with(OptionalBackwardCall.SEGMENTATION, true)));
    Party caller = outlives(before);
    clock.advance(ofMillis(999));
    assertThat(caller.heard).isEmpty();
    warns(caller, () -> clock.advance(ofMillis(1)));
    assertThat(caller.types()).containsExactly(CPG);
  }

  @Test
  void aChainOfTheOtherDirectionAdoptsNothing() {
    inService("itu");
    Party before = dials("30123456");
    sends(acm(), anm());
    SavedIsupCall saved = saved(before);
    restarts();
    assertThat(new Party(ServiceChain::incoming).chain.adopt(saved, timeline)).isFalse();
  }

  @Test
  void theUserIsWarnedOfEveryChange() {
    inService("itu");
    Party caller = dials("30123456");
    sends(acm(), anm());
    IsupMessage sus = IsupMessage.of(SUS).with(SUSPEND_RESUME, Initiator.NETWORK);
    warns(caller, () -> sends(IsupMessage.of(BLO)));
    expects(BLA);
    warns(caller, () -> group.setBearerInDoubt(List.of(cic)));
    expects(BLO);
    group.setBearerAvailable(List.of(cic), true);
    expects(UBL);
    warns(caller, () -> sends(IsupMessage.of(UBA)));
    warns(caller, () -> caller.chain.send(sus.with(SUSPEND_RESUME, Initiator.SUBSCRIBER)));
    expects(SUS);
    warns(caller, () -> sends(sus));
    warns(caller, () -> expires(IsupTimer.T6));
    expectsRelease(102);
  }

  private void warns(Party party, Runnable event) {
    SavedIsupCall before = saved(party);
    party.warned = false;
    event.run();
    assertThat(party.chain.saved(timeline).orElse(null)).isNotEqualTo(before);
    assertThat(party.warned).isTrue();
  }
}
