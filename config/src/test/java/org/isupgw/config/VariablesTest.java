package org.isupgw.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import org.junit.jupiter.api.Test;

class VariablesTest {
  private static final Map<String, String> ENVIRONMENT =
      Map.of("PW", " s3$1\\${X} ", "HOST", "127.0.0.9", "EMPTY", "");

  private static Config load(String address, String password) throws ConfigException {
    String peer =
        """
        sip:
          peers:
            - name: core
              address: %s
              auth:
                user: gw
                password: %s
        """;
    return ConfigLoader.load(
        Samples.BARE + peer.formatted(address, password), Samples.BASE, ENVIRONMENT);
  }

  private static String password(Config config) {
    return config.sip().peers().get(0).auth().orElseThrow().password();
  }

  @Test
  void anyValueOrPartOfOneComesFromTheEnvironmentAsItIs() throws ConfigException {
    Config config = load("udp:${HOST}:5080", "${PW}");
    assertThat(password(config)).isEqualTo(" s3$1\\${X} ");
    assertThat(config.sip().peers().get(0).link().address().orElseThrow().host())
        .isEqualTo("127.0.0.9");
    assertThat(config.source().settings().toString())
        .contains("password: ${PW}", "udp:${HOST}:5080")
        .doesNotContain("s3");
  }

  @Test
  void otherDollarSignsStayAndAWrittenPasswordIsMasked() throws ConfigException {
    Config config = load("udp:127.0.0.1:5080", "hun$$ter$${2}");
    assertThat(password(config)).isEqualTo("hun$$ter${2}");
    assertThat(config.source().settings().toString())
        .contains("password: (secret)")
        .doesNotContain("hun");
  }

  @Test
  void eachMissingVariableIsNamedWithItsLine() {
    assertThatThrownBy(() -> load("${NOWHERE}", "${EMPTY}"))
        .hasMessage(
            """
            configuration:8: sip.peers[0].address: the environment variable NOWHERE is not set; \
            set it before isupgw starts
            configuration:11: sip.peers[0].auth.password: the environment variable EMPTY is empty; \
            set it before isupgw starts""");
  }

  @Test
  void noErrorShowsASecret() {
    assertThatThrownBy(() -> load("${PW}", "hunter${2"))
        .hasMessageContaining("what \"${PW}\" stands for cannot be used here; write udp:host:port")
        .hasMessageContaining("write it as in ${DB_PASSWORD}")
        .hasMessageNotContaining("s3")
        .hasMessageNotContaining("hunter");
    assertThatThrownBy(() -> load("udp:127.0.0.1:5080", "*hunter2"))
        .hasMessageContaining(":11: not valid YAML")
        .hasMessageNotContaining("hunter");
  }
}
