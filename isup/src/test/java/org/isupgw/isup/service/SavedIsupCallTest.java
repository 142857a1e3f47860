package org.isupgw.isup.service;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.MessageType.CCR;
import static org.isupgw.isup.MessageType.CHG;
import static org.isupgw.isup.MessageType.CHGE;
import static org.isupgw.isup.MessageType.CHGEA;
import static org.isupgw.isup.MessageType.CON;
import static org.isupgw.isup.MessageType.CPG;
import static org.isupgw.isup.MessageType.EHZA;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.IDR;
import static org.isupgw.isup.MessageType.IRS;
import static org.isupgw.isup.MessageType.RES;
import static org.isupgw.isup.MessageType.SGM;
import static org.isupgw.isup.MessageType.SUS;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CHARGE_BAND;
import static org.isupgw.isup.Parameters.EVENT_INFORMATION;
import static org.isupgw.isup.Parameters.MCID_REQUEST;
import static org.isupgw.isup.Parameters.OPTIONAL_BACKWARD_CALL;
import static org.isupgw.isup.Parameters.SUSPEND_RESUME;

import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.isupgw.isup.Cic;
import org.isupgw.isup.EventInformation;
import org.isupgw.isup.Initiator;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.OptionalBackwardCall;
import org.isupgw.isup.circuit.Block;
import org.isupgw.isup.profile.IsupTimer;
import org.isupgw.isup.profile.ServiceOptions;
import org.isupgw.runtime.Timeline;
import org.junit.jupiter.api.Test;

/** The saved state of an answered call follows the call. */
class SavedIsupCallTest extends ServiceFlow {
  private static final Instant START = Instant.parse("2026-03-01T10:00:00Z");
  private static final IsupMessage SUSPEND =
      IsupMessage.of(SUS).with(SUSPEND_RESUME, Initiator.NETWORK);

  private final Timeline timeline = new Timeline(clock, START);

  private SavedIsupCall saved(Party party) {
    return party.chain.saved(timeline).orElseThrow();
  }

  private Instant fromNow(IsupTimer timer) {
    return START.plusNanos(clock.nanos()).plus(group.profile().timer(timer));
  }

  @Test
  void thereIsOneFromTheAnswerToTheRelease() {
    inService("itu");
    Party caller = dials("30123456");
    sends(acm());
    assertThat(caller.chain.saved(timeline)).isEmpty();
    sends(anm());
    SavedIsupCall saved = saved(caller);
    assertThat(saved.circuit().trunkGroup()).isEqualTo("exchange");
    assertThat(saved.circuit().cic()).isEqualTo(new Cic(1));
    assertThat(saved.circuit().incoming()).isFalse();
    assertThat(saved.circuit().timers()).isEmpty();
    assertThat(saved.addressComplete()).isTrue();
    assertThat(saved.signalledIam()).as("a second copy").isEmpty();
    assertThat(saved.iam().get(CALLED_NUMBER)).contains(national("30123456").withSt());
    releases(rel(16));
    assertThat(caller.chain.saved(timeline)).isEmpty();
  }

  @Test
  void anIncomingCallKeepsItsIam() {
    inService("itu");
    Party callee = isCalled(iam());
    callee.chain.send(anm());
    expects(CON);
    assertThat(saved(callee).circuit().incoming()).isTrue();
    assertThat(saved(callee).iam()).isEqualTo(callee.heard.get(0));
  }

  @Test
  void aSuspensionIsItsTimerWithADeadlineThatDoesNotMove() {
    inService("itu");
    Party caller = dials("30123456");
    sends(acm(), anm());
    SavedIsupCall talking = saved(caller);
    clock.advance(ofSeconds(7));
    sends(SUSPEND);
    SavedIsupCall suspended = saved(caller);
    assertThat(suspended.circuit().timers()).isEqualTo(Map.of(IsupTimer.T6, fromNow(IsupTimer.T6)));
    clock.advance(ofSeconds(1));
    assertThat(saved(caller)).isEqualTo(suspended);
    sends(SUSPEND.as(RES));
    assertThat(saved(caller)).isEqualTo(talking).isNotEqualTo(suspended);
  }

  @Test
  void chargeBandsAreCountedAndAnEarlierValueStaysAsItWas() {
    inService("de-t-isup");
    Party caller = dials("9001234");
    sends(IsupMessage.of(CHG).with(CHARGE_BAND, 7), acm(), anm());
    SavedIsupCall first = saved(caller);
    sends(IsupMessage.of(CHGE).with(CHARGE_BAND, 9), IsupMessage.of(CHGE));
    expects(CHGEA);
    expects(CHGEA);
    assertThat(saved(caller).charges())
        .isEqualTo(new SavedIsupCall.Charges(false, 2, 1, Optional.empty()));
    assertThat(saved(caller).facts())
        .containsEntry("chargeBand", "9")
        .containsExactlyEntriesOf(caller.facts());
    assertThat(first.charges()).isEqualTo(new SavedIsupCall.Charges(false, 1, 0, Optional.empty()));
    assertThat(first.facts()).containsEntry("chargeBand", "7");
  }

  @Test
  void aHoldForATraceHasItsRelAndItsDeadline() {
    inService("de-t-isup", p -> p.set(ServiceOptions.HOLDING, true));
    Party caller = starts(iam());
    expects(IAM);
    sends(acm(), IsupMessage.of(IDR).with(raw(MCID_REQUEST, "02")), anm());
    expects(IRS);
    assertThat(saved(caller).holdProvided()).isTrue();
    assertThat(saved(caller).hold()).isEmpty();
    clock.advance(ofSeconds(30));
    caller.hangsUp();
    expects(EHZA);
    assertThat(saved(caller).hold())
        .contains(new SavedIsupCall.Hold(rel(16), fromNow(IsupTimer.HOLD)));
    expires(IsupTimer.HOLD);
    expectsRelease(16);
    assertThat(caller.chain.saved(timeline)).isEmpty();
  }

  @Test
  void aFirstSegmentAndADroppedCcrAreKept() {
    inService("itu");
    Party caller = dials("30123456");
    sends(acm(), anm(), IsupMessage.of(CCR));
    assertThat(saved(caller).circuit().droppedCcr()).isTrue();
    sends(
        IsupMessage.of(CPG)
            .with(EVENT_INFORMATION, EventInformation.of(EventInformation.Event.PROGRESS))
            .with(
                OPTIONAL_BACKWARD_CALL,
                OptionalBackwardCall.EMPTY.with(OptionalBackwardCall.SEGMENTATION, true)));
    assertThat(saved(caller).circuit().firstSegment().map(IsupMessage::type)).contains(CPG);
    assertThat(saved(caller).circuit().timers())
        .isEqualTo(Map.of(IsupTimer.T34, fromNow(IsupTimer.T34)));
    sends(IsupMessage.of(SGM));
    assertThat(saved(caller).circuit().firstSegment()).isEmpty();
    assertThat(saved(caller).circuit().timers()).isEmpty();
  }

  @Test
  void itIsMadeOfPlainDataOnly() {
    inService("itu");
    Set<Class<?>> plain =
        Set.of(
            boolean.class,
            Boolean.class,
            int.class,
            Integer.class,
            String.class,
            Instant.class,
            IsupMessage.class,
            IsupTimer.class,
            Block.class,
            TraceStage.class,
            List.class,
            Map.class,
            Optional.class);
    assertThat(leavesOf(SavedIsupCall.class)).contains(IsupTimer.class).isSubsetOf(plain);
  }

  private static Stream<Type> leavesOf(Type type) {
    if (type instanceof ParameterizedType generic) {
      return Stream.concat(
          Stream.of(generic.getRawType()),
          Stream.of(generic.getActualTypeArguments()).flatMap(SavedIsupCallTest::leavesOf));
    }
    return type instanceof Class<?> named && named.isRecord()
        ? Stream.of(named.getRecordComponents())
            .map(RecordComponent::getGenericType)
            .flatMap(SavedIsupCallTest::leavesOf)
        : Stream.of(type);
  }
}
