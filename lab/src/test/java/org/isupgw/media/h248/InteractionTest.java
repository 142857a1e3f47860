package org.isupgw.media.h248;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.media.h248.Bench.OFFER;
import static org.isupgw.media.h248.Bench.ONE;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.isupgw.lab.media.H248Model;
import org.isupgw.media.MediaConnection;
import org.isupgw.media.MediaGateway;
import org.isupgw.media.MediaSettings;
import org.isupgw.media.Signal;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Direction;
import org.junit.jupiter.api.Test;

/** Digits, announcements that follow one another, and resources. */
class InteractionTest {
  private static final String READY = "ready audio [8, 101]";
  private static final String END = "g/sc{SigID=an/apf,Meth=TO}";
  private static final String RTP = "rtp/1";
  private static final MediaSettings TALKING = Bench.talking(Codec.PCMA, Direction.SENDRECV);

  private final Bench bench = new Bench(1, true);

  static MediaSettings prompt(String name, int turn) {
    return TALKING.withSignal(new Signal.Announcement(name, turn)).withDigits(true);
  }

  @Test
  void everyKeyIsToldOnceWhileDigitsAreWanted() {
    MediaConnection call = bench.started().call(ONE);
    change(call, prompt("pin", 0));
    Stream.of("dd/d0", "dd/d9", "DD/DS", "dd/do", "dd/da", "dd/dd", "dd/ce{ds=\"1\"}")
        .forEach(event -> bench.observe(ONE, event));
    String five = "!/1 gw T=900{" + notification(ONE, "dd/d5") + "}";
    bench.receive(five);
    bench.receive(five);
    assertThat(bench.events()).containsExactly("0", "9", "*", "#", "A", "D", "5");
    String crossing = notification(ONE, "dd/d6");
    change(call, prompt("other", 0));
    bench.request(crossing);
    assertThat(bench.events()).containsExactly("6");
    change(call, TALKING);
    assertThat(bench.termination(ONE).text(Token.EVENTS)).contains("ctyp").doesNotContain("dd/");
    bench.request(crossing);
    assertThat(bench.events()).isEmpty();
  }

  @Test
  void askingForDigitsDoesNotBeginTheAnnouncementAnew() {
    MediaConnection call = bench.started().call(ONE);
    change(call, prompt("pin", 0).withDigits(false));
    String end = notification(ONE, END);
    change(call, prompt("pin", 0));
    assertThat(bench.last()).contains("dd/d0 {KeepActive}").doesNotContain("an/apf");
    bench.request(end);
    assertThat(bench.events()).containsExactly("announced");
  }

  @Test
  void aNewTurnPlaysAgainAndTheFormerEndIsNotTold() {
    MediaConnection call = bench.started().call(ONE);
    change(call, prompt("pin", 0));
    String former = notification(ONE, END);
    call.modify(prompt("pin", 1));
    assertThat(bench.last()).contains("an/apf");
    bench.request(former);
    bench.request(former);
    assertThat(bench.events()).containsExactly(READY);
    bench.observe(ONE, END);
    assertThat(bench.events()).containsExactly("announced");
  }

  @Test
  void aGatewayWithoutDigitsStillPlaysEachAnnouncementToItsEnd() {
    MediaConnection call = bench.started().call(ONE);
    bench.model.refuse(command -> command.text().contains("dd/"), 440);
    for (int turn = 0; turn < 2; turn++) {
      change(call, prompt("pin", turn));
      bench.request(notification(ONE, END));
      assertThat(bench.events()).containsExactly("announced");
    }
  }

  @Test
  void aResourceIsALoneTerminationThatPlaysOnceTheFarEndIsKnown() {
    MediaConnection resource =
        bench.started().controller.openResource(OFFER.withSignal(Signal.Tone.BUSY), bench);
    assertThat(bench.events()).containsExactly("ready audio [8, 0, 101]");
    assertThat(names()).containsExactly(RTP);
    assertThat(bench.termination(RTP).text(Token.SIGNALS)).isEmpty();
    change(resource, TALKING.withSignal(Signal.Tone.BUSY).withDigits(true));
    assertThat(bench.termination(RTP).text(Token.SIGNALS)).contains("cg/bt");
    bench.observe(RTP, "dd/d4");
    assertThat(bench.events()).containsExactly("4");
    resource.close();
    bench.pass(0);
    assertThat(names()).isEmpty();
    assertThat(String.join("", bench.sent)).doesNotContain("tdmc", "ctyp");
  }

  @Test
  void theStartRemovesOnlyTheResourcesOfAnEarlierRun() {
    long mark = ResourceMarks.requestIds(5).getAsLong();
    Stream.of(
            "T=1{C=${A=${E=" + mark + "{g/sc}}}}",
            "T=2{C=${A=${E=12{g/sc}}}}",
            "T=3{C=${A=other/1,A=${E=" + mark + "{g/sc}}}}")
        .map(text -> H248Parser.parse(("!/1 c " + text).getBytes(ISO_8859_1)).parts().get(0))
        .forEach(bench.model::answer);
    bench.started();
    assertThat(names()).containsExactly("rtp/2", "other/1", "rtp/3");
  }

  @Test
  void oneWhoseAddIsUnansweredIsFoundAndTheOthersStay() {
    resource();
    bench.network = text -> text.contains("Reply") && text.contains("Add") ? List.of() : List.of(0);
    bench.controller.openResource(TALKING, bench);
    bench.pass(7000);
    assertThat(bench.events()).singleElement().asString().endsWith("no reply to Add");
    assertThat(names()).containsExactly(RTP);
    assertThat(bench.count("contextsSwept")).isOne();
  }

  @Test
  void oneThatWasLostInAnOutageIsRemovedAfterIt() {
    resource();
    bench.network = text -> List.of();
    bench.pass(312_000);
    bench.network = text -> List.of(0);
    bench.pass(2000);
    assertThat(bench.events()).hasSize(4).endsWith("up");
    assertThat(names()).isEmpty();
  }

  @Test
  void aCallThatGetsTheNamesOfALostResourceComesToNoHarm() {
    MediaConnection lost = resource();
    bench.model.restart();
    bench.controller.open(ONE, TALKING, bench);
    assertThat(bench.events()).hasSize(2).first().asString().endsWith("to another call");
    lost.close();
    bench.pass(0);
    assertThat(names()).containsExactly(ONE, RTP);
  }

  @Test
  void theirNumberIsBounded() {
    bench.started().network = text -> List.of();
    for (int i = 0; i <= MediaGateway.MAX_RESOURCES; i++) {
      bench.controller.openResource(OFFER, bench);
    }
    assertThat(bench.events()).singleElement().asString().endsWith("1024 resources are in use");
  }

  @Test
  void noResourceLeaksOnALossyNetwork() {
    long swept = 0;
    for (int seed = 0; seed < 20; seed++) {
      Bench trial = new Bench(seed, true).started();
      Random random = new Random(seed);
      trial.network =
          text ->
              random
                  .ints(random.nextInt(5) / 2, 0, random.nextInt(6) == 0 ? 9000 : 100)
                  .boxed()
                  .toList();
      List<MediaConnection> open = new ArrayList<>();
      for (int step = 0; step < 60; step++) {
        if (open.size() < 3) {
          open.add(trial.controller.openResource(prompt("a", 0), trial));
        } else if (random.nextBoolean()) {
          open.remove(random.nextInt(3)).close();
        } else {
          open.get(random.nextInt(3)).modify(prompt("a", step));
        }
        trial.pass(random.nextInt(1500));
      }
      open.forEach(MediaConnection::close);
      trial.network = text -> List.of(0);
      trial.pass(60_000);
      assertThat(trial.events()).as("seed %d", seed).noneMatch(event -> event.startsWith("crash"));
      assertThat(trial.model.terminations()).as("seed %d", seed).isEmpty();
      swept += trial.count("contextsSwept");
    }
    assertThat(swept).isGreaterThan(10);
  }

  private MediaConnection resource() {
    MediaConnection resource = bench.started().controller.openResource(TALKING, bench);
    assertThat(bench.events()).containsExactly(READY);
    return resource;
  }

  private void change(MediaConnection connection, MediaSettings settings) {
    connection.modify(settings);
    assertThat(bench.events()).containsExactly(READY);
  }

  private String notification(String termination, String event) {
    return bench.model.notification(termination, event).orElseThrow();
  }

  private List<String> names() {
    return bench.model.terminations().stream().map(H248Model.Termination::name).toList();
  }
}
