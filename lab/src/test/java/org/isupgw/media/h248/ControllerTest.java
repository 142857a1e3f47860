package org.isupgw.media.h248;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.media.h248.Bench.OFFER;
import static org.isupgw.media.h248.Bench.ONE;
import static org.isupgw.media.h248.Bench.talking;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.isupgw.lab.media.H248Model;
import org.isupgw.media.ControlTap;
import org.isupgw.media.MediaConnection;
import org.isupgw.media.Signal;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Direction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ControllerTest {
  private static final int EFFORT = Integer.getInteger("effort", 1);
  private static final String READY = "ready audio [8, 0, 101]";

  private final Bench bench = new Bench(1);

  @ParameterizedTest
  @CsvSource({"1,1", "2,2", "3,3", "4,3"})
  void aRestartFailsTheCallsAndAgreesOnAVersion(int offered, int agreed) {
    bench.started().call(ONE);
    bench.model.restart();
    bench.serviceChange("root", "MT=RS,V=" + offered);
    assertThat(bench.events())
        .containsExactly("down ServiceChange RS 900", "mg e1/0/1: ServiceChange RS 900", "up");
    assertThat(bench.sent)
        .anyMatch(
            text ->
                text.startsWith("MEGACO/1")
                    && text.contains("Services {Version = " + agreed + ", 19700101T00000000}"));
    bench.call(ONE);
    assertThat(bench.last()).startsWith("MEGACO/" + agreed + " [127.0.0.1]:2944");
  }

  @Test
  void addedTerminationsAreSurveyedAndTakeCalls() {
    bench.started().sent.clear();
    bench.controller.use(List.of(ONE, "e1/2/1", "e1/2/2"));
    assertThat(bench.events()).isEmpty();
    assertThat(String.join("", bench.sent)).contains("e1/2/1", "e1/2/2").doesNotContain(ONE);
    bench.call("e1/2/2");
  }

  @Test
  void aGatewayThatKeepsAnEarlierVersionIsFoundByAudit() {
    bench.onlyVersion = 3;
    bench.controller.start(bench);
    bench.pass(3000);
    assertThat(bench.events()).containsExactly("up");
  }

  @Test
  void aGatewayIsNotUpWhileSilentUnregisteredOrWithdrawn() {
    bench.started().network = message -> List.of();
    bench.pass(12_000);
    assertThat(bench.events()).containsExactly("silent no reply to audits from 127.0.0.1:2944");
    bench.network = message -> List.of(0);
    bench.model.refuse(command -> true, 505);
    bench.pass(5000);
    assertThat(bench.events()).isEmpty();
    bench.model.refuse(command -> false, 0);
    bench.pass(1000);
    bench.serviceChange("ROOT", "MT=FO");
    bench.pass(20_000);
    assertThat(bench.events()).containsExactly("up", "down ServiceChange FO 900");
    bench.serviceChange("ROOT", "MT=RS,DL=3");
    assertThat(bench.events()).isEmpty();
    bench.pass(3000);
    assertThat(bench.events()).containsExactly("up");
  }

  @Test
  void callsOutliveAFailoverIfTheirContextsDo() {
    bench.started().call(ONE);
    bench.serviceChange("ROOT", "MT=DC");
    assertThat(bench.events()).isEmpty();
    bench.model.restart();
    bench.serviceChange("ROOT", "MT=FL");
    assertThat(bench.events()).singleElement().asString().contains("refused with 411");
  }

  @Test
  void theStartRemovesOurOldContextsOnlyAndFindsWhatIsOutOfService() {
    for (String text : List.of("T=1{C=${A=e1/0/2,A=$}}", "T=2{C=${A=other/1,A=$}}")) {
      bench.model.answer(H248Parser.parse(("!/1 c " + text).getBytes(ISO_8859_1)).parts().get(0));
    }
    bench.model.takeOut("e1/1/1");
    bench.controller.start(bench);
    assertThat(bench.events()).containsExactly("up", "down [e1/1/1]");
    assertThat(bench.model.terminations())
        .extracting(H248Model.Termination::name)
        .containsExactly("other/1", "rtp/2");
  }

  @Test
  void aSpanGoesAndReturnsByWildcardAndARepeatDoesNothing() {
    bench.started().call(ONE);
    String forced = "!/1 gw T=77{C=-{W-SC=E1/0/*{SV{MT=FO,RE=904}}}}";
    bench.receive(forced);
    assertThat(bench.events())
        .containsExactly("mg e1/0/1: ServiceChange FO 904", "down [e1/0/1, e1/0/2]");
    assertThat(bench.model.terminations()).isEmpty();
    bench.serviceChange("e1/*/1", "MT=RS");
    bench.receive(forced);
    assertThat(bench.last()).contains("Reply = 77");
    assertThat(bench.events()).containsExactly("up [e1/0/1]");
    bench.call(ONE);
  }

  @Test
  void aGracefulChangeWaitsForTheCallOrItsDelay() {
    MediaConnection first = bench.started().call(ONE);
    bench.call("e1/0/2");
    bench.serviceChange("*", "MT=GR,DL=10");
    assertThat(bench.events()).containsExactly("down [e1/1/1]");
    first.close();
    assertThat(bench.events()).containsExactly("down [e1/0/1]");
    bench.pass(10_000);
    assertThat(bench.events()).containsExactly("mg e1/0/2: ServiceChange GR 900", "down [e1/0/2]");
  }

  @Test
  void settingsReachTheTerminations() {
    MediaConnection call = bench.started().call(ONE);
    assertThat(bench.termination(ONE).text(Token.LOCAL_CONTROL)).contains("tdmc/ec = on");
    call.modify(talking(Codec.PCMU, Direction.SENDONLY).withSignal(Signal.Tone.RINGING));
    assertThat(bench.events()).containsExactly("ready audio [0, 101]");
    assertThat(bench.termination(ONE).text(Token.SIGNALS)).isEqualTo("Signals {cg/rt}");
    assertThat(bench.termination("rtp/1").text(Token.LOCAL_CONTROL)).contains("Mode = SendOnly");
    assertThat(bench.termination("rtp/1").text(Token.REMOTE))
        .contains("m=audio 5004 RTP/AVP 0 101", "101 telephone-event/8000");
    bench.observe(ONE, "ctyp/dtone{dtt=V21flag},acme/x{y=[1,2]}");
    call.modify(Bench.fax());
    assertThat(bench.events()).containsExactly("fax", "ready image [t38]");
    assertThat(bench.termination(ONE).text(Token.SIGNALS)).isEqualTo("Signals");
    assertThat(bench.termination(ONE).text(Token.LOCAL_CONTROL)).contains("tdmc/ec = off");
    assertThat(bench.termination("rtp/1").text(Token.REMOTE))
        .contains("T38FaxVersion")
        .doesNotContain("other", "T38x");
  }

  @Test
  void aRefusedChangeOfFormatLeavesTheConnection() {
    MediaConnection call = bench.started().call(ONE);
    bench.model.refuse(command -> command.text().contains("t38"), 515);
    call.modify(Bench.fax());
    assertThat(bench.events()).containsExactly("kept, mg e1/0/1: Modify refused with 515 Refused");
    call.modify(OFFER);
    assertThat(bench.events()).containsExactly(READY);
  }

  @Test
  void anAnnouncementEndsWhenPlayedOrRefused() {
    MediaConnection call = bench.started().call(ONE);
    call.modify(OFFER.withSignal(new Signal.Announcement("17")));
    assertThat(bench.events()).containsExactly(READY);
    bench.observe(ONE, "g/sc{SigID=an/apf,Meth=TO}");
    assertThat(bench.events()).containsExactly("announced");
    bench.model.refuse(command -> command.text().contains("an/apf"), 440);
    call.modify(OFFER.withSignal(new Signal.Announcement("18")));
    assertThat(bench.events()).containsExactly("announced", READY);
  }

  @Test
  void onlyASuccessfulCheckIsHeard() {
    bench.started().controller.test(ONE, bench::faxDetected, ControlTap.NONE);
    bench.pass(0);
    bench.observe(ONE, "ct/cmp{res=failure}");
    assertThat(bench.events()).isEmpty();
    bench.observe(ONE, "ct/cmp{res=SUCCESS}");
    assertThat(bench.events()).hasSize(1);
  }

  @Test
  void aHalfFailedAddIsUndone() {
    bench.started().model.refuse(command -> command.value().equals("$"), 510);
    bench.controller.open(ONE, OFFER, bench);
    assertThat(bench.events()).containsExactly("mg e1/0/1: Add refused with 510 Refused");
    assertThat(bench.model.terminations()).isEmpty();
    assertThat(bench.count("contextsSwept")).isOne();
  }

  @Test
  void pendingSlowsTheRepeatsAndTheReplyIsAcknowledged() {
    bench.started().network =
        message ->
            List.of(message.contains("Transaction = ") && message.contains("Add") ? 4000 : 0);
    bench.controller.open(ONE, OFFER, bench);
    long id = H248Parser.parse(bench.last().getBytes(ISO_8859_1)).parts().get(0).number();
    bench.receive("!/1 gw PN=" + id + "{}");
    bench.pass(4000);
    assertThat(bench.events()).containsExactly(READY);
    assertThat(bench.count("retransmissions")).isZero();
    assertThat(bench.last()).endsWith("TransactionResponseAck {" + id + "}");
  }

  @ParameterizedTest
  @CsvSource({
    "!/1 g T=9{C=-{,403",
    "!/4 g T=9{C=-{N=a}},406",
    "!/1 g T=9{x},422",
    "!/1 g T=9{C=-{SC=a}},442",
    "!/1 g T=9{C=-{A=a}},501"
  })
  void aBadRequestGetsItsError(String request, int code) {
    bench.started().receive(request);
    assertThat(bench.last()).contains("Reply = 9", "Error = " + code);
  }

  @Test
  void nothingLeaksOnALossyNetwork() {
    long swept = 0;
    for (int seed = 0; seed < 12 * EFFORT; seed++) {
      Bench trial = new Bench(seed).started();
      Random random = new Random(seed);
      trial.network =
          message ->
              random
                  .ints(random.nextInt(5) / 2, 0, random.nextInt(6) == 0 ? 9000 : 100)
                  .boxed()
                  .toList();
      trial.model.refuse(command -> !command.is(Token.AUDIT_VALUE) && random.nextInt(12) == 0, 510);
      Map<String, MediaConnection> calls = new HashMap<>();
      for (int step = 0; step < 80; step++) {
        String name = Bench.OURS.get(random.nextInt(3));
        MediaConnection call = calls.get(name);
        if (call == null) {
          calls.put(name, trial.controller.open(name, OFFER, trial));
        } else if (random.nextBoolean()) {
          calls.remove(name).close();
        } else {
          call.modify(talking(Codec.PCMA, List.of(Direction.values()).get(random.nextInt(4))));
        }
        trial.pass(random.nextInt(1500));
      }
      calls.values().forEach(MediaConnection::close);
      trial.network = message -> List.of(0);
      trial.model.refuse(command -> false, 0);
      trial.pass(60_000);
      assertThat(trial.events()).as("seed %d", seed).noneMatch(event -> event.startsWith("crash"));
      assertThat(trial.model.terminations()).as("seed %d", seed).isEmpty();
      Bench.OURS.forEach(trial::call);
      swept += trial.count("contextsSwept");
    }
    assertThat(swept).isGreaterThan(6L * EFFORT);
  }

  @Test
  void garbledMessagesBreakNothing() {
    Random random = new Random(7);
    String sample =
        "!/2 [::1]:5 T=3{C=-{SC=e1/*{SV{MT=RS,AD=7,V=2,DL=1}}},C=1{N=e1/0/1{OE=1{g/sc{Meth=TO}}}}} PN=4{} K{1-3}";
    bench.started().network =
        message -> {
          if (message.contains("Reply") && message.contains(" gw")) {
            bench.controller.receive(Bench.ADDRESS, garble(message, random));
          }
          return List.of(0);
        };
    for (int i = 0; i < 300 * EFFORT; i++) {
      MediaConnection call = bench.controller.open(ONE, OFFER, bench);
      bench.pass(50);
      call.modify(talking(Codec.PCMA, Direction.SENDRECV));
      bench.controller.receive(Bench.ADDRESS, garble(sample, random));
      bench.pass(50);
      call.close();
    }
    assertThat(bench.events()).contains(READY).noneMatch(event -> event.startsWith("crash"));
    assertThat(bench.count("malformed")).isGreaterThan(100L * EFFORT);
  }

  private static byte[] garble(String message, Random random) {
    StringBuilder text = new StringBuilder(message);
    String strays = "{}[]<>=,;:\"\\*$-0 \n\0\u00ff";
    for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
      int at = random.nextInt(text.length());
      text.replace(
          at,
          at + random.nextInt(4),
          String.valueOf(strays.charAt(random.nextInt(strays.length()))));
    }
    return text.toString().getBytes(ISO_8859_1);
  }
}
