package org.isupgw.media.control;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isupgw.media.control.PacedGateway.Call;
import org.isupgw.media.h248.H248Dialogue;
import org.isupgw.media.mgcp.MgcpDialogue;
import org.isupgw.sdp.Direction;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Commands follow the pace of gateways of many kinds. */
class CommandWindowTest {
  @Retention(RetentionPolicy.RUNTIME)
  @ParameterizedTest
  @MethodSource("org.isupgw.media.control.CommandWindowTest#protocols")
  @interface InBothProtocols {}

  static Stream<Dialogue> protocols() {
    return Stream.of(new MgcpDialogue(), new H248Dialogue());
  }

  @InBothProtocols
  void callsStayAndCanHoldWhileAThousandOthersAreReleasedOnASlowGateway(Dialogue dialogue) {
    PacedGateway gateway = new PacedGateway(dialogue, 1200);
    gateway.perSecond = 100;
    List<Call> calls = gateway.calls(1200);
    calls.subList(0, 1000).forEach(call -> call.connection.close());
    assertThat(gateway.controller.backlog()).isEqualTo(1000);
    gateway.clock.advance(ofSeconds(1));

    Call one = calls.get(1000);
    one.change(Direction.INACTIVE);
    assertThat(gateway.until(() -> one.ready)).isLessThan(ofMillis(400));
    List<Call> staying = calls.subList(1000, 1200);
    staying.forEach(call -> call.change(Direction.SENDONLY));
    assertThat(gateway.until(() -> staying.stream().allMatch(call -> call.ready)))
        .isLessThan(ofSeconds(3));

    assertThat(gateway.until(() -> gateway.controller.backlog() == 0)).isLessThan(ofSeconds(9));
    gateway.clock.advance(ofSeconds(70));
    assertThat(dialogue.connections()).isEqualTo(200);
    assertThat(gateway.news).isEmpty();
    assertThat(gateway.overflows).isZero();
    assertThat(gateway.count("retransmissions")).isZero();
  }

  @InBothProtocols
  void aGatewayThatSlowsDownToTwentyCommandsASecondGetsFewRepeats(Dialogue dialogue) {
    PacedGateway gateway = new PacedGateway(dialogue, 400);
    List<Call> calls = gateway.calls(400);
    gateway.perSecond = 20;
    calls.subList(1, 400).forEach(call -> call.connection.close());
    gateway.clock.advance(ofSeconds(5));
    calls.get(0).change(Direction.SENDONLY);
    assertThat(gateway.until(() -> calls.get(0).ready)).isLessThan(ofMillis(700));
    assertThat(gateway.until(() -> dialogue.connections() == 1)).isLessThan(ofSeconds(16));
    assertThat(gateway.count("retransmissions")).isLessThan(5);
    assertThat(gateway.news).isEmpty();
  }

  @InBothProtocols
  void aLongRoundTripIsFilledWithCommands(Dialogue dialogue) {
    PacedGateway gateway = new PacedGateway(dialogue, 1500);
    gateway.perSecond = 2000;
    gateway.delay = command -> ofMillis(400);
    List<Call> calls = gateway.calls(1500);
    long repeats = gateway.count("retransmissions");
    assertThat(repeats).as("before the delay was measured").isLessThan(80);
    assertThat(gateway.release(calls)).isLessThan(ofSeconds(4));
    assertThat(gateway.count("retransmissions")).isEqualTo(repeats);
    assertThat(gateway.overflows).isZero();
    assertThat(gateway.news).isEmpty();
  }

  @InBothProtocols
  void aDelayThatVariesWithoutAQueueShedsNoCall(Dialogue dialogue) {
    PacedGateway gateway = new PacedGateway(dialogue, 1000);
    gateway.delay = command -> ofMillis(gateway.random.nextInt(400));
    assertThat(steadyCalls(gateway, 50, 20)).as("shed").isZero();
    assertThat(gateway.news).isEmpty();
  }

  @InBothProtocols
  void aNetworkThatLosesDatagramsShedsNoCall(Dialogue dialogue) {
    PacedGateway gateway = new PacedGateway(dialogue, 1000);
    gateway.delay = command -> ofMillis(20);
    gateway.lost = datagram -> gateway.random.nextInt(10) == 0;
    assertThat(steadyCalls(gateway, 50, 20)).as("shed").isZero();
    assertThat(gateway.news).hasSizeLessThan(3).doesNotContain("silent", "down");
  }

  static Stream<Arguments> smallBuffers() {
    return Stream.of(2, 5, 20).flatMap(room -> protocols().map(each -> Arguments.of(each, room)));
  }

  @ParameterizedTest
  @MethodSource("smallBuffers")
  void aSmallSocketBufferLosesFewCommandsAndNoCall(Dialogue dialogue, int buffer) {
    PacedGateway gateway = new PacedGateway(dialogue, 1000);
    gateway.perSecond = 200;
    gateway.buffer = buffer;
    List<Call> calls = gateway.calls(1000);
    assertThat(gateway.release(calls)).isLessThan(ofSeconds(7));
    assertThat(dialogue.connections()).isZero();
    assertThat(gateway.overflows).as("of 2,000, with room for %d", buffer).isLessThan(400);
    assertThat(gateway.news).isEmpty();
  }

  @InBothProtocols
  void aFastGatewayIsNeverIdleAndNeverOverrun(Dialogue dialogue) {
    PacedGateway gateway = new PacedGateway(dialogue, 2000);
    gateway.perSecond = 10_000;
    gateway.delay = command -> ofMillis(2);
    List<Call> calls = gateway.calls(2000);
    calls.forEach(call -> call.connection.close());
    assertThat(gateway.controller.isCongested()).isFalse();
    assertThat(gateway.until(() -> gateway.controller.backlog() == 0)).isLessThan(ofMillis(250));
    assertThat(gateway.overflows).isZero();
  }

  @InBothProtocols
  void callsBeyondTheGatewaysPaceAreShedAndTheOthersCarried(Dialogue dialogue) {
    PacedGateway gateway = new PacedGateway(dialogue, 1000);
    gateway.perSecond = 50;
    // Each call takes two commands, so it can carry 500 of the 1,000 and a backlog.
    assertThat(steadyCalls(gateway, 50, 20)).as("shed").isBetween(350, 520);
    assertThat(gateway.news).isEmpty();
    assertThat(gateway.controller.isCongested()).isFalse();
  }

  @InBothProtocols
  void aNewCallOvertakesTheReleasesWithTheOneOnItsOwnEndpoint(Dialogue dialogue) {
    PacedGateway gateway = new PacedGateway(dialogue, 600);
    gateway.perSecond = 100;
    gateway.calls(600).forEach(call -> call.connection.close());
    assertThat(gateway.controller.isCongested()).isTrue();
    Call emergency = gateway.new Call(599);
    assertThat(gateway.until(() -> emergency.ready)).isLessThan(ofMillis(700));
    gateway.until(() -> gateway.controller.backlog() == 0);
    assertThat(dialogue.connections()).isOne();
  }

  @InBothProtocols
  void aCommandThatIsNoLongerWantedIsNotSent(Dialogue dialogue) {
    PacedGateway gateway = new PacedGateway(dialogue, 103);
    gateway.perSecond = 100;
    List<Call> calls = gateway.calls(102);
    calls.subList(0, 100).forEach(call -> call.connection.close());
    gateway.sent.clear();

    gateway.new Call(102).connection.close();
    calls.get(101).change(Direction.SENDONLY);
    calls.get(101).connection.close();
    calls.get(100).change(Direction.SENDONLY);
    calls.get(100).change(Direction.SENDRECV);
    gateway.until(() -> gateway.controller.backlog() == 0);

    assertThat(about(gateway, 102)).isEmpty();
    assertThat(about(gateway, 101)).as("its removal").hasSize(1);
    assertThat(about(gateway, 100)).isEmpty();
    assertThat(calls.get(100).ready).isTrue();
    assertThat(dialogue.connections()).isOne();
  }

  @InBothProtocols
  void endpointsThatNeverAnswerDoNotHoldUpTheOthers(Dialogue dialogue) {
    PacedGateway gateway = new PacedGateway(dialogue, 93);
    List<Call> calls = gateway.calls(93);
    gateway.lost = datagram -> datagram.contains("e1/1/");
    calls.subList(31, 62).forEach(call -> call.connection.close());
    calls.subList(62, 93).forEach(call -> call.connection.close());
    assertThat(gateway.until(() -> dialogue.connections() == 62)).isLessThan(ofSeconds(2));
    assertThat(gateway.news).isEmpty();
  }

  @InBothProtocols
  void theLastRemovalsOfAStopArePaced(Dialogue dialogue) {
    PacedGateway gateway = new PacedGateway(dialogue, 1000);
    gateway.calls(1000);
    gateway.perSecond = 500;
    gateway.controller.stop();
    assertThat(gateway.until(() -> gateway.controller.transactions().leftAtStop() == 0))
        .isLessThan(ofMillis(2200));
    assertThat(dialogue.connections()).isZero();
    assertThat(gateway.overflows).isZero();
    assertThat(gateway.clock.pending()).isZero();
  }

  @InBothProtocols
  void theLastRemovalsThatASmallBufferLosesAreSentAgain(Dialogue dialogue) {
    PacedGateway gateway = new PacedGateway(dialogue, 100);
    gateway.calls(100);
    gateway.perSecond = 500;
    gateway.buffer = 10;
    gateway.controller.stop();
    gateway.until(() -> gateway.controller.transactions().leftAtStop() == 0);
    assertThat(dialogue.connections()).isZero();
  }

  private static List<String> about(PacedGateway gateway, int endpoint) {
    String name = gateway.endpoints.get(endpoint);
    return gateway.sent.stream().filter(text -> text.matches("(?s).*" + name + "\\D.*")).toList();
  }

  /** Offers calls that end once they are set up, and says how many were shed. */
  private static int steadyCalls(PacedGateway gateway, int perSecond, int seconds) {
    Duration pause = ofSeconds(1).dividedBy(perSecond);
    List<Call> open = new ArrayList<>();
    int shed = 0;
    for (int endpoint : IntStream.range(0, perSecond * seconds).toArray()) {
      if (gateway.controller.isCongested()) {
        shed++;
      } else {
        open.add(gateway.new Call(endpoint));
      }
      gateway.clock.advance(pause);
      open.stream().filter(call -> call.ready).forEach(call -> call.connection.close());
      open.removeIf(call -> call.ready);
    }
    gateway.release(open);
    assertThat(gateway.dialogue.connections()).isZero();
    return shed;
  }
}
