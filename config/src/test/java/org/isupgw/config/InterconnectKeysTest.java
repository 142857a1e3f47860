package org.isupgw.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InterconnectKeysTest {
  private static Config load(String keys) throws ConfigException {
    String peer = "sip: {peers: [{name: core, address: 'udp:127.0.0.1:5080', " + keys + "}]}";
    return ConfigLoader.load(Samples.BARE + peer, Samples.BASE, Map.of("VALUE", "Zq1"));
  }

  private static Interconnect read(String keys) throws ConfigException {
    return load(keys).sip().peers().get(0).interconnect();
  }

  @Test
  void codecsHaveTheirUsualSpellings() throws ConfigException {
    assertThat(read("codecs: [g.711u, alaw, G711A, pcma/8000, telephone-event, T.38]").codecs())
        .containsExactly("PCMU", "PCMA");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          codecs: [AMR]                          | is not a codec that isupgw knows
          codecs: [G711]                         | write PCMA for A-law
          codecs: [telephone-event]              | there is no codec
          codecs: []                             | there is no codec
          domain: 'sip:ims.example'              | is not a domain
          domain: 'a.example>;x'                 | is not a domain
          addHeaders: {v: x}                     | isupgw writes Via itself
          addHeaders: {content-length: 1}        | itself
          addHeaders: {Authorization: x}         | the key auth
          addHeaders: {X A: x}                   | not the name of a header
          addHeaders: {X-A: "a\\r\\nVia: b"}     | line break
          addHeaders: {X-A: '{caling}'}          | did you mean calling?
          addHeaders: {X-A: '{caller}'}          | did you mean calling?
          addHeaders: {X-A: '<sip:{caling}@a>'}  | did you mean calling?
          addHeaders: {X-A: '{cic;a={peer}'}     | {cic is not closed
          addHeaders: {X-A: '${calling}'}        | write {calling} without the $
          addHeaders: {X-A: {calling}}           | in quotes if it starts with
          addHeaders: {X-A: }                    | has no text
          recordHeaders: [proxy-authorization]   | never recorded
          recordHeaders: ['X-*']                 | list whole names
          tgrp: {context: 192.0.2.1}             | is not a trunk-context
          tgrp: {terminatingContext: a.example}  | add terminating
          """)
  void aWrongValueIsExplained(String keys, String message) {
    assertThatThrownBy(() -> load(keys)).hasMessageContaining(message);
  }

  @Test
  void theHeadersAreBounded() {
    String many =
        IntStream.range(0, 17).mapToObj(i -> "X-" + i + ": a").collect(Collectors.joining(", "));
    assertThatThrownBy(() -> load("addHeaders: {" + many + "}")).hasMessageContaining("too many");
    assertThatThrownBy(() -> load("recordHeaders: [" + many.replace(": a", "") + "]"))
        .hasMessageContaining("too many");
    assertThatThrownBy(() -> load("addHeaders: {X-A: " + "a".repeat(1025) + "}"))
        .hasMessageContaining("too long");
  }

  @Test
  void aCodecThatNoMediaGatewayHasIsWarnedOf() throws ConfigException {
    assertThat(load("codecs: [PCMA, G729]").warnings())
        .extracting(ConfigError::problem)
        .contains("no media gateway has G729");
  }

  @Test
  void aValueIsNeverTakenForAPlaceholder() throws ConfigException {
    AddedHeader header = read("addHeaders: {X-A: '${VALUE} {called}$1{cic}'}").addHeaders().get(0);
    assertThat(header.value(any -> Optional.of("{cic}"))).contains("Zq1 {cic}$1{cic}");
  }

  @Test
  void aSecretInAHeaderIsNotShown() throws ConfigException {
    Config config = load("addHeaders: {X-Api-Key: Zq2, X-B: Bearer Zq3, X-C: '${VALUE}', X-D: d}");
    assertThat(SettingsText.of(config.source().settings()) + config.sip())
        .doesNotContain("Zq")
        .contains("X-D: d");
    assertThatThrownBy(() -> load("addHeaders: {X-Token: '{Zq4}'}")).hasMessageNotContaining("Zq");
  }

  @ParameterizedTest
  @CsvSource({
    "domain: a.example:5070, a.example",
    "'domain: 192.0.2.1, operatorId: c.example', c.example",
    "operatorId: a b, isupgw.invalid"
  })
  void theTrunkContextHasADefault(String keys, String context) throws ConfigException {
    assertThat(read("tgrp: true, " + keys).tgrp().orElseThrow().context()).isEqualTo(context);
  }
}
