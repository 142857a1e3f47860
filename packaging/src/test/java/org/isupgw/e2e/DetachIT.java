package org.isupgw.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.e2e.Call.AUDIO;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import org.isupgw.isup.CircuitMessage;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.Parameters;
import org.isupgw.lab.phone.TestPhone.Transport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The ways to ask for a detach, and their refusals. */
class DetachIT {
  private static final String ROUTE = "/api/v1/node/detach";

  private Site site;

  @BeforeEach
  void open(@TempDir Path folder) throws IOException {
    site = new Site(folder).withExchange().edit("1-15,17-31", "1-3");
  }

  @AfterEach
  void close() throws IOException {
    site.close();
  }

  @Test
  void aCallOverTcpOutlivesTheSignalAndThenTheApiDuringAStop() throws Exception {
    site.withPhone(Transport.TCP).start();
    Call call = Call.fromExchange(site, 2, "40555100", AUDIO);
    site.gateway.signal("USR1");
    detachesAndStartsAgain();

    site.gateway.terminate();
    acknowledge(site.exchange.expect(MessageType.CGB));
    assertThat(site.api.post(ROUTE)).isEqualTo(202);
    detachesAndStartsAgain();

    // No reset reaches this circuit, so the block of the stop must be taken back by name.
    call.isup().expects(MessageType.UBL);
    call.isup().sends(IsupMessage.of(MessageType.UBA));
    call.exchangeHangsUp();
    site.awaitQuiet();
    assertThat(site.api.record("callId", call.id()).path("cause").asInt()).isEqualTo(16);
    assertThat(new ObjectMapper().readTree(site.api.get("/api/v1/audit").body()).path("entries"))
        .map(entry -> entry.path("user").asText() + " " + entry.path("action").asText())
        .contains("SIGUSR1 detach", "admin POST " + ROUTE);
  }

  @Test
  void withKeepCallsOffItIsRefusedAndTheSignalDrains() throws Exception {
    site.withPhone(Transport.UDP)
        .edit("console:\n", "restart: {keepCalls: off}\nconsole:\n")
        .start();
    Call call = Call.fromExchange(site, 2, "40555100", AUDIO);
    assertThat(site.api.post(ROUTE)).isEqualTo(409);
    assertThat(refusedCommand()).contains("restart.keepCalls is off");
    assertThat(site.api.health()).isEqualTo(200);

    site.gateway.signal("USR1");
    site.exchange.expect(MessageType.CGB);
    call.phoneHangsUp();
    assertThat(site.gateway.endsWith(0)).contains("has stopped");
    assertThat(refusedCommand()).contains("No gateway");
  }

  private void detachesAndStartsAgain() throws Exception {
    assertThat(site.gateway.endsWith(0)).contains("has detached").doesNotContain("\tat ");
    site.launch().runsUntil("it is in service", () -> site.api.health() == 200);
  }

  private void acknowledge(CircuitMessage block) {
    IsupMessage request = block.message();
    site.exchange.send(
        block.cic(),
        IsupMessage.of(MessageType.CGBA)
            .with(Parameters.SUPERVISION_TYPE, request.get(Parameters.SUPERVISION_TYPE).get())
            .with(Parameters.RANGE_AND_STATUS, request.get(Parameters.RANGE_AND_STATUS).get()));
  }

  private String refusedCommand() throws Exception {
    try (Program command = Program.isupgwWithoutPassword(site.folder, "detach", "isupgw.yaml")) {
      String output = command.endsWith(1);
      assertThat(output.lines()).hasSize(1);
      return output;
    }
  }
}
