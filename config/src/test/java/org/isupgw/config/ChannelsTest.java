package org.isupgw.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChannelsTest {
  private static final String MGCP = "{name: mg, protocol: mgcp, address: '127.0.0.1:2427'}";
  private static final String H248 = "{name: mg, protocol: h248, address: '127.0.0.1:2945'}";

  private static Config load(String gateway, String circuits) throws ConfigException {
    String entry = circuits + ", endpoint: 'e/{span}/{timeslot}@mg'";
    return ConfigLoader.load(
        Samples.BARE.replace("cics: 65", entry) + "mediaGateways: " + gateway, Samples.BASE);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          cics: 33-63 | 63 | 1 | 31
          cics: "1-15,17-31", span: 8 | 17 | 8 | 17
          cics: 101-131, span: 3, timeslot: 1 | 131 | 3 | 31
          cics: 0-30, firstSpan: 0, firstTimeslot: 1 | 0 | 0 | 1
          cics: 1-248, span: 1, timeslots: 1-31 | 32 | 2 | 1
          cics: 1-248, span: 1, timeslots: 1-31 | 248 | 8 | 31
          cics: 1-240, timeslots: "1-15,17-31" | 16 | 0 | 17
          cics: 1-240, timeslots: "1-15,17-31" | 31 | 1 | 1
          cics: 1-240, timeslots: "1-15,17-31" | 240 | 7 | 31
          cics: 500-520, span: 2, timeslot: 30, timeslots: [1-15, 17-31] | 517 | 3 | 17
          cics: "1-15,17-31,33-47", span: 4, timeslots: "1-15,17-31" | 33 | 5 | 1
          """)
  void mapping(String circuits, int cic, int span, int timeslot) throws ConfigException {
    for (String gateway : new String[] {MGCP, H248, "{name: mg}"}) {
      Config config = load(gateway, circuits);
      assertThat(config.warnings()).isEmpty();
      assertThat(config.trunkGroups().get(0).circuits())
          .filteredOn(circuit -> circuit.cic().value() == cic)
          .singleElement()
          .extracting("span", "timeslot", "endpoint")
          .containsExactly(span, timeslot, "e/" + span + "/" + timeslot + "@mg");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          cics: 101-120, span: 3 | CIC 101 could be timeslot 1 or 5
          cics: 241-480, timeslots: 1-31 | say on which span CIC 241 is
          cics: "1-15,17-31", timeslots: 1-31 | the gap before CIC 17
          cics: 1-9, timeslot: 16, timeslots: "1-15,17-31" | 16 is not among timeslots
          cics: 1-40, span: 2 | CIC 32 is timeslot 0 of span 3
          cics: 1-40, span: 127, timeslots: 1-31 | the last span is 127
          """)
  void unclearOrImpossible(String circuits, String error) {
    assertThatThrownBy(() -> load("{name: mg}", circuits)).hasMessageContaining(error);
  }

  @Test
  void endpointOnTimeslotZeroIsAWarning() throws ConfigException {
    assertThat(load(MGCP, "cics: 1-240").warnings())
        .singleElement()
        .asString()
        .contains("CIC 32 is timeslot 0 of span 1 (e/1/0@mg)", "timeslots: 1-31");
  }

  @Test
  void equalCicsToTwoExchangesShareABuiltinGatewayOnlyOnOtherSpans() throws ConfigException {
    String two = Samples.BARE + "  - {name: b, pointCode: 201, circuits: {cics: 65, span: %d}}";
    assertThat(ConfigLoader.load(two.formatted(3), Samples.BASE).trunkGroups()).hasSize(2);
    assertThatThrownBy(() -> ConfigLoader.load(two.formatted(2), Samples.BASE))
        .hasMessageContaining("CIC 65 is timeslot 1 of span 2, which");
  }
}
