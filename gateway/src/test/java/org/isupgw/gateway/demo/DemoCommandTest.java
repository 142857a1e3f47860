package org.isupgw.gateway.demo;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import org.isupgw.gateway.http.AdminPassword;
import org.junit.jupiter.api.Test;

/** The demo's verdict can be "failed". */
class DemoCommandTest {
  private final StringWriter report = new StringWriter();

  @Test
  void failsWhenTheE1IsCut() throws Exception {
    try (Rig rig = Rig.start(AdminPassword.of("unused"))) {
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
