package org.isupgw.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.stream.Collectors;
import org.isupgw.config.SignallingConfig.M3ua;
import org.isupgw.config.SignallingConfig.RoutingContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The links of a node with two networks, which both have an exchange 200. */
class LinkNetworksTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          routingContext: {node: 1, abroad: 2} | 1/null default, 2/null abroad
          routingContext: [{id: 2, network: abroad}, {id: 1, network: default, peer: 9}] | 2/null abroad, 1/9 default
          routingContext: [1, 2], network: [abroad, default] | 1/null abroad, 2/null default
          routingContext: {default: 1, abroad: 2}, peerRoutingContext: [11, 12] | 1/11 default, 2/12 abroad
          peerRoutingContext: 7, networkAppearance: {default: 1, abroad: 2} | null/7
          """)
  void eachFormOfRoutingContextsIsReadWithoutWarning(String keys, String read) throws Exception {
    Config config = load(keys);

    assertThat(contexts(config)).isEqualTo(read);
    assertThat(config.warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          routingContext: [1, 2] | are taken in their order, as {default: 1, abroad: 2}
          routingContext: [1, 2, 3], networkAppearance: {abroad: 1} | several routing contexts serve point code 200
          routingContext: 1 | point code 200 is in two networks of this link
          """)
  void whatCanBeReadInTwoWaysIsSaid(String keys, String warning) throws Exception {
    assertThat(load(keys).warnings()).singleElement().asString().contains(warning);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          network: default | no link reaches the exchange with point code 200 in network abroad
          routingContext: {abroad: 2} | no link reaches the exchange with point code 200;
          network: default, routingContext: {abroad: 2} | the link does not serve network abroad
          network: abroad, destinations: 4100 | 4100 is this node's own point code in network abroad
          protocol: m2pa, adjacent: 100 | 100 is this node's own point code
          """)
  void mistakes(String keys, String error) {
    assertThatThrownBy(() -> load(keys)).hasMessageContaining(error).hasMessageNotContaining("\n");
  }

  @Test
  void twoNetworksMayHaveTheSameLinkCodeToTheSamePointCode() throws Exception {
    String other = "}, {name: b, connect: 127.0.0.1:2, protocol: m2pa, network: abroad";
    assertThat(load("protocol: m2pa, network: default" + other).signalling()).hasSize(2);
  }

  private static String contexts(Config config) {
    return ((M3ua) config.signalling().get(0).protocol())
        .routingContexts().stream().map(LinkNetworksTest::text).collect(Collectors.joining(", "));
  }

  private static String text(RoutingContext context) {
    return context.id()
        + "/"
        + context.peer()
        + context.networks().stream().map(it -> " " + it.name()).collect(Collectors.joining());
  }

  private static Config load(String keys) throws ConfigException {
    String yaml =
        """
        node: {pointCode: 100, countryCode: 49}
        networks: {name: abroad, pointCode: 4100, networkIndicator: international}
        signalling: [{name: a, connect: 127.0.0.1:1, %s}]
        trunkGroups:
          - {name: east, pointCode: 200, circuits: {cics: 1}}
          - {name: paris, network: abroad, pointCode: 200, profile: q767, circuits: {cics: 33}}
        """;
    return ConfigLoader.load(yaml.formatted(keys), Path.of("."));
  }
}
