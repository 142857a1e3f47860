package org.isupgw.media.control;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isupgw.media.control.PacedGateway.Call;
import org.isupgw.media.h248.H248Dialogue;
import org.isupgw.media.mgcp.MgcpDialogue;
import org.isupgw.sdp.Direction;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** One member of a pair loses a gateway, and the other takes it over. */
class TakeoverTest {
  private final AtomicBoolean maySend = new AtomicBoolean(true);

  static Stream<Dialogue> dialogues() {
    return Stream.of(new MgcpDialogue(), new H248Dialogue());
  }

  @ParameterizedTest
  @MethodSource("dialogues")
  void behindTheFenceNothingLeavesAndAStopAwaitsNothing(Dialogue dialogue) {
    PacedGateway member = member(dialogue, 200);
    member.controller.start(member);
    member.clock.advance(ofSeconds(1));
    List<Call> calls = member.calls(100);
    member.lost = datagram -> true;
    calls.get(0).change(Direction.INACTIVE);
    member.sent.clear();

    maySend.set(false);
    calls.get(1).connection.close();
    member.receive(dialogue.serviceChange(7, member.endpoints.get(150), false));
    member.clock.advance(ofSeconds(3));
    member.controller.stop();

    assertThat(member.sent).isEmpty();
    assertThat(member.controller.transactions().leftAtStop()).isZero();
    assertThat(dialogue.connections()).isEqualTo(100);
  }

  @ParameterizedTest
  @MethodSource("dialogues")
  void aCommandThatTheFenceStoppedIsRepeatedOnceItOpens(Dialogue dialogue) {
    PacedGateway member = member(dialogue, 1);
    member.controller.start(member);
    member.clock.advance(ofSeconds(1));
    maySend.set(false);
    Call call = member.new Call(0);
    maySend.set(true);

    assertThat(member.until(() -> call.ready)).isBetween(ofMillis(200), ofMillis(240));
  }

  @ParameterizedTest
  @MethodSource("dialogues")
  void aNewCallWaitsForNeitherTheAuditsNorTheSweeps(Dialogue dialogue) {
    List<Call> former = new PacedGateway(dialogue, 4000).calls(2001);
    PacedGateway member = member(dialogue, 4000);
    member.perSecond = 1000;
    member.delay = command -> ofMillis(2);
    List<Call> adopted =
        IntStream.range(0, 2000).mapToObj(n -> member.new Call(n, former.get(n))).toList();

    member.controller.start(member);
    assertThat(member.until(() -> member.news.contains("up"))).isEqualTo(ofMillis(20));
    Call onIdle = member.new Call(3999);
    Call onStray = member.new Call(2000);

    assertThat(member.until(() -> onIdle.ready)).isLessThanOrEqualTo(ofMillis(60));
    member.until(() -> onStray.ready && adopted.stream().allMatch(call -> call.ready));
    assertThat(member.news).containsExactly("up");
    assertThat(dialogue.connections()).isEqualTo(2002);
  }

  @ParameterizedTest
  @MethodSource("dialogues")
  void lostAuditsCostATenthOfASecondEachAndOnlyAtFirst(Dialogue dialogue) {
    PacedGateway member = member(dialogue, 1);
    member.lost = datagram -> true;
    member.controller.start(member);
    member.clock.advance(ofMillis(250));
    assertThat(member.sent).hasSize(3);

    member.clock.advance(ofSeconds(10));
    assertThat(member.sent).hasSize(56);
  }

  @ParameterizedTest
  @MethodSource("dialogues")
  void aGatewayThatIsSlowerThanThoseAuditsComesUpAndStaysUp(Dialogue dialogue) {
    PacedGateway member = member(dialogue, 1);
    member.delay = command -> ofMillis(350);
    member.controller.start(member);

    assertThat(member.until(() -> member.news.contains("up"))).isEqualTo(ofMillis(360));
    member.clock.advance(ofSeconds(20));
    assertThat(member.news).containsExactly("up");
  }

  @ParameterizedTest
  @MethodSource("dialogues")
  void savedCallsThatAreBehindLeaveNoConnection(Dialogue dialogue) {
    PacedGateway former = new PacedGateway(dialogue, 8);
    List<Call> saved = former.calls(4);
    PacedGateway member = member(dialogue, 8);
    List<Call> adopted =
        IntStream.range(0, 4).mapToObj(n -> member.new Call(n, saved.get(n))).toList();
    former.release(saved.subList(0, 2));
    saved.get(2).change(Direction.INACTIVE);
    List<Call> unsaved = List.of(former.new Call(6), former.new Call(7), former.new Call(1));
    former.until(() -> unsaved.stream().allMatch(call -> call.ready));

    member.controller.start(member);
    member.clock.advance(ofSeconds(1));

    assertThat(adopted.get(0).ready).isFalse();
    assertThat(member.news).anyMatch(news -> news.contains(member.endpoints.get(0) + ":"));
    assertThat(adopted.subList(2, 4)).allMatch(call -> call.ready);
    member.release(adopted);
    member.clock.advance(ofSeconds(1));
    assertThat(dialogue.connections()).isZero();
  }

  private PacedGateway member(Dialogue dialogue, int circuits) {
    PacedGateway member = new PacedGateway(dialogue, circuits, new Random(2));
    member.controller.fence(maySend::get);
    return member;
  }
}
