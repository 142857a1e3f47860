package org.isupgw.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class DescriptionTest {
  private static final String YAML =
      """
      NOTE
      node: {NOTE, pointCode: 100, countryCode: 49}
      signalling: {NOTE, name: sg1, connect: 127.0.0.1:2905}
      trunkGroups:
        - {NOTE, name: exchange, pointCode: 200, circuits: {NOTE, cics: 65}, timers: {NOTE, t7: 25s},
           causes: {NOTE, toSip: {NOTE, 34: 480}}}
      sip: {NOTE, peers: [{NOTE, name: core, address: "udp:127.0.0.1:5080"}]}
      """;

  @Test
  void itStandsAnywhereAndChangesNothing() throws ConfigException {
    Config plain = ConfigLoader.load(YAML.replaceAll("NOTE,?", ""), Samples.BASE);
    Config noted = ConfigLoader.load(YAML.replace("NOTE", "Description: Köln 2"), Samples.BASE);

    assertThat(noted.neighbours()).hasToString(plain.neighbours().toString());
    assertThat(noted.trunkGroups().get(0).circuits())
        .isEqualTo(plain.trunkGroups().get(0).circuits());
    assertThat(noted.source().descriptions("sip", "peers")).containsEntry("core", "Köln 2");
    assertThat(noted.source().descriptions("signalling")).containsEntry("sg1", "Köln 2");
    assertThat(plain.source().descriptions("signalling")).isEmpty();
  }

  @Test
  void aMisspeltOneIsNamed() {
    assertThatThrownBy(() -> ConfigLoader.load(Samples.BARE + "descripton: x", Samples.BASE))
        .hasMessageContaining("did you mean description?");
  }
}
