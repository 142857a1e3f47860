package org.isupgw.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.e2e.Call.AUDIO;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.LongStream;
import org.isupgw.db.Postgres;
import org.isupgw.db.PostgresLogin;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.lab.FreePorts;
import org.isupgw.lab.phone.TestPhone;
import org.isupgw.lab.phone.TestPhone.Transport;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A pair on one loopback address, where only the member that has the ports can carry calls. */
class LoopbackPairInterop {
  private static final String SWITCHOVER = "/api/v1/node/switchover";
  private static final String NUMBER = "+49" + Call.SUBSCRIBER;

  /** NTFY with the status "other: alternate ASP active" (RFC 4666 3.8.2). */
  private static final byte[] ALTERNATE_ASP_ACTIVE =
      HexFormat.of().parseHex("0100000100000010000d000800020002");

  private static Postgres postgres;

  private Site site;
  private LoopbackMember a;
  private LoopbackMember b;

  @BeforeAll
  static void startDatabase() throws IOException {
    postgres = Postgres.create();
  }

  @AfterAll
  static void stopDatabase() throws IOException {
    postgres.close();
  }

  @BeforeEach
  void start(@TempDir Path folder) throws Exception {
    site = new Site(folder).withExchange().withPhone(Transport.UDP).edit("1-15,17-31", "1-6");
    PostgresLogin login = postgres.newDatabase();
    a = new LoopbackMember(site, "a", login);
    b = new LoopbackMember(site, "b", login);
    a.launch().awaitRole("active");
    b.launch().awaitReady(0);
    a.program.runsUntil("all circuits are idle", a.api::allIdle);
  }

  @AfterEach
  void stop() throws IOException {
    a.close();
    b.close();
    site.close();
  }

  @Test
  void callsOutliveASwitchoverAStopAndAKill() throws Exception {
    Call in = Call.fromExchange(site, 1, "40555100", AUDIO).readyForACrash();
    Call out = Call.fromPhone(site, NUMBER, AUDIO).readyForACrash();
    b.awaitReady(2);
    assertThat(b.api.health()).isEqualTo(503);

    assertThat(b.api.post(SWITCHOVER)).isEqualTo(202);
    b.awaitService();
    a.awaitReady(2);
    JsonNode last = a.pair().path("lastSwitchover");
    assertThat(last.path("from").asText() + last.path("to").asText()).isEqualTo("ab");
    assertThat(last.path("planned").asBoolean()).isTrue();

    b.program.terminate();
    b.program.endsWith(0);
    a.awaitService();
    assertThat(a.api.post(SWITCHOVER)).as("without a standby").isEqualTo(409);
    b.launch().awaitReady(2);

    // Nothing waits between the answer and the kill.
    Call fresh = Call.fromPhone(site, NUMBER, AUDIO).readyForACrash();
    a.program.kill();
    b.awaitService();
    // The status has the lease as it was last polled.
    b.program.runsUntil(
        "it shows its takeover", () -> b.pair().at("/lastSwitchover/to").asText().equals("b"));
    assertThat(b.pair().path("lastSwitchover").path("planned").asBoolean()).isFalse();
    in.phoneHangsUp();
    out.exchangeHangsUp();
    a.launch().awaitReady(1);
    fresh.exchangeHangsUp();
    eachHasOneFinalRecord(a, in, out, fresh);
    assertThat(b.api.record("callId", in.id()).path("details").path("restarts").asInt())
        .isEqualTo(3);
    nothingIsLeftAt(b);
  }

  @Test
  void aStandbyTakesOverWithTheListenersOfItsLastReload() throws Exception {
    Call call = Call.fromExchange(site, 1, "40555100", AUDIO).readyForACrash();
    InetSocketAddress added = FreePorts.loopback(FreePorts.next());
    String own = "\"udp:127.0.0.1:" + site.sip.getPort() + "\"";
    for (LoopbackMember member : List.of(b, a)) {
      String more = own + ", \"udp:127.0.0.1:" + added.getPort() + "\"";
      Files.writeString(member.file, Files.readString(member.file).replace(own, more));
      assertThat(member.api.post("/api/v1/config/reload")).isEqualTo(200);
    }
    b.awaitReady(1);

    assertThat(b.api.post(SWITCHOVER)).isEqualTo(202);
    b.awaitService();

    try (TestPhone other = TestPhone.open(Transport.UDP, FreePorts.loopback(0), added)) {
      other.sends(other.request("OPTIONS", NUMBER)).expects(200);
    }
    call.phoneHangsUp();
    eachHasOneFinalRecord(b, call);
  }

  @Test
  void aDatabaseOutageStopsNothingAndIsMadeGood() throws Exception {
    Call before = Call.fromExchange(site, 1, "40555100", AUDIO).readyForACrash();
    Call ending = Call.fromExchange(site, 2, "40555100", AUDIO);
    b.awaitReady(2);

    postgres.crash();
    a.awaitAlarm("no standby");
    ending.exchangeHangsUp();
    Call during = Call.fromExchange(site, 2, "40555100", AUDIO).readyForACrash();
    assertThat(a.api.health()).isEqualTo(200);
    postgres.start();
    b.awaitReady(2);
    assertThat(a.pair().path("epoch").asInt()).isEqualTo(1);

    a.program.kill();
    b.awaitService();
    before.phoneHangsUp();
    during.exchangeHangsUp();
    a.launch().awaitReady(0);
    eachHasOneFinalRecord(b, before, ending, during);
    nothingIsLeftAt(b);
  }

  @Test
  void withTheDatabaseDownOnlyAnOperatorCanMakeTheStandbyTakeOver() throws Exception {
    Call call = Call.fromExchange(site, 1, "40555100", AUDIO).readyForACrash();
    b.awaitReady(1);
    a.database.close();
    b.database.close();
    a.program.kill();
    b.awaitAlarm("cannot follow");
    assertThat(b.api.post(SWITCHOVER)).isEqualTo(409);
    assertThat(b.api.health()).isEqualTo(503);

    assertThat(b.api.post(SWITCHOVER + "?force=true")).isEqualTo(202);
    b.awaitService();
    Call next = Call.fromPhone(site, NUMBER, AUDIO);
    b.database.mend();
    b.program.prints("The database is back");
    a.database.mend();
    a.launch().awaitReady(2);
    call.phoneHangsUp();
    next.phoneHangsUp();
    eachHasOneFinalRecord(a, call, next);
    nothingIsLeftAt(b);
  }

  @Test
  void aMemberThatIsCutOffStandsDownInSilenceAndSettlesWhenItReturns() throws Exception {
    Call adopted = Call.fromExchange(site, 1, "40555100", AUDIO).readyForACrash();
    Call saved = Call.fromExchange(site, 4, "40555100", AUDIO).readyForACrash();
    b.awaitReady(2);
    Instant cut = Instant.now();
    a.database.close();
    b.awaitRole("taking-over");
    saved.phoneHangsUp();
    b.program.runsUntil("a lease has passed", () -> Instant.now().isAfter(cut.plusSeconds(6)));
    Call ended = Call.fromExchange(site, 2, "40555100", AUDIO).exchangeHangsUp();
    Call stray = Call.fromExchange(site, 3, "40555100", AUDIO);

    site.relay.sendToGateway(ALTERNATE_ASP_ACTIVE);
    a.program.prints("stands down, as the peer of link sg1 says that an alternate ASP is active");
    b.awaitService();
    site.exchange.send(
        site.exchange.expect(MessageType.REL).cic(), IsupMessage.of(MessageType.RLC));
    assertThat(stray.sip().next(Duration.ZERO)).isEmpty();
    b.program.runsUntil("the stray's circuit is reset", () -> b.api.circuits("idle").contains(3));

    a.database.mend();
    stray.sip().expectsBye();
    a.awaitReady(1);
    adopted.exchangeHangsUp();
    assertThat(b.api.record("callId", stray.id()).path("recordType").asText())
        .isEqualTo("interrupted");
    for (Call call : List.of(adopted, ended, saved)) {
      assertThat(b.api.record("callId", call.id()).path("cause").asInt()).isEqualTo(16);
    }
    isGapless(b, 4);
    nothingIsLeftAt(b);
  }

  @Test
  void aMemberThatWakesBeforeTheOtherHasTheAddressKeepsItsCalls() throws Exception {
    Call call = Call.fromExchange(site, 1, "40555100", AUDIO).readyForACrash();
    a.program.signal("STOP");
    b.awaitRole("taking-over");
    a.program.signal("CONT");
    b.awaitReady(1);
    assertThat(a.pair().path("epoch").asInt()).isEqualTo(1);

    // With no standby, the owner's next process goes on from its own journal.
    b.program.kill();
    a.program.kill();
    a.launch().awaitService();
    call.phoneHangsUp();
    eachHasOneFinalRecord(a, call);
    nothingIsLeftAt(a);
  }

  private static void eachHasOneFinalRecord(LoopbackMember member, Call... calls) throws Exception {
    for (Call call : calls) {
      JsonNode record = member.api.record("callId", call.id());
      assertThat(record.path("recordType").asText()).isEqualTo("final");
      assertThat(record.path("cause").asInt()).isEqualTo(16);
    }
    isGapless(member, calls.length);
  }

  private static void isGapless(LoopbackMember member, int records) throws Exception {
    assertThat(member.api.records())
        .map(record -> record.path("sequence").asLong())
        .containsExactlyInAnyOrderElementsOf(LongStream.rangeClosed(1, records).boxed().toList());
  }

  private void nothingIsLeftAt(LoopbackMember active) {
    active.program.runsUntil(
        "nothing is left", () -> active.api.allIdle() && site.mediaGateway.connections().isEmpty());
  }
}
