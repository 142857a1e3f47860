package org.isupgw.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class SipProfileTest {
  @Test
  void anImsIsWarnedOfUnlessItsTrustIsGiven() throws ConfigException {
    assertThat(load("", "profile: IMS").warnings())
        .singleElement()
        .asString()
        .contains("sip.peers.profile", "P-Charging-Vector", "add trusted: true");
    assertThat(load("", "profile: ims, trusted: true").warnings()).isEmpty();
    assertThat(load("", "profile: ims, trusted: false").warnings()).isEmpty();
    assertThat(load("", "profile: rfc3398").warnings()).isEmpty();
  }

  @Test
  void theOperatorIdIsThePeersOrTheSectionsOrTheNodesName() throws ConfigException {
    assertThat(peer("operatorId: a.example,", "operatorId: b").operatorId()).isEqualTo("b");
    assertThat(peer("operatorId: a.example,", "").operatorId()).isEqualTo("a.example");
    assertThat(peer("", "").operatorId()).isEqualTo("pc100");
    assertThat(peer("", "").profile()).isEqualTo(SipProfile.RFC3398);
  }

  @Test
  void mistakesAreNamed() {
    assertThatThrownBy(() -> load("", "profile: 3gpp")).hasMessageContainingAll("rfc3398", "ims");
    assertThatThrownBy(() -> load("", "operatorId: \"a\\r\\nVia: b\""))
        .hasMessageContaining("is not an operator id");
  }

  private static SipConfig.Peer peer(String sip, String peer) throws ConfigException {
    return load(sip, peer).sip().peers().get(0);
  }

  private static Config load(String sip, String peer) throws ConfigException {
    String section = "sip: {%s peers: {name: a, address: udp:127.0.0.1:5080, %s}}";
    return ConfigLoader.load(Samples.BARE + section.formatted(sip, peer), Samples.BASE);
  }
}
