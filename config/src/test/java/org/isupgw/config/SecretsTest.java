package org.isupgw.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every password here has Zq in each of its words, and no message may. */
class SecretsTest {
  private static final int EFFORT = Integer.getInteger("effort", 1);
  private static final String PEER =
      "sip:\n  peers:\n    - name: core\n      address: udp:127.0.0.1:5080\n";
  private static final String URL = "jdbc:postgresql://127.0.0.1/gw";
  private static final List<String> PIECES =
      List.of(
          "Zq1", "Zq2", "Zq", "Zq3", "!", "!!", "! ", "&", "*", ",", ", ", " #", "#", "%", "@", "{",
          "}", "[", "]", "|", ">", ":", ": ", " ", "-", "?", "'", "\"", "\\", "`", "~", "=",
          "${Zq}", "$", "😀", "<<");

  private record Spot(String yaml, Function<Config, Optional<String>> password) {}

  static Stream<Spot> spots() {
    Function<Config, Optional<String>> peer =
        c -> c.sip().peers().get(0).auth().map(SipConfig.Auth::password);
    Function<Config, Optional<String>> database =
        c -> c.records().database().orElseThrow().password();
    Function<Config, Optional<String>> hep = c -> c.tracing().hep().orElseThrow().password();
    return Stream.of(
        new Spot(PEER + "      auth:\n        password: PW\n        user: gw\n", peer),
        new Spot(PEER + "      auth: {user: gw, password: PW}\n      trusted: true\n", peer),
        new Spot(
            "sip: {peers: [{name: a, auth: {password: PW, user: gw}, address: 'udp:127.0.0.1:5080'}]}",
            peer),
        new Spot("records:\n  database:\n    url: " + URL + "\n    password: PW\n", database),
        new Spot("records:\n  database: {url: '" + URL + "',\n    password: PW}\n", database),
        new Spot("tracing:\n  hep:\n    password: PW\n    address: 127.0.0.1:9060\n", hep),
        new Spot("tracing:\n  hep: {password: PW, address: '127.0.0.1:9060'}\n", hep));
  }

  private static Config load(String yaml) throws ConfigException {
    return ConfigLoader.load(Samples.BARE + yaml, Samples.BASE, Map.of());
  }

  @ParameterizedTest
  @MethodSource("spots")
  void passwordIsKeptWholeOrReportedAndNeverShown(Spot spot) throws ConfigException {
    Random random = new Random(15);
    for (int round = 0; round < 300 * EFFORT; round++) {
      StringBuilder pieces = new StringBuilder();
      for (int left = 1 + random.nextInt(4); left > 0; left--) {
        pieces.append(PIECES.get(random.nextInt(random.nextInt(3) == 0 ? 4 : PIECES.size())));
      }
      String password = pieces.toString();
      // An error must name a variable, and a comment that stands well apart is one.
      if (!password.contains("  # ") && !password.matches("[ '\"]*\\$\\{Zq}([ ,'\"#}].*)?")) {
        unquoted(spot, password.strip());
      }
      String quoted = "'" + password.replace("'", "''").replace("${", "$${") + "'";
      Config config = load(spot.yaml().replace("PW", quoted));
      assertThat(spot.password().apply(config)).contains(password);
      assertThat(config.warnings()).isEmpty();
    }
  }

  private static void unquoted(Spot spot, String password) {
    String said;
    try {
      Config config = load(spot.yaml().replace("PW", password));
      said = config.warnings() + " " + config.source().settings();
      if (config.warnings().isEmpty() && !password.matches("|(['\"]).*\\1.*|.*\\$\\$\\{.*")) {
        assertThat(spot.password().apply(config)).as(password).contains(password);
      }
    } catch (ConfigException e) {
      said = e.getMessage();
    }
    assertThat(said).as(password).doesNotContain("Zq");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "auth: {user: gw, password:Zq1}",
        "auth: {user: gw, password=Zq1}",
        "auth: {user: gw, pasword: Zq1,Zq2}",
        "auth: {user: gw, password: Zq1,Zq2,Zq2}",
        "auth: {user: gw password:\"Zq1}",
        "auth: {user: gw, passwordEnv: Zq1}",
        "auth:\n        user: gw\n        password:\n          *Zq1",
        "auth:\n        user: gw\n        password: Zq1\n        password: Zq2",
        "auth:\n        password: Zq1\n          user gw",
        "trusted: true\n        password Zq1",
        "transport: gw:Zq1@127.0.0.1\n      profile: sip://gw:Zq1@host",
        "trusted: true\nrecords: {database: {url: jdbc:postgresql://h/d?password=Zq1,Zq2}}",
        "trusted: true\nrecords: {database: 'jdbc:postgresql://gw:Zq1@h/d'}",
        "trusted: true\nrecords: {keep: 'jdbc:postgresql://gw:Zq1@h/d'}"
      })
  void slipsAroundAPassword(String keys) {
    assertThatThrownBy(() -> load(PEER + "      " + keys + "\n"))
        .isInstanceOf(ConfigException.class)
        .hasMessageNotContaining("Zq");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"!5s", "! 5s", "!x 5s", "!!null 5s", "!!str", "&5s", "#5", "|", "!x [5s]"})
  void noOtherValueIsSwallowedEither(String value) {
    assertThatThrownBy(() -> load("shutdown:\n  wait: " + value + "\n"))
        .hasMessageContaining(":6: shutdown.wait: a value that starts with");
  }

  @Test
  void tagsAnchorsAndCommentsThatLoseNothingStillWork() throws ConfigException {
    Config config =
        load(
            PEER
                + "      auth:\n        user: !!str 030\n        password: &pw Zq1   # since May\n"
                + "tracing: !!map {hep: {password: *pw,address: '127.0.0.1:9060'}}\n");
    assertThat(config.tracing().hep().orElseThrow().password()).contains("Zq1");
    assertThat(config.warnings()).isEmpty();
  }
}
