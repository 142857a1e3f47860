package org.isupgw.console.reload;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.hash.Hashing;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.isupgw.config.Setting;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FingerprintTest {
  private static final String WEST =
      "  - {name: west, pointCode: 200, circuits: {cics: 17-31}, causes: {file: causes.csv}}\n";
  private static final String YAML =
      """
      pair: {member: a}
      node: {pointCode: 100, countryCode: 49}
      signalling: {name: sg1, connect: "127.0.0.1:2905"}
      records: {database: {url: "jdbc:postgresql://db/gw"}, files: {folder: billing}}
      portability: ported.csv
      sip:
        peers: {name: core, address: "udp:127.0.0.2:5080"}
      routes: {from: core, to: [east, west]}
      trunkGroups:
        - {name: east, pointCode: 200, circuits: {cics: 1-15}}
      """
          + WEST;

  @TempDir Path folder;

  @Test
  void whatIsEachMembersOwnDoesNotCount() throws Exception {
    String other =
        "# The other one.\ndataDir: elsewhere\nconsole: {listen: '127.0.0.1:8081'}\n"
            + YAML.replace("{member: a}", "\n  Member: b")
                .replace("pointCode: 100, countryCode: 49", "countryCode: '49',  pointcode: 100")
                .replace(WEST, "")
                .replace("trunkGroups:\n", "trunkGroups:\n" + WEST);

    assertThat(member("b", other).fingerprint())
        .isEqualTo(member("a", YAML).fingerprint())
        .containsOnlyKeys(
            "pair", "node", "signalling", "records", "portability", "sip", "routes", "trunkGroups");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          member: a    | member: a, lease: 2s | pair
          :2905        | :2906                | signalling
          :5080        | :5081                | sip
          [east, west] | [west, east]         | routes
          1-15         | 1-14                 | trunkGroups
          billing      | bills                | records
          """)
  void anyOtherDifferenceIsNamed(String one, String other, String key) throws Exception {
    assertThat(differences(member("a", YAML), member("b", YAML.replace(one, other))))
        .containsExactly(key);
  }

  @Test
  void itFollowsWhatAReloadPutsInForce() throws Exception {
    Reloader a = member("a", YAML);
    Reloader b = member("b", YAML);
    Files.writeString(folder.resolve("b/ported.csv"), "+4930111,D002\n");
    Files.writeString(folder.resolve("b/causes.csv"), "to-sip,34,503\n");
    Files.writeString(folder.resolve("b/gw.yaml"), YAML.replace(": a}", ": a, lease: 2s}"));
    b.preview();
    assertThat(differences(a, b)).isEmpty();

    assertThat(b.reload().restartNeeded()).containsExactly("pair.lease");
    assertThat(differences(a, b)).containsExactly("portability", "trunkGroups");

    write("b", YAML);
    b.reload();
    assertThat(differences(a, b)).isEmpty();
  }

  @Test
  void aPasswordCountsButHasNoQuickDigest() throws Exception {
    String login = YAML.replace("db/gw\"", "db/gw\", password: hunter2");
    Reloader a = member("a", login);
    assertThat(differences(a, member("b", login))).isEmpty();
    assertThat(differences(a, member("c", login.replace("hunter2", "hunter3"))))
        .containsExactly("records");

    assertThat(a.fingerprint())
        .containsEntry("node", quickDigest(a, "node"))
        .doesNotContainValue(quickDigest(a, "records"));
  }

  private static String quickDigest(Reloader member, String key) {
    Setting part = member.config().source().settings().get(key).orElseThrow();
    String text = new Setting.Keys(Map.of(key + "/", part)).identity();
    return Hashing.sha256().hashString(text, UTF_8).toString();
  }

  private static List<String> differences(Reloader one, Reloader other) {
    return Differences.union(one.fingerprint(), other.fingerprint()).stream()
        .filter(key -> !Objects.equals(one.fingerprint().get(key), other.fingerprint().get(key)))
        .toList();
  }

  private Reloader member(String name, String yaml) throws Exception {
    Desk desk = new Desk(folder.resolve(name));
    write(name, yaml);
    return desk.start().reloader;
  }

  private Path write(String name, String yaml) throws Exception {
    Path own = Files.createDirectories(folder.resolve(name));
    Files.writeString(own.resolve("ported.csv"), "+4930111,D001\n");
    Files.writeString(own.resolve("causes.csv"), "to-sip,34,480\n");
    return Files.writeString(own.resolve("gw.yaml"), yaml);
  }
}
