package org.isupgw.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** RFC 3312 11: preconditions need PRACK. */
class PreconditionsKeyTest {
  @Test
  void theyCannotBeAskedForWithoutPrack() {
    assertThatThrownBy(() -> load("preconditions: supported, prack: off"))
        .hasMessageContaining("preconditions: preconditions need PRACK");
  }

  @Test
  void theProfilesDefaultGivesWayWithAWarning() throws ConfigException {
    Config config = load("profile: ims, trusted: true, prack: off");

    assertThat(config.sip().peers().get(0).preconditions()).isEqualTo(Preconditions.OFF);
    assertThat(config.warnings().toString()).contains("this peer has no preconditions");
  }

  private static Config load(String keys) throws ConfigException {
    String sip = "sip: {peers: {name: a, address: udp:a.test, " + keys + "}}\n";
    return ConfigLoader.load(Samples.BARE + sip, Path.of("."));
  }
}
