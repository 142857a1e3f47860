package org.isupgw.isup.circuit;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.MessageType.BLA;
import static org.isupgw.isup.MessageType.BLO;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.MessageType.RLC;
import static org.isupgw.isup.MessageType.RSC;
import static org.isupgw.isup.MessageType.UPA;
import static org.isupgw.isup.MessageType.UPT;
import static org.isupgw.isup.circuit.Messages.cicRange;
import static org.isupgw.isup.circuit.Messages.cics;
import static org.isupgw.isup.circuit.Messages.gra;
import static org.isupgw.isup.circuit.Messages.grs;
import static org.isupgw.isup.profile.IsupTimer.T1;
import static org.isupgw.isup.profile.IsupTimer.T5;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.CircuitMessage;
import org.isupgw.isup.MessageType;
import org.junit.jupiter.api.Test;

/** Releases in bulk, and what is sent again after a loss of signalling. */
class WindowTest extends CallFlow {
  @Test
  void aSlowExchangeGetsEachRelOnce() {
    releaseAll(2000);
    assertThat(exchange.inbox).hasSize(Window.SIZE);
    assertThat(serve(REL, RLC, ofMillis(50), cic -> true)).hasSize(2000).doesNotHaveDuplicates();
    allIsQuiet();
  }

  @Test
  void circuitsThatGetNoRlcHoldUpNoOther() {
    releaseAll(1000);
    List<Integer> heard = new ArrayList<>();
    for (int second = 0; second < 4; second++) {
      heard.addAll(serve(REL, RLC, Duration.ZERO, cic -> cic > 130));
      passes(ofSeconds(1));
    }
    assertThat(heard).hasSize(1000).doesNotHaveDuplicates();
  }

  @Test
  void aRelThatWaitsGoesAheadOfTheRlcForTheOneThatCrossesIt() {
    releaseAll(200);
    exchange.inbox.clear();
    exchange.sends(200, trunks.rel(CauseValue.NORMAL_CLEARING)).expects(200, REL).expects(200, RLC);
  }

  @Test
  void aResetTakesBackTheRelsThatWait() {
    releaseAll(Window.SIZE + 1);
    exchange.inbox.clear();
    exchange.sends(Window.SIZE, grs(1)).expects(Window.SIZE, gra(1));
    passes(ofSeconds(2));
  }

  @Test
  void aRelIsRepeatedWhenTheLinkReturnsAndT5RunsOn() {
    releaseAll(1);
    exchange.expects(1, REL);
    relation.pause();
    passes(ofSeconds(2));
    relation.resume();
    exchange.expects(1, REL);
    expires(T1);
    exchange.expects(1, REL);
    passes(trunks.profile().timer(T5).minus(trunks.profile().timer(T1)).minusSeconds(2));
    assertThat(exchange.inbox).last().matches(last -> last.message().type() == RSC);
    exchange.inbox.clear();
  }

  @Test
  void theRelsOfALongOutageAreRepeatedAtTheExchangesPace() {
    releaseAll(1000);
    relation.pause();
    passes(ofSeconds(40));
    exchange.inbox.clear();
    relation.resume();
    assertThat(exchange.inbox).hasSize(Window.SIZE);
    assertThat(serve(REL, RLC, ofMillis(50), cic -> true)).hasSize(1000).doesNotHaveDuplicates();
    allIsQuiet();
  }

  @Test
  void soAreBlockings() {
    calls(300);
    relation.pause();
    IntStream.rangeClosed(1, 300).forEach(cic -> trunks.block(cics(cic)));
    exchange.inbox.clear();
    relation.resume();
    assertThat(exchange.inbox).hasSize(Window.SIZE);
    assertThat(serve(BLO, BLA, ofMillis(1), cic -> true)).hasSize(300).doesNotHaveDuplicates();
  }

  @Test
  void whatALostLinkCarriedIsRepeatedUnlessItsAcknowledgementComes() {
    releaseAll(3);
    trunks.block(cics(4));
    exchange.inbox.clear();
    relation.messagesInDoubt(cic -> cic.value() != 3);
    exchange.sends(2, RLC);
    passes(ofMillis(999));
    exchange.expectsNothing();
    passes(ofMillis(1));
    exchange.expects(1, REL).expects(4, BLO);
  }

  @Test
  void aRelIsRepeatedWhenTheFarUserPartIsBack() {
    releaseAll(1);
    exchange.expects(1, REL);
    relation.userPartUnavailable();
    exchange.expects(1, UPT).sends(1, UPA);
    passes(ofSeconds(1));
    exchange.expects(1, REL);
  }

  @Test
  void thousandsOfCallsAreToldOfTheirEndInSlicesAndInOrder() {
    List<Party> parties = calls(1000);
    trunks.setBearerAvailable(cicRange(1, 1000), false);
    assertThat(parties.stream().filter(party -> party.release != null).count())
        .isBetween(1L, (long) Outbox.SLICE);
    exchange.sends(1, trunks.rel(CauseValue.NORMAL_CLEARING)).expectsNothing();
    passes(Duration.ZERO);
    assertThat(parties).allMatch(party -> party.release != null);
    assertThat(exchange.inbox).last().matches(last -> last.message().type() == RLC);
    exchange.inbox.clear();
  }

  private List<Party> calls(int count) {
    configured(profile("itu"), cicRange(1, Math.max(4, count)));
    relation.resume();
    exchange.acknowledgesResets();
    return IntStream.rangeClosed(1, count).mapToObj(this::answeredIncomingCall).toList();
  }

  private void releaseAll(int count) {
    calls(count).forEach(party -> party.sends(trunks.rel(CauseValue.TEMPORARY_FAILURE)));
  }

  /** Works off the exchange's queue at that pace, and returns the CIC of each message. */
  private List<Integer> serve(
      MessageType type, MessageType reply, Duration each, IntPredicate answers) {
    List<Integer> heard = new ArrayList<>();
    while (!exchange.inbox.isEmpty()) {
      passes(each);
      CircuitMessage next = exchange.inbox.remove();
      assertThat(next.message().type()).isEqualTo(type);
      heard.add(next.cic().value());
      if (answers.test(next.cic().value())) {
        exchange.sends(next.cic().value(), reply);
      }
    }
    return heard;
  }
}
