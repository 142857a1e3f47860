package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.gateway.flow.FakePhone.AUDIO;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.CauseValue.TEMPORARY_FAILURE;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.CPG;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.anm;
import static org.isupgw.lab.exchange.Messages.iam;
import static org.isupgw.lab.exchange.Messages.rel;
import static org.isupgw.lab.exchange.Messages.rlc;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import org.isupgw.call.SavedCall;
import org.isupgw.console.trace.Ladder;
import org.isupgw.db.CallRecord;
import org.isupgw.db.RecordType;
import org.isupgw.lab.phone.SipMessage;
import org.isupgw.media.MediaSettings;
import org.isupgw.sdp.Direction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Calls and their records across the end of a process. */
class RestartFlowTest extends FlowTest {
  private static final String TRANSIT = "69111";

  @Override
  String config() {
    return CONFIG
            .replace(
                "sip:\n",
                "  - {name: far, pointCode: 200, profile: etsi-v2, circuits: [{cics: 3}]}\nsip:\n")
            .replace("routes:\n", "routes:\n  - {from: exchange, prefix: \"+4969\", to: far}\n")
        + "records: {interim: 10m}\n";
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aCallToSipGoesOnAndHasOneRecordWithItsWholeDuration(boolean detaches) {
    exchangeCalls();
    MediaSettings before = media.connection().settings;
    advance(20);
    Runnable end = detaches ? this::detach : this::kill;
    end.run();
    advance(7);
    restart();
    phone.accepts("OPTIONS");

    assertThat(exchange.reset).containsExactlyInAnyOrder(2, 3);
    assertThat(media.connection().settings).isEqualTo(before);
    advance(30);
    phone.hangsUp();
    exchange.expectsRelease(NORMAL_CLEARING);

    assertThat(record().type()).isEqualTo(RecordType.FINAL);
    assertThat(record().durationMs()).isEqualTo(57_000);
    assertThat(record().releaseTime()).isEqualTo(START.plusSeconds(57));
    assertThat(record().details())
        .containsEntry("restarts", "1")
        .containsEntry("restartGapMs", "7000");
  }

  @Test
  void theRecordSaysAllThatItWouldWithoutTheRestarts() {
    phoneCalls();
    advance(5);
    phone.hangsUp();
    exchange.expectsRelease(NORMAL_CLEARING);
    CallRecord plain = record();

    phoneCalls();
    for (int i = 0; i < 2; i++) {
      advance(2);
      detach();
      restart();
      phone.accepts("OPTIONS");
    }
    advance(1);
    phone.hangsUp();
    exchange.expectsRelease(NORMAL_CLEARING);

    assertThat(record())
        .usingRecursiveComparison()
        .ignoringFieldsMatchingRegexes("id", "callId", "cic", "details", ".*Time")
        .isEqualTo(plain);
    Map<String, String> details = new LinkedHashMap<>(plain.details());
    details.putAll(Map.of("restarts", "2", "restartGapMs", "0"));
    assertThat(record().details()).isEqualTo(details);
  }

  @Test
  void aHoldOutlastsTheProcessAndIsResumedAfterIt() {
    phoneCalls();
    phone.sends(phone.request("INVITE").withSdp(AUDIO.withDirection(Direction.SENDONLY)));
    phone.expects(200);
    phone.acks();
    exchange.expects(CPG);
    killAfter(10);
    restart();
    phone.accepts("OPTIONS");
    assertThat(media.connection().settings.direction()).isEqualTo(Direction.RECVONLY);

    phone.sends(phone.request("UPDATE").withSdp(AUDIO)).expects(200);
    exchange.expects(CPG);
    assertThat(media.connection().settings.direction()).isEqualTo(Direction.SENDRECV);
    exchange.releases(NORMAL_CLEARING);
    phone.accepts("BYE");
  }

  @Test
  void aTransitCallGoesOn() {
    transitCall();
    killAfter(10);
    restart();

    assertThat(exchange.reset).containsExactly(2);
    assertThat(media.open).hasSize(2);
    releaseTransitCall();
    assertThat(record().durationMs()).isEqualTo(10_000);
    assertThat(record().details()).containsEntry("cicOut", "3");
  }

  @Test
  void aPartyThatLeftInTheGapIsBilledToTheLastSignOfLife() {
    exchangeCalls();
    killAfter(10);
    advance(200);
    restart();
    phone.sends(phone.response(phone.expects("OPTIONS"), 481));
    phone.accepts("BYE");
    exchange.expectsRelease(NORMAL_CLEARING);

    assertThat(record().type()).isEqualTo(RecordType.FINAL);
    assertThat(record().durationMs()).isEqualTo(10_000);
    assertThat(record().releasedBy()).isEqualTo("callee");
  }

  @Test
  void aCallWhoseConnectionIsGoneIsEnded() {
    exchangeCalls();
    killAfter(10);
    media.open.clear();
    advance(20);
    restart();
    phone.accepts("OPTIONS");
    phone.accepts("BYE");
    exchange.expectsRelease(TEMPORARY_FAILURE);
    assertThat(record().reason()).contains("the connection is gone");
    assertThat(record().durationMs()).isEqualTo(10_000);
  }

  @Test
  void interimRecordsKeepTheirRhythm() {
    transitCall();
    killAfter(700);
    advance(100);
    restart();
    advance(1000);
    assertThat(interims)
        .map(CallRecord::durationMs)
        .containsExactly(600_000L, 1200_000L, 1800_000L);
    assertThat(interims).map(CallRecord::cause).containsOnlyNulls();
    releaseTransitCall();
  }

  @Test
  void theLadderShowsTheRestart() {
    exchangeCalls();
    killAfter(10);
    advance(3);
    restart();
    phone.accepts("OPTIONS");
    exchange.releases(NORMAL_CLEARING);
    phone.accepts("BYE");

    Ladder ladder = Ladder.of(core.calls().tracer().find(record().id()).orElseThrow(), true);
    assertThat(ladder.messages())
        .map(Ladder.Rung::label)
        .startsWith("restart")
        .containsSubsequence("OPTIONS", "BYE");
    assertThat(ladder.messages()).filteredOn(Ladder.Rung::release).hasSize(1);
    assertThat(ladder.messages().get(0).time()).isEqualTo("2026-03-01T10:00:13.000Z");
    assertThat(ladder.lanes())
        .map(Ladder.Lane::label)
        .containsExactlyInAnyOrder("isupgw", "exchange", "core", "mg1");
  }

  @Test
  void aCalleeThatRingsAtAKillIsCancelled() {
    exchange.sends(iam("30123456", "40555100"));
    SipMessage invite = phone.expects("INVITE");
    phone.replies(180);
    exchange.expects(ACM);
    killAfter(2);
    restart();

    phone.accepts("CANCEL");
    phone.sends(phone.response(invite, 487)).expects("ACK");
    assertThat(exchange.reset).contains(1);
    assertThat(record().type()).isEqualTo(RecordType.INTERRUPTED);
  }

  @Test
  void aCallerThatHearsRingingAtAKillIsRefused() {
    phoneRings();
    killAfter(2);
    restart();
    phone.expectsFailure(503);
    assertThat(exchange.reset).contains(1, 2);
  }

  @Test
  void aDetachEndsAnUnansweredCallAndTheNextProcessRepeatsWhatWasLost() {
    phoneRings();
    detach();
    exchange.expects(REL);
    phone.expects(503);
    assertThat(record().reason()).isEqualTo("the gateway was restarted");

    restart();
    phone.expectsFailure(503);
  }

  /** The media gateways would not hear of the detach, and delete the connections of all calls. */
  @Test
  void aFaultInEndingOneCallDoesNotBreakADetachOff() {
    phoneRings();
    core.calls()
        .onEnded(
            record -> {
              throw new IllegalStateException("a fault");
            });
    detach();
    exchange.expects(REL);
    phone.expects(503);

    restart();
    phone.expectsFailure(503);
  }

  @Test
  void aStateThatIsTooOldGetsTheInterruptedRecord() {
    exchangeCalls();
    killAfter(10);
    advance(301);
    restart();

    phone.accepts("BYE");
    assertThat(exchange.reset).contains(1);
    assertThat(record().type()).isEqualTo(RecordType.INTERRUPTED);
    assertThat(record().durationMs()).isEqualTo(10_000);
  }

  @ParameterizedTest
  @ValueSource(strings = {"v", "incoming", "outgoing", "standing"})
  void aDamagedStateCostsOnlyItsCall(String key) {
    transitCall();
    ObjectNode transit = journal.states.values().iterator().next();
    exchange.on(2);
    exchangeCalls();
    killAfter(10);
    transit.put(key, 2);
    restart();
    phone.accepts("OPTIONS");

    assertThat(exchange.reset).containsExactlyInAnyOrder(1, 3);
    assertThat(record().type()).isEqualTo(RecordType.INTERRUPTED);
    phone.hangsUp();
    exchange.expectsRelease(NORMAL_CLEARING);
  }

  @Test
  void aCallWhosePeerHasLeftTheConfigurationIsReleasedBothWays() {
    exchangeCalls();
    killAfter(10);
    advance(2);
    restart(config().replace("core", "other").replace("127.0.0.2", "127.0.0.4"));

    phone.accepts("BYE");
    exchange.expectsRelease(TEMPORARY_FAILURE);
    assertThat(record().type()).isEqualTo(RecordType.FINAL);
    assertThat(record().to()).isEqualTo("core");
    assertThat(record().durationMs()).isEqualTo(12_000);
    assertThat(record().reason()).contains("configuration of core");
  }

  @Test
  void aCallWhoseCircuitHasLeftTheConfigurationIsReleasedBothWays() {
    exchangeCalls();
    killAfter(10);
    restart(config().replace("cics: 1-2", "cics: 5-6"));

    phone.accepts("OPTIONS");
    phone.accepts("BYE");
    exchange.expectsRelease(TEMPORARY_FAILURE);
    assertThat(exchange.cic.value()).isOne();
    assertThat(record().cic()).isOne();
  }

  @ParameterizedTest
  @CsvSource({"cics: 1-2, cics: 5-6", "cics: 3, cics: 7"})
  void aTransitCallThatHasLostACircuitStillNamesBothInItsRecord(String before, String after) {
    transitCall();
    killAfter(10);
    restart(config().replace(before, after));

    assertThat(exchange.drain()).contains(REL);
    exchange.on(1).sends(rlc());
    exchange.on(3).sends(rlc());
    exchange.drain();
    assertThat(record().trunkGroup()).isEqualTo("exchange");
    assertThat(record().cic()).isOne();
    assertThat(record().details()).containsEntry("cicOut", "3");
  }

  @Test
  void withKeepCallsOffNothingIsSaved() {
    kill();
    restart(config() + "restart: {keepCalls: off}\n");
    exchangeCalls();
    assertThat(journal.states).isEmpty();
    killAfter(10);
    restart();
    assertThat(record().type()).isEqualTo(RecordType.INTERRUPTED);
    assertThat(exchange.reset).contains(1);
  }

  @Test
  void anAnswerLeavesOnlyWhenTheJournalHasIt() {
    phoneRings();
    journal.delay = Duration.ofMillis(20);
    exchange.sends(anm());
    clock.advance(Duration.ofMillis(19));
    phone.expectsNothing();
    clock.advance(Duration.ofMillis(1));
    phone.expects(200);

    journal.delay = Duration.ZERO;
    phone.acks();
    phone.hangsUp();
    exchange.expectsRelease(NORMAL_CLEARING);
  }

  @Test
  void aJournalThatStallsHoldsUpTheCallsOnlyOnce() {
    phoneRings();
    journal.delay = Duration.ofSeconds(10);
    exchange.sends(anm());
    clock.advance(Duration.ofMillis(100));
    phone.expects(200);
    phone.acks();
    phone.hangsUp();
    exchange.expectsRelease(NORMAL_CLEARING);
    assertThat(counters.named("restart.unsaved")).hasValue(1);
  }

  @Test
  void aReleaseThatWasSavedButNotSentIsSentByTheNextProcess() {
    exchangeCalls();
    advance(10);
    journal.delay = Duration.ofMillis(20);
    exchange.sends(rel(NORMAL_CLEARING));
    kill();
    phone.expectsNothing();
    journal.delay = Duration.ZERO;
    advance(5);
    restart();

    phone.accepts("BYE");
    assertThat(exchange.reset).contains(1);
    assertThat(record().releasedBy()).isEqualTo("caller");
    assertThat(record().durationMs()).isEqualTo(10_000);
  }

  @Test
  void aRefusalThatAKillHeldBackLeavesOneRecord() {
    phoneRings();
    journal.delay = Duration.ofMillis(20);
    exchange.sends(anm());
    SipMessage unrouted = backup.newInvite("nobody").withSdp(AUDIO);
    backup.sends(unrouted).expectsNothing();
    kill();
    assertThat(records).isEmpty();
    counters.named("calls.begun").decrementAndGet();

    journal.delay = Duration.ZERO;
    advance(301);
    restart();
    phone.drain();
    backup.invites(unrouted);
    backup.expectsFailure(484);
    assertThat(records).filteredOn(record -> record.from().equals("backup")).hasSize(1);
    phone.acks();
    phone.accepts("BYE");
  }

  @Test
  void aByeIsAboveAllThatAProcessInBetweenHasSent() {
    exchangeCalls();
    SavedCall stateBeforeTheKill = core.calls().saved().values().iterator().next();
    killAfter(10);
    restart(config().replace("cics: 1-2", "cics: 5-6"));
    phone.accepts("OPTIONS");
    long between = sequence(phone.accepts("BYE"));
    exchange.expectsRelease(TEMPORARY_FAILURE);
    // As if that process had died before it closed the record.
    journal.note(record(), stateBeforeTheKill);
    records.clear();
    kill();
    restart();

    assertThat(sequence(phone.accepts("BYE"))).isGreaterThan(between);
  }

  private static long sequence(SipMessage request) {
    return Long.parseLong(request.header("CSeq").split(" ", 2)[0]);
  }

  private void killAfter(int seconds) {
    advance(seconds);
    kill();
  }

  private void exchangeCalls() {
    answeredBy(phone, iam("30123456", "40555100"));
  }

  private void transitCall() {
    exchange.sends(iam(TRANSIT, "40555100")).expects(IAM);
    exchange.sends(acm()).expects(ACM);
    exchange.on(3).sends(anm()).expects(ANM);
  }

  private void releaseTransitCall() {
    exchange.on(1).sends(rel(NORMAL_CLEARING));
    assertThat(exchange.drain()).hasSize(2).contains(REL);
    exchange.on(3).sends(rlc());
  }

  private void phoneRings() {
    phone.invites("+4930123456");
    exchange.expects(IAM);
    exchange.sends(acm());
    phone.expects(180);
  }

  private void phoneCalls() {
    phoneRings();
    exchange.sends(anm());
    phone.expects(200);
    phone.acks();
  }
}
