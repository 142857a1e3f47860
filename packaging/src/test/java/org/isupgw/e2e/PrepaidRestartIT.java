package org.isupgw.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.e2e.InServices.national;
import static org.isupgw.isup.CauseValue.NORMAL_UNSPECIFIED;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import org.isupgw.inap.ops.ApplyCharging;
import org.isupgw.inap.ops.Connect;
import org.isupgw.inap.ops.InitialDP;
import org.junit.jupiter.api.Test;

/** The limit of a prepaid call outlives the process, though its dialogue does not. */
class PrepaidRestartIT extends InSite {
  @Test
  void theNextProcessCutsTheCallOff() throws Exception {
    InServices services = services(InCaller.Side.ISUP);
    InCaller caller = services.dials("800");
    link.scp().expects(InitialDP.class);
    link.scp()
        .continues(
            ApplyCharging.of(Duration.ofSeconds(8), ApplyCharging.AtExpiry.RELEASE),
            Connect.to(national("30111")));
    caller.calleeAnswers("30111");
    caller.isAnswered();
    ((InCaller.OnIsup) caller).call.discardsAcmAndAnswer();
    site.gateway.kill();
    site.launch().runsUntil("it is in service", () -> site.api.health() == 200);

    link.scp().expectsAbort();
    caller.bothAreReleased(NORMAL_UNSPECIFIED);
    JsonNode record = services.record();
    assertThat(record.path("reason").asText())
        .isEqualTo("the time that scp1 had granted was used up");
    assertThat(record.path("durationMs").asLong()).isGreaterThanOrEqualTo(7_999);
  }
}
