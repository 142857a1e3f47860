package org.isupgw.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.e2e.Call.AUDIO;

import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import org.isupgw.lab.phone.TestPhone.Transport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Calls that the gateway zones itself, priced from files, through a reload, a rollback and a kill.
 */
class ChargingTablesIT {
  private static final String NUMBER = "+4930123456";

  @Test
  void eachRecordHasTheChargeOfItsDuration(@TempDir Path folder) throws Exception {
    Files.writeString(folder.resolve("bands.csv"), "prefix;band\n030;5\n");
    price(folder, "0,01");
    try (Site site = new Site(folder).withExchange().withPhone(Transport.UDP)) {
      site.edit("1-15,17-31", "1-3")
          .edit("profile: etsi-v2", "services: {charging: {zoned: '+49'}}\n    profile: de-t-isup")
          .edit(
              "console:\n",
              """
              charging: {currency: EUR, bands: bands.csv, tariffs: tariffs.csv}
              restart: {keepCalls: off}
              console:
              """)
          .start();
      Call first = Call.fromPhone(site, NUMBER, AUDIO);

      price(folder, "0,03");
      site.gateway.hangUp();
      site.gateway.prints("Reload applied");
      assertThat(trial(site)).startsWith("0.03 EUR per unit");
      Call second = Call.fromPhone(site, NUMBER, AUDIO);
      assertThat(site.api.post("/api/v1/config/versions/1/rollback")).isEqualTo(200);
      assertThat(trial(site)).startsWith("0.01 EUR per unit");
      assertThat(site.api.json("audit").toString()).contains("charging.tariffs[band 5]");

      // The journal has a sign of life each second, and notes nothing else of these calls.
      site.gateway.runsUntil("the second call has lasted 2.5 s", () -> dearest(site) > 0.75);
      assertCharged(site.api.record("callId", first.phoneHangsUp().id()), "final", "0.01");
      site.gateway.kill();
      site.launch().runsUntil("it is in service", () -> site.api.health() == 200);
      JsonNode interrupted = site.api.record("callId", second.id());
      assertThat(interrupted.path("durationMs").asLong()).isGreaterThan(500);
      assertCharged(interrupted, "interrupted", "0.03");
    }
  }

  private static void price(Path folder, String perTenth) throws Exception {
    String table = "band;perUnit;increments\n5;" + perTenth + ";0,1\n";
    Files.writeString(folder.resolve("tariffs.csv"), table);
  }

  private static String trial(Site site) throws Exception {
    return site.api.json("routes/test?from=core&called=030123456").path("price").asText();
  }

  private static double dearest(Site site) throws Exception {
    return site.api.json("calls").findValues("charge").stream()
        .mapToDouble(JsonNode::asDouble)
        .max()
        .orElse(0);
  }

  private static void assertCharged(JsonNode record, String type, String perTenth) {
    BigDecimal units = BigDecimal.valueOf((record.path("durationMs").asLong() + 99) / 100);
    assertThat(record.path("recordType").asText()).isEqualTo(type);
    assertThat(new BigDecimal(record.path("charge").asText()))
        .isEqualByComparingTo(units.multiply(new BigDecimal(perTenth)));
    assertThat(record.path("currency").asText()).isEqualTo("EUR");
    assertThat(record.path("chargeSource").asText()).isEqualTo("table");
  }
}
