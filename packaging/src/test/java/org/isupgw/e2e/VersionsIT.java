package org.isupgw.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.e2e.Call.AUDIO;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import org.isupgw.lab.phone.TestPhone.Transport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The versions of a real process's configuration, with one call up from first to last. */
class VersionsIT {
  private static final String VERSIONS = "/api/v1/config/versions";
  private static final String ROWS = "+4930111,D001\n";

  private Site site;

  @Test
  void everyWayIsKeptAndARollbackOutlastsARestart(@TempDir Path folder) throws Exception {
    Path table = Files.writeString(folder.resolve("ported.csv"), ROWS);
    try (Site own = new Site(folder).withExchange().withPhone(Transport.UDP)) {
      site = own;
      site.edit("1-15,17-31", "1-3").edit("console:\n", "portability: ported.csv\nconsole:\n");
      site.start();
      Call call = Call.fromExchange(site, 2, "40555100", AUDIO);

      rewrite("1-3", "1-4");
      Files.writeString(table, "+4930111,D002\n");
      site.gateway.hangUp();
      site.gateway.prints("Reload applied 3 changes");
      site.gateway.runsUntil("CIC 4 is idle", () -> site.api.circuits("idle").contains(4));
      site.edit("1-4", "1-5");
      restart();
      assertThat(site.api.circuits()).hasSize(5);

      assertThat(site.api.post(VERSIONS + "/9/rollback")).isEqualTo(404);
      assertThat(site.api.post(VERSIONS + "/1/rollback")).isEqualTo(200);
      assertThat(site.api.circuits()).hasSize(3);
      restart();
      assertThat(site.api.circuits()).hasSize(3);
      assertThat(site.api.json("alarms").path("active").toString()).contains("rolled-back");

      assertThat(command(0)).contains("cics changed from 1-3 to 1-5", "applied 3 changes");
      JsonNode versions = site.api.json("config/versions").path("versions");
      assertThat(versions)
          .map(it -> it.path("user").asText() + " " + it.path("how").asText())
          .containsExactly(
              "local command", "admin rollback", "start start", "SIGHUP sighup", "start start");
      String digest = versions.at("/4/tables/0/digest").asText();
      assertThat(site.api.get(VERSIONS + "/1/tables/" + digest).body()).isEqualTo(ROWS);
      assertThat(site.api.get(VERSIONS + "/1/compare/3").body()).contains("+4930111,D002", "1-5");
      assertThat(site.api.json("audit").toString())
          .contains("from 1-3 to 1-4", "from 1-4 to 1-5", "from 1-5 to 1-3", "from 1-3 to 1-5");

      rewrite("exchange", "berlin");
      command(0);
      assertThat(site.api.json("status").path("draining").toString())
          .contains("\"name\":\"exchange\",\"users\":1");
      assertThat(site.api.get("/metrics").body()).contains("isupgw_draining 1");

      rewrite("portability:", "colour: red\nportability:");
      assertThat(command(1)).contains("colour: unknown key", "refused");
      call.exchangeHangsUp();
      assertThat(site.api.record("callId", call.id()).path("cause").asInt()).isEqualTo(16);
    }
  }

  private void rewrite(String old, String replacement) throws Exception {
    site.edit(old, replacement);
    Files.writeString(site.folder.resolve("isupgw.yaml"), site.configuration());
  }

  private void restart() throws Exception {
    site.gateway.signal("USR1");
    site.gateway.endsWith(0);
    site.launch().runsUntil("it is in service", () -> site.api.health() == 200);
  }

  private String command(int status) throws Exception {
    try (Program command = Program.isupgwWithoutPassword(site.folder, "reload", "isupgw.yaml")) {
      return command.endsWith(status);
    }
  }
}
