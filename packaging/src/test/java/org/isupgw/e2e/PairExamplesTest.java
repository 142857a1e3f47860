package org.isupgw.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.isupgw.config.Config;
import org.isupgw.config.ConfigLoader;
import org.junit.jupiter.api.Test;

class PairExamplesTest {
  private static final Path EXAMPLES = Path.of("../config/examples/pair");

  @Test
  void bothMembersLoadWithoutAWarning() throws Exception {
    for (String member : List.of("a", "b")) {
      String yaml = read(member + ".yaml").replace("${DB_PASSWORD}", "secret");
      Config config = ConfigLoader.load(yaml, EXAMPLES);
      assertThat(config.warnings()).isEmpty();
      assertThat(config.pair().orElseThrow().member()).isEqualTo(member);
      assertThat(read("keepalived-" + member + ".conf"))
          .contains("file " + config.dataDir().resolve("pair-priority") + "\n");
    }
  }

  @Test
  void theHostsDifferOnlyInTheirNamesAndAddresses() throws Exception {
    assertThat(read("a.yaml").replace("member: a", "member: b")).isEqualTo(read("b.yaml"));
    assertThat(
            read("keepalived-a.conf")
                .replace("member a", "member b")
                .replace("src_ip 192.0.2.11", "src_ip 192.0.2.12")
                .replace("  192.0.2.12", "  192.0.2.11"))
        .isEqualTo(read("keepalived-b.conf"));
  }

  private static String read(String name) throws IOException {
    return Files.readString(EXAMPLES.resolve(name));
  }
}
