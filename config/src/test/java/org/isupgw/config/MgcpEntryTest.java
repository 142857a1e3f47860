package org.isupgw.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MgcpEntryTest {
  @TempDir Path folder;

  @Test
  void readsTheResourceEndpoint() throws Exception {
    MediaGatewayConfig.Mgcp gateway = withResources("ivr/$@mg1");
    assertThat(gateway.resourceEndpoint()).isEqualTo("ivr/$@mg1");
    assertThat(gateway.resources()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({
    "ivr/1@mg1, end it with /$",
    "ivr/*@mg1, end it with /$",
    "$@mg1, end it with /$",
    "ivr/$, end it with /$",
    "DS/$@mg1, is among those of resourceEndpoint"
  })
  void namesAMistakeInIt(String name, String error) {
    assertThatThrownBy(() -> withResources(name)).hasMessageContaining(error);
  }

  private MediaGatewayConfig.Mgcp withResources(String name) throws Exception {
    String text =
        Files.readString(Path.of("examples/mgcp.yaml"))
            .replace("protocol: mgcp", "protocol: mgcp\n    resourceEndpoint: \"" + name + '"');
    return (MediaGatewayConfig.Mgcp)
        ConfigLoader.load(Files.writeString(folder.resolve("a.yaml"), text)).mediaGateways().get(0);
  }
}
