package org.isupgw.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class H248EntryTest {
  @TempDir Path folder;

  @Test
  void readsItsKeys() throws Exception {
    MediaGatewayConfig.H248 gateway =
        load("transport: udp", "transport: TCP\n    messageId: <mgc.example>");
    assertThat(gateway.transport()).isEqualTo("tcp");
    assertThat(gateway.messageId()).isEqualTo("<mgc.example>");
    assertThat(gateway.resources()).isFalse();
    assertThat(load("transport: udp", "resources: true").resources()).isTrue();
    assertThat(load("    listen: 127.0.0.1:2944\n", "").common().listen().getPort())
        .isEqualTo(2944);
  }

  @ParameterizedTest
  @CsvSource({
    "transport: udp, transport: tls, mediaGateways[0].transport",
    "transport: udp, messageId: two words, H.248 message identifier",
    "transport: udp, resourceEndpoint: ivr/$@mg1, resourceEndpoint",
    "tdm/{span}, tdm/*, single H.248 terminations",
    "/{timeslot}, /1, would share"
  })
  void namesAMistake(String old, String replacement, String error) {
    assertThatThrownBy(() -> load(old, replacement)).hasMessageContaining(error);
  }

  private MediaGatewayConfig.H248 load(String old, String replacement) throws Exception {
    String text = Files.readString(Path.of("examples/h248.yaml")).replace(old, replacement);
    return (MediaGatewayConfig.H248)
        ConfigLoader.load(Files.writeString(folder.resolve("a.yaml"), text)).mediaGateways().get(0);
  }
}
