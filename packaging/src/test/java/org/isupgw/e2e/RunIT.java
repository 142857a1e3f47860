package org.isupgw.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.e2e.Call.AUDIO;
import static org.isupgw.e2e.Call.SUBSCRIBER;
import static org.isupgw.isup.CauseValue.NO_ROUTE_TO_DESTINATION;
import static org.isupgw.lab.exchange.Messages.iam;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.nio.sctp.SctpChannel;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.isupgw.isup.MessageType;
import org.isupgw.lab.Trace;
import org.isupgw.lab.phone.TestPhone.Transport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** How {@code run} starts, stops and starts again. */
class RunIT {
  private Site site;

  @BeforeEach
  void open(@TempDir Path folder) throws IOException {
    site = new Site(folder).withPhone(Transport.UDP);
  }

  @AfterEach
  void close() throws IOException {
    site.close();
  }

  @Test
  void followsItsSignallingLinkAndRefusesCallsWithoutARoute() throws Exception {
    site.edit("{from: exchange, to: core}", "{from: exchange, prefix: \"+4940\", to: core}");
    site.launch().runsUntil("it says that it is not in service", () -> site.api.health() == 503);
    assertThat(site.api.circuits("unavailable")).hasSize(30);
    site.phone.invites("+4930123456", AUDIO).expects(503);

    site.withExchange().awaitService();
    assertThat(site.exchange.trace().drain()).map(Trace.Entry::label).contains("GRS", "GRA");
    site.exchange.calls(1, iam("89123456", SUBSCRIBER)).expectsRelease(NO_ROUTE_TO_DESTINATION);
    assertThat(site.api.record("called", "+4989123456").path("cause").asInt()).isEqualTo(3);

    site.exchange.close();
    site.gateway.runsUntil("it has noticed the loss", () -> site.api.health() == 503);
    site.withExchange().awaitService();
    Call.bothWays(site);
    stopsWhenItsLastCallHasEnded();
  }

  private void stopsWhenItsLastCallHasEnded() throws Exception {
    Call last = Call.fromExchange(site, 7, "40555100", AUDIO);
    site.gateway.terminate();
    site.exchange.expect(MessageType.CGB);
    assertThat(site.api.health()).isEqualTo(503);
    site.phone.invites("+4930123456", AUDIO).expects(503);
    last.exchangeHangsUp();
    assertThat(site.gateway.endsWith(0)).contains("has stopped").doesNotContain("releasing");
    assertThat(site.mediaGateway.connections()).isEmpty();
  }

  @Test
  void recordsOfEndedCallsSurviveKill9() throws Exception {
    site.edit("console:\n", "restart: {keepCalls: off}\nconsole:\n").withExchange().start();
    List<String> ended = new ArrayList<>();
    for (int cic = 1; cic <= 10; cic++) {
      ended.add(Call.fromExchange(site, cic, "40555100", AUDIO).exchangeHangsUp().id());
      ended.add(Call.fromPhone(site, "+4930123456", AUDIO).phoneHangsUp().id());
    }
    // A record is journalled a moment after its call. Asking for it would wait for the database
    // too, so one more call, which is cut off, gives the journal that moment.
    site.awaitQuiet();
    Call cut = Call.fromExchange(site, 11, "40555100", AUDIO);
    site.gateway.close();

    site.start();
    Call after = Call.fromExchange(site, 11, "40555100", AUDIO).exchangeHangsUp();
    site.api.record("callId", after.id());
    assertThat(site.api.record("callId", cut.id()).path("recordType").asText())
        .isEqualTo("interrupted");
    List<JsonNode> records = site.api.records();
    assertThat(records).map(r -> r.path("callId").asText()).containsOnlyOnceElementsOf(ended);
    assertThat(records).map(r -> r.path("id").asText()).doesNotHaveDuplicates();
    site.awaitQuiet();
  }

  @Test
  void sctpStartsOrIsExplainedInOneLine() throws Exception {
    Program gateway = site.edit("transport: tcp ", "transport: sctp").launch();
    if (hasSctp()) {
      gateway.runsUntil("it waits for its link", () -> site.api.health() == 503);
    } else {
      String output = gateway.endsWith(1);
      assertThat(output.lines().filter(line -> line.contains("SCTP")))
          .singleElement()
          .asString()
          .contains("tcp");
      assertThat(output).doesNotContain("Exception", "\tat ");
    }
  }

  private static boolean hasSctp() {
    try (SctpChannel channel = SctpChannel.open()) {
      return channel.isOpen();
    } catch (IOException | UnsupportedOperationException | LinkageError e) {
      return false;
    }
  }
}
