package org.isupgw.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class TracingSectionTest {
  private static final String REST =
      """
      node: {pointCode: 100, networkIndicator: national, countryCode: 49}
      signalling: [{name: sg1, transport: tcp, connect: "127.0.0.1:2905"}]
      trunkGroups: [{name: exchange, pointCode: 200, profile: etsi-v2, circuits: [{cics: 1-2}]}]
      """;

  @Test
  void sizesAndACollectorAreRead() throws ConfigException {
    assertThat(read("")).isEqualTo(TracingConfig.DEFAULT);
    TracingConfig tracing =
        read(
            "tracing: {memory: 2 GiB, perCall: 8k, hep: {address: '127.0.0.1:9060', password: pw1}}");
    assertThat(tracing.memory()).contains(2L << 30);
    assertThat(tracing.perCall()).isEqualTo(8192);
    assertThat(tracing.hep().orElseThrow().captureId()).isEqualTo(2001);
    assertThat(tracing.toString()).doesNotContain("pw1");
  }

  @Test
  void eachFaultIsNamed() {
    assertThatThrownBy(() -> read("tracing: {memory: 64, perCall: 2MB, hep: {captureId: 1}}"))
        .hasMessageContainingAll("as in 64MB", "4kB to 1MB", "address");
  }

  private static TracingConfig read(String tracing) throws ConfigException {
    return ConfigLoader.load(REST + tracing, Path.of(".")).tracing();
  }
}
