package org.isupgw.gateway.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.isupgw.lab.phone.TestPhone.Transport;
import org.junit.jupiter.api.Test;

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
  void listsEveryCircuit() throws Exception {
    assertThat(site.api.circuits()).allMatch(c -> c.path("trunkGroup").asText().equals("exchange"));
    assertThat(site.api.circuits("idle")).hasSize(30).contains(1, 15, 17, 31).doesNotContain(16);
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
