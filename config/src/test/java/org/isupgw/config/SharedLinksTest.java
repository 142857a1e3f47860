package org.isupgw.config;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Two links, to two national exchanges and an international one. */
class SharedLinksTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          heartbeat: 5s | network: abroad | 4200 in network abroad with link b; give it a network or destinations
          heartbeat: 5s | destinations: 300 | 300 with link b
          heartbeat: 5s | network: [default, abroad] | 200 with link b
          network: default | destinations: [300, 4200] | 300 with link b; list its destinations
          """)
  void aLinkThatSharesTrafficOnlyByDefaultIsNamed(String a, String b, String text)
      throws Exception {
    assertThat(warnings(a, b))
        .singleElement()
        .asString()
        .contains("signalling[0]: this link does not say what it reaches")
        .contains("the messages for point code " + text);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          network: default | network: abroad
          destinations: [200, 300] | destinations: [300, 4200]
          priority: 1 | destinations: 300
          network: [default, abroad] | network: [default, abroad]
          routingContext: {default: 1, abroad: 2} | routingContext: {default: 1, abroad: 2}
          """)
  void linksThatSayWhatTheyReachOrStandByGetNoWarning(String a, String b) throws Exception {
    assertThat(warnings(a, b)).isEmpty();
  }

  private static List<ConfigError> warnings(String a, String b) throws ConfigException {
    String yaml =
        """
        node: {pointCode: 100, countryCode: 49}
        networks: {name: abroad, pointCode: 4100, networkIndicator: international}
        signalling: [{name: a, connect: 127.0.0.1:1, %s}, {name: b, connect: 127.0.0.1:2, %s}]
        trunkGroups:
          - {name: east, pointCode: 200, circuits: {cics: 1}}
          - {name: west, pointCode: 300, circuits: {cics: 2}}
          - {name: paris, network: abroad, pointCode: 4200, profile: q767, circuits: {cics: 33}}
        """;
    return ConfigLoader.load(yaml.formatted(a, b), Path.of(".")).warnings();
  }
}
