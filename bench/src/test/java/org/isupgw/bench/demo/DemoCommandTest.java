package org.isupgw.bench.demo;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.time.Instant;
import org.isupgw.console.access.AdminPassword;
import org.isupgw.db.CallRecord;
import org.isupgw.lab.Inbox;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The demo places as many calls as it says, and its verdict can be "failed". */
class DemoCommandTest {
  private final StringWriter report = new StringWriter();

  @Test
  @Tag("slow")
  void theFreephoneCallIsOneOfTheCallsFromTheExchange() throws Exception {
    try (Rig rig = Rig.start(SingleGateway.starter(AdminPassword.of("unused")))) {
      Script script = new Script(rig, new PrintWriter(report, true), Inbox.PATIENCE, () -> false);
      assertThat(script.run(3)).as("%s", report).isTrue();
      assertThat(rig.recordsSince(Instant.EPOCH))
          .extracting(CallRecord::called)
          .containsExactlyInAnyOrder(
              "+4940555100",
              "+498001234",
              "+4940555100",
              "+4930123456",
              "+4930123456",
              "+4930123456");
    }
  }

  @Test
  void failsWhenTheE1IsCut() throws Exception {
    try (Rig rig = Rig.start(SingleGateway.starter(AdminPassword.of("unused")))) {
      rig.span.close();
      assertThat(run(rig)).isEqualTo(1);
    }
    assertThat(report.toString())
        .contains("phone heard silence: FAIL", "exchange heard silence: FAIL", "Failed: the audio")
        .doesNotContain("Passed");
  }

  private int run(Rig rig) throws Exception {
    return new DemoCommand().run(rig, new PrintWriter(report, true), Duration.ofSeconds(1));
  }
}
