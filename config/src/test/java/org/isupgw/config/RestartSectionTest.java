package org.isupgw.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RestartSectionTest {
  private static final String REST =
      """
      node: {pointCode: 100, networkIndicator: national, countryCode: 49}
      signalling: [{name: sg1, transport: tcp, connect: "127.0.0.1:2905"}]
      trunkGroups: [{name: exchange, pointCode: 200, profile: etsi-v2, circuits: [{cics: 1-2}]}]
      """;

  @Test
  void callsAreKeptForFiveMinutesUnlessAnotherTimeIsGiven() throws ConfigException {
    assertThat(keepCalls("")).contains(Duration.ofMinutes(5));
    assertThat(keepCalls("restart: {}")).contains(Duration.ofMinutes(5));
    assertThat(keepCalls("restart: {keepCalls: 90s}")).contains(Duration.ofSeconds(90));
  }

  @ParameterizedTest
  @ValueSource(strings = {"off", "'off'", "Off", "false", "no"})
  void offIsReadAsYamlWritesIt(String off) throws ConfigException {
    assertThat(keepCalls("restart: {keepCalls: " + off + "}")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"on", "true", "''", "0", "500ms", "-5m"})
  void whatIsNeitherIsToldOfOff(String wrong) {
    assertThatThrownBy(() -> keepCalls("restart: {keepCalls: " + wrong + "}"))
        .hasMessageContainingAll("restart.keepCalls", "or off");
  }

  private static Optional<Duration> keepCalls(String restart) throws ConfigException {
    return ConfigLoader.load(REST + restart, Path.of(".")).restart().keepCalls();
  }
}
