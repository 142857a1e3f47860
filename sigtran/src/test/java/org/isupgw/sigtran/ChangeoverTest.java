package org.isupgw.sigtran;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.sigtran.FakeNode.m2pa;
import static org.isupgw.sigtran.Fixtures.THEM;
import static org.isupgw.sigtran.Fixtures.US;
import static org.isupgw.sigtran.Fixtures.cic;
import static org.isupgw.sigtran.Fixtures.rlc;

import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isupgw.sigtran.M2paMessage.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Traffic moves between two M2PA links. Even SLS values are at home on the first. */
class ChangeoverTest {
  private static final Comparator<Integer> BY_SLS = Comparator.comparingInt(cic -> cic % 16);

  private final FakeNode node = new FakeNode(m2pa(THEM, 0), m2pa(THEM, 1));
  private final M2paPeer first = new M2paPeer(node, 0).inService();
  private final M2paPeer second = join(1);

  private M2paPeer join(int link) {
    M2paPeer peer = new M2paPeer(node, link).inService();
    assertThat(first.heard()).containsExactly("0/1:5101");
    return peer.manages(1, "6101");
  }

  @ParameterizedTest
  @CsvSource({
    // The peer's answer, and the CICs that it has not got. CICs 2, 4 and 6 went as FSN 5, 6 and 7.
    "41050000, 4 6 8",
    "41040000, 2 4 6 8",
    "41070000, 8",
    "41080000, 8",
    "2106, 6 8",
    "22, 8"
  })
  void whatThePeerHasNotAcceptedIsSentAgainBeforeNewTraffic(String answer, String cics) {
    send(2, 4, 6);
    first.wire.session.stop();
    send(8, 1);
    assertThat(second.heard()).containsExactly("0/0:31020000", isup(1));

    assertThat(second.manages(0, answer).heard())
        .containsExactlyElementsOf(
            Stream.of(cics.split(" ")).map(cic -> isup(Integer.parseInt(cic))).toList());
    assertThat(node.user.events()).isEmpty();
  }

  @Test
  void tenThousandMessagesWaitForAChangeoverAndTheNextIsRefused() {
    first.wire.session.stop();
    second.heard();
    assertThat(IntStream.range(0, 10_100).filter(i -> node.transfer(rlc(US, THEM, 2))).count())
        .isEqualTo(10_000);

    second.manages(0, "22");
    int arrived = 0;
    for (List<String> more = second.heard(); !more.isEmpty(); more = second.heard()) {
      arrived += more.size();
    }
    assertThat(arrived).isEqualTo(10_000);
    send(2);
  }

  @Test
  void withoutAnAnswerOnlyTheUnsentIsSent() {
    send(2);
    first.reports(Status.BUSY);
    send(4);
    first.reports(Status.OUT_OF_SERVICE);
    send(6);
    second.heard();
    node.advance(Diversion.T2);
    assertThat(second.heard()).containsExactly(isup(4), isup(6));
  }

  @Test
  void thePeersOrderIsAcknowledgedAndFailsTheLink() {
    send(2, 4);
    assertThat(second.manages(0, "31050000").heard()).containsExactly("0/0:41020000", isup(4));
    assertThat(first.statuses()).containsExactly(Status.OUT_OF_SERVICE);
    assertThat(second.manages(7, "31000000").heard()).containsExactly("0/7:22");
  }

  @Test
  void changebackHoldsTrafficUntilTheOldLinkIsEmpty() {
    first.wire.session.stop();
    second.manages(0, "41040000").heard();
    M2paPeer restored = new M2paPeer(node, 0).inService();
    send(2, 1);
    assertThat(second.heard()).containsExactly("0/0:5102", isup(1));
    assertThat(restored.manages(0, "6101").heard()).isEmpty();
    assertThat(restored.manages(0, "6102").heard()).containsExactly(isup(2));
  }

  @Test
  void anUnansweredChangebackIsDeclaredTwiceThenDone() {
    first.wire.session.stop();
    second.manages(0, "41040000").heard();
    M2paPeer restored = new M2paPeer(node, 0).inService();
    send(2);
    node.advance(Diversion.SETTLE);
    assertThat(second.heard()).containsExactly("0/0:5102", "0/0:5102");
    assertThat(restored.heard()).isEmpty();
    node.advance(Diversion.SETTLE);
    assertThat(restored.heard()).containsExactly(isup(2));
  }

  @Test
  void trafficWaitsAMomentBeforeItMovesToAnotherLinkSet() {
    FakeNode mated = new FakeNode(m2pa(new Spc(1), 0), m2pa(new Spc(2), 0).priority(1));
    M2paPeer main = new M2paPeer(mated, 0).inService();
    M2paPeer spare = new M2paPeer(mated, 1).inService();
    main.wire.session.stop();
    mated.transfer(rlc(US, THEM, 2));
    assertThat(spare.heard()).isEmpty();
    mated.advance(Diversion.SETTLE);
    assertThat(spare.heard()).containsExactly(isup(2));
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5})
  void twoNodesLoseRepeatAndReorderNothingWhileLinksBreakAndReturn(long seed) {
    Random random = new Random(seed);
    FakeNode a = new FakeNode(US, Set.of(THEM), m2pa(THEM, 0), m2pa(THEM, 1));
    FakeNode b = new FakeNode(THEM, Set.of(US), m2pa(US, 0), m2pa(US, 1));
    FakeWire[][] links = {{a.connect(0), b.connect(0)}, {a.connect(1), b.connect(1)}};
    int sent = 0;
    for (int tick = 0; tick < 8000; tick++) {
      if (tick % 1200 == 1100) {
        int broken = random.nextInt(2);
        Stream.of(links[broken]).forEach(end -> end.session.stop());
        links[broken] = new FakeWire[] {a.connect(broken), b.connect(broken)};
      }
      if (tick > 1000 && tick < 7800) {
        assertThat(a.transfer(rlc(US, THEM, sent)) && b.transfer(rlc(THEM, US, sent))).isTrue();
        sent++;
      }
      for (FakeWire[] ends : links) {
        carrySometimes(random, ends[0], ends[1]);
        carrySometimes(random, ends[1], ends[0]);
      }
      a.advance(ofMillis(10));
      b.advance(ofMillis(10));
    }

    for (FakeNode end : List.of(a, b)) {
      // A stable sort: the order within each SLS is kept.
      List<Integer> arrived = end.user.messages.stream().map(Fixtures::cic).sorted(BY_SLS).toList();
      assertThat(arrived).isEqualTo(IntStream.range(0, sent).boxed().sorted(BY_SLS).toList());
    }
  }

  private static void carrySometimes(Random random, FakeWire from, FakeWire to) {
    if (random.nextInt(5) == 0) {
      from.take().forEach(to.session::receive);
    }
  }

  private void send(int... cics) {
    for (int cic : cics) {
      assertThat(node.transfer(rlc(US, THEM, cic))).isTrue();
    }
  }

  private static String isup(int cic) {
    return "5/%d:%02x001000".formatted(cic, cic);
  }
}
