package org.isupgw.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import org.isupgw.config.NodeConfig.NetworkIndicator;
import org.isupgw.isup.PointCode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NetworksSectionTest {
  private static final String YAML =
      """
      node: {name: gw1, pointCode: 100, countryCode: 49}
      networks: [{name: abroad, pointCode: 4100, networkIndicator: international}]
      signalling: {name: sg1, connect: "127.0.0.1:2905"}
      mediaGateways: {name: mg1, protocol: mgcp, address: "127.0.0.1:2427"}
      trunkGroups:
        - {name: home, pointCode: 200, circuits: {cics: 1-4, endpoint: "a/{cic}@mg1"}}
        - {name: paris, network: abroad, pointCode: 200, profile: q767, circuits: {cics: 1-4, endpoint: "b/{cic}@mg1"}}
      in:
        scps:
          - {name: near, pointCode: 300, routesOf: home}
          - {name: far, network: abroad, pointCode: 300, routesOf: home}
      """;

  @Test
  void pointCodesAndCicsMayRepeatInAnotherNetwork() throws ConfigException {
    Config config = load("", "");
    assertThat(config.networks())
        .containsExactly(
            new NetworkConfig("default", new PointCode(100), NetworkIndicator.NATIONAL),
            new NetworkConfig("abroad", new PointCode(4100), NetworkIndicator.INTERNATIONAL));
    assertThat(config.trunkGroups())
        .extracting(group -> group.destination().toString())
        .containsExactly("200", "200 in network abroad");
    assertThat(config.in().orElseThrow().scps())
        .extracting(InConfig.Scp::network)
        .isEqualTo(config.networks());
  }

  @ParameterizedTest
  @CsvSource({
    "4100, 100",
    "international, national",
    "'abroad, pointCode: 200', 'abroad, pointCode: 100'"
  })
  void oneHalfOfOurIdentityMayRepeat(String from, String to) throws ConfigException {
    assertThat(load(from, to).networks()).hasSize(2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"default", "node", "gw1"})
  void theDefaultNetworkCanBeNamed(String name) throws ConfigException {
    Config config = load("name: home,", "name: home, network: " + name + ",");
    assertThat(config.trunkGroups().get(0).network()).isEqualTo(config.networks().get(0));
  }

  @Test
  void aTrunkGroupAbroadShouldNameItsProfile() throws ConfigException {
    assertThat(load("", "").warnings()).noneMatch(it -> it.toString().contains("q767"));
    assertThat(load("profile: q767, ", "").warnings())
        .anyMatch(it -> it.toString().contains("q767"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          4100, networkIndicator: international | 100 | :2: networks[0]: node (line 1) has the same point code and network indicator
          network: abroad, pointCode: 200 | network: abrod, pointCode: 200 | :7: trunkGroups[1].network: there is no network named "abrod"
          network: abroad, pointCode: 200 | pointCode: 200 | CIC 1 to point code 200 is also in trunkGroups[0]
          abroad, pointCode: 200 | abroad, pointCode: 4100 | 4100 is this node's own point code in network abroad
          network: abroad, pointCode: 300 | pointCode: 300 | has the same address
          pointCode: 4100, | '' | :2: networks[0].pointCode: missing
          international | global | :2: networks[0].networkIndicator:
          international}] | international}, {name: default, pointCode: 5}] | "default" is also node
          """)
  void aMistakeIsReportedOnce(String from, String to, String error) {
    assertThatThrownBy(() -> load(from, to))
        .isInstanceOfSatisfying(
            ConfigException.class,
            e -> assertThat(e.errors()).singleElement().asString().contains(error));
  }

  private static Config load(String from, String to) throws ConfigException {
    return ConfigLoader.load(YAML.replace(from, to), Path.of("."));
  }
}
