package org.isupgw.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.isupgw.isup.CauseValue;
import org.isupgw.lab.phone.TestPhone.Transport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The smallest configuration as it stands, and its API. */
class UdpCallsIT extends BasicCalls {
  @Override
  Transport transport() {
    return Transport.UDP;
  }

  @Test
  void apiNeedsThePassword() throws Exception {
    for (String path : List.of("/api/v1/circuits", "/api/v1/cdrs", "/api/v1/counters")) {
      assertThat(new Api(site.api.port(), "").get(path).statusCode()).as(path).isEqualTo(401);
      assertThat(site.api.get(path).statusCode()).as(path).isEqualTo(200);
    }
    assertThat(new Api(site.api.port(), "wrong").get("/api/v1/cdrs").statusCode()).isEqualTo(401);
  }

  @Test
  void aReloadKeepsTheCallsAndABadFileChangesNothing() throws Exception {
    Path file = site.folder.resolve("isupgw.yaml");
    String first = Files.readString(file);
    Call up = Call.fromExchange(site, 17, "40555100", Call.AUDIO);
    try {
      Files.writeString(file, first.replace("1-15,17-31", "1-16") + "colour: red\n");
      assertThat(site.api.post("/api/v1/config/reload")).isEqualTo(422);
      assertThat(site.api.circuits()).hasSize(30);

      Files.writeString(
          file, first.replace("1-15,17-31", "1-16").replace("dataDir: data", "dataDir: d2"));
      assertThat(site.api.get("/api/v1/config/preview").body())
          .contains("\"kind\":\"changed\",\"before\":\"1-15,17-31\",\"after\":\"1-16\"")
          .contains("\"restartNeeded\":[\"dataDir\"]");
      site.gateway.hangUp();
      site.gateway.prints("Reload applied 1 change; a restart is needed for 1 change");
      site.gateway.runsUntil("CIC 16 is idle", () -> site.api.circuits("idle").size() == 16);
      assertThat(site.api.circuits("busy")).containsExactly(17);
      Call.fromExchange(site, 16, "40555100", Call.AUDIO).exchangeHangsUp();
      up.exchangeHangsUp();
      site.gateway.runsUntil("CIC 17 has left", () -> site.api.circuits().size() == 16);
    } finally {
      Files.writeString(file, first);
      assertThat(site.api.post("/api/v1/config/reload")).isEqualTo(200);
    }
  }

  @Test
  void listsEveryCircuit() throws Exception {
    assertThat(site.api.circuits()).allMatch(c -> c.path("trunkGroup").asText().equals("exchange"));
    assertThat(site.api.circuits("idle")).hasSize(30).contains(1, 15, 17, 31).doesNotContain(16);
  }

  @Test
  void operatorReleasesACallAndSeesItInTheMetrics() throws Exception {
    Call call = Call.fromExchange(site, 5, "40555100", Call.AUDIO);
    assertThat(site.api.get("/api/v1/status").body())
        .contains("\"healthy\":true", "\"callsInProgress\":1", "\"protocol\":\"m3ua\"");
    assertThat(site.api.post("/api/v1/trunk-groups/exchange/circuits/1-15/release")).isEqualTo(202);
    call.isup().expectsRelease(CauseValue.NORMAL_CLEARING);
    call.sip().expectsBye();
    assertThat(site.api.record("callId", call.id()).path("reason").asText()).contains("operator");
    assertThat(site.api.get("/metrics").body()).contains("isupgw_releases_total{cause=\"16\"}");
    assertThat(new Api(site.api.port(), "").get("/metrics").statusCode()).isEqualTo(401);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          alarms                                  | 200 | "history":[
          statistics?minutes=1440                 | 200 | "stepSeconds":600
          statistics?minutes=7                    | 400 | 5, 60 or 1440
          statistics?minute=5                     | 400 | use minutes
          statistics?minutes=5&minutes=60         | 400 | keep one
          routes                                  | 200 | "from":["core"],"prefix":"+49"
          routes/test?from=core&called=+4930123   | 200 | "targets":["exchange"]
          routes/test?from=core&called=%2B3611234 | 200 | "routed":false,"cause":3
          routes/test?from=core                   | 400 | called, a number
          in/controls                             | 200 | []
          """)
  void monitoringRoutesAnswerOrSayWhatToWrite(String path, int status, String says)
      throws Exception {
    HttpResponse<String> response = site.api.get("/api/v1/" + path);
    assertThat(response.body()).contains(says);
    assertThat(response.statusCode()).isEqualTo(status);
  }

  @Test
  void exportsRecordsAsCsvWithinATimeRange() throws Exception {
    Call call = Call.fromPhone(site, "+4930123456", Call.AUDIO).phoneHangsUp();
    String setup = site.api.record("callId", call.id()).path("setupTime").asText();
    assertThat(site.api.get("/api/v1/cdrs?format=csv&from=" + setup).body())
        .startsWith("id,calling,called,setupTime,answerTime,releaseTime,durationMs,cause,")
        .contains(call.id());
    assertThat(site.api.get("/api/v1/cdrs?format=csv&to=" + setup).body())
        .doesNotContain(call.id());
  }
}
