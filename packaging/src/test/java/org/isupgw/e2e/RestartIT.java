package org.isupgw.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.e2e.Call.AUDIO;
import static org.isupgw.e2e.Call.SUBSCRIBER;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.lab.FreePorts.loopback;
import static org.isupgw.lab.exchange.Messages.iam;
import static org.isupgw.sdp.Codec.PCMA;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.isupgw.isup.MessageType;
import org.isupgw.lab.Await;
import org.isupgw.lab.FreePorts;
import org.isupgw.lab.Inbox;
import org.isupgw.lab.exchange.ExchangeCall;
import org.isupgw.lab.media.H248Model;
import org.isupgw.lab.media.TestH248Gateway;
import org.isupgw.lab.media.TestMgcpGateway;
import org.isupgw.lab.media.TestRtp;
import org.isupgw.lab.media.TestSpan;
import org.isupgw.lab.phone.PhoneCall;
import org.isupgw.lab.phone.TestPhone.Transport;
import org.isupgw.sdp.Media;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Answered calls outlive the process, on each kind of media gateway. */
class RestartIT extends SharedSite {
  private static final int RTP_PORTS = 20;

  /** The clocks of two processes are joined by the wall clock, and each cuts to milliseconds. */
  private static final long ROUNDING_MS = 50;

  enum End {
    KILL,
    DETACH
  }

  /** An answered call, with moments just before and just after its answer. */
  private record Timed(Call call, long before, long after) {}

  private TestH248Gateway h248;
  private TestSpan span;
  private Map<Integer, Earpiece> subscribers;

  /** CICs 1 to 4 are on MGCP, 5 and 6 on H.248, and 7 and 8 on the built-in gateway. */
  @Override
  void prepare() throws IOException {
    h248 = new TestH248Gateway();
    span = new TestSpan(List.of(7, 8), 80);
    subscribers = Map.of(7, new Earpiece.OnSpan(span, 7), 8, new Earpiece.OnSpan(span, 8));
    int rtp = FreePorts.range(RTP_PORTS);
    String mediaAndTrunks =
        """
          - {name: mg2, protocol: h248, messageId: mgc1, address: "127.0.0.1:%d", listen: "127.0.0.1:%d"}
          - name: mg3
            rtp: {address: 127.0.0.1, ports: %d-%d}
            holdOff: 30s
            spans: [{span: 0, listen: "127.0.0.1:%d", address: "127.0.0.1:%d", timeslots: 7-8, framesPerPacket: 80}]
        trunkGroups:
          - {name: h248, pointCode: 200, circuits: [{cics: 5-6, mediaGateway: mg2, endpoint: "tdm/0/{cic}"}]}
          - {name: builtin, pointCode: 200, circuits: [{cics: 7-8, mediaGateway: mg3}]}
        """
            .formatted(
                h248.address().getPort(),
                FreePorts.next(),
                rtp,
                rtp + RTP_PORTS - 1,
                FreePorts.next(),
                span.address().getPort());
    String routes =
        """
          - {from: h248, to: core}
          - {from: builtin, to: core}
          - {from: core, prefix: "+495", to: h248}
          - {from: core, prefix: "+497", to: builtin}
        console:
        """;
    site.withPhone(Transport.UDP)
        .withExchange()
        .edit("1-15,17-31", "1-4")
        .edit("trunkGroups:\n", mediaAndTrunks)
        .edit("console:\n", routes);
  }

  @AfterEach
  void noTerminationIsLeft() {
    Await.until(() -> h248.terminations().isEmpty(), () -> "left: " + h248.terminations());
  }

  @AfterAll
  void stopFarSides() {
    h248.close();
    span.close();
  }

  @ParameterizedTest
  @EnumSource
  void callsOfBothDirectionsStayUpAndEndAsUsual(End end) throws Exception {
    try (TestRtp first = new TestRtp();
        TestRtp second = new TestRtp()) {
      List<Timed> calls = new ArrayList<>();
      calls.addAll(bothWays(7, audioOf(first), audioOf(second)));
      calls.addAll(bothWays(5, AUDIO, AUDIO));
      calls.addAll(bothWays(1, AUDIO, AUDIO));
      talk(calls.get(0).call(), first);
      talk(calls.get(1).call(), second);
      List<String> connections = connections();
      assertThat(connections).hasSize(2 + 4);

      end(end);
      startAgain();

      talk(calls.get(0).call(), first);
      talk(calls.get(1).call(), second);
      assertThat(connections()).isEqualTo(connections);
      assertThat(site.api.circuits("busy")).hasSize(calls.size());
      for (int i = 0; i < calls.size(); i++) {
        // The caller of some hangs up, and the called party of others.
        hangUpAndCheckTheRecord(calls.get(i), (i + i / 2 + (end == End.KILL ? 0 : 1)) % 2 == 0);
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void aHangUpInTheGapIsNoticedAndNothingIsLeftRinging(End end) throws Exception {
    Call leftByPhone = Call.fromExchange(site, 1, "40555100", AUDIO).readyForACrash();
    Call leftByExchange = Call.fromExchange(site, 2, "40555100", AUDIO).readyForACrash();
    ExchangeCall caller = site.exchange.calls(3, iam("40555100", SUBSCRIBER));
    PhoneCall ringing = site.phone.expectsCall().replies(180);
    caller.expects(ACM);

    end(end);
    // Lost, and not repeated: only the gateway's probe can tell.
    leftByPhone.sip().sends(leftByPhone.sip().request("BYE"));
    startAgain();

    ringing.expectsCancel();
    MessageType cleared = caller.next(Inbox.PATIENCE).orElseThrow().type();
    assertThat(cleared).isIn(MessageType.REL, MessageType.RSC, MessageType.GRS);
    leftByPhone.isup().expectsRelease(NORMAL_CLEARING);
    // The exchange had no route in the gap, so this is its T1.
    leftByExchange.exchangeHangsUp();
    for (Call call : List.of(leftByPhone, leftByExchange)) {
      assertThat(site.api.record("callId", call.id()).path("recordType").asText())
          .isEqualTo("final");
    }
    assertThat(site.api.record("callId", ringing.invite().callId()).hasNonNull("answerTime"))
        .isFalse();
  }

  private void end(End end) throws Exception {
    switch (end) {
      case KILL -> site.gateway.kill();
      case DETACH -> {
        try (Program command =
            Program.isupgwWithoutPassword(site.folder, "detach", "isupgw.yaml")) {
          command.endsWith(0);
        }
        assertThat(site.api.health()).as("the port, when the command has ended").isZero();
        assertThat(site.gateway.endsWith(0)).contains("has detached").doesNotContain("\tat ");
      }
    }
  }

  private void startAgain() throws IOException {
    site.launch().runsUntil("it is in service", () -> site.api.health() == 200);
  }

  /** One from the exchange on this circuit, and one from the phone in the same trunk group. */
  private List<Timed> bothWays(int cic, Media answer, Media offer) {
    long start = System.nanoTime();
    Call in = Call.fromExchange(site, cic, "40555100", answer).readyForACrash();
    long between = System.nanoTime();
    Call out = Call.fromPhone(site, "+49" + cic + "0123456", offer);
    return List.of(new Timed(in, start, between), new Timed(out, between, System.nanoTime()));
  }

  private void talk(Call call, TestRtp handset) throws InterruptedException {
    Earpiece subscriber = subscribers.get(call.isup().cic().value());
    subscriber.hears(handset, loopback(call.gatewayAudio().port()), PCMA);
    subscriber.isHeardBy(handset, PCMA);
  }

  private List<String> connections() {
    List<String> all = new ArrayList<>();
    for (TestMgcpGateway.Connection connection : site.mediaGateway.connections()) {
      all.add(connection.endpoint() + " " + connection.id() + " " + connection.mode());
    }
    for (H248Model.Termination termination : h248.terminations()) {
      all.add(termination.name() + " " + termination.context());
    }
    return all.stream().sorted().toList();
  }

  private void hangUpAndCheckTheRecord(Timed timed, boolean byPhone) {
    long least = (System.nanoTime() - timed.after()) / 1_000_000;
    Call call = byPhone ? timed.call().phoneHangsUp() : timed.call().exchangeHangsUp();
    long most = (System.nanoTime() - timed.before()) / 1_000_000;
    JsonNode record = site.api.record("callId", call.id());
    assertThat(record.path("recordType").asText()).isEqualTo("final");
    assertThat(record.path("cause").asInt()).isEqualTo(16);
    assertThat(record.path("durationMs").asLong())
        .isBetween(least - ROUNDING_MS, most + ROUNDING_MS);
  }

  private static Media audioOf(TestRtp handset) {
    return Call.audioAt(handset.address().getPort());
  }
}
