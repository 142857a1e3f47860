package org.isupgw.console.reload;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.isupgw.config.Config;
import org.isupgw.config.ConfigLoader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RoutingChangesTest {
  private static final String YAML =
      """
      node: {pointCode: 100, countryCode: 49}
      signalling: {name: sg1, connect: "127.0.0.1:2905"}
      trunkGroups: {name: east, pointCode: 200, circuits: {cics: 1-15}}
      sip: {peers: [{name: a, address: "udp:127.0.0.2:5080"}, {name: b, address: "udp:127.0.0.3:5080"}]}
      routeFiles: {file: routes.csv, from: east}
      priceFiles: {file: prices.csv, target: a}
      holidays: holidays.csv
      """;

  @TempDir Path folder;

  @Test
  void rowsAreComparedByTheirConditionsAndNotByTheirLines() throws Exception {
    Config before = load("+4930,a,\n+4940,a,\n+4989,a,\n", "+49,0.10\n+36,2\n", "01-01\n12-25\n");
    Config after =
        load("+36,b,Hungary\n040,a b,\n030,a,\n", "+36,2.5\n+49,0.1\n", "12-25\n12-26\n");
    assertThat(changes(before, after))
        .containsExactly(
            "routeFiles[from east, prefix +36] added: {to: b, name: Hungary}",
            "routeFiles[from east, prefix +4940] changed from {to: a} to {to: [a, b]}",
            "routeFiles[from east, prefix +4989] removed: {to: a}",
            "priceFiles[target a, prefix +36] changed from 2 to 2.5",
            "holidays[01-01] removed: a holiday",
            "holidays[12-26] added: a holiday");
  }

  @Test
  void manyRowsAreCounted() throws Exception {
    String rows = IntStream.range(1000, 1250).mapToObj(n -> "+49" + n + ",a,\n").collect(joining());
    List<String> changes =
        changes(load(rows, "+49,1", "01-01"), load(rows.replace('a', 'b'), "+49,1", "01-01"));
    assertThat(changes).hasSize(101).last().asString().startsWith("routeFiles[150 more]");
  }

  @Test
  void theRowsOfTheChargingFilesAreCompared() throws Exception {
    load("+49,a,\n", "+49,1", "01-01");
    assertThat(changes(charging("+49;5\n+36;6", "5;0,1"), charging("+49;6;sat", "5;0,10\n6;0")))
        .containsExactly(
            "charging.bands[+49, sat] added: 6",
            "charging.bands[+36] removed: 6",
            "charging.bands[+49] removed: 5",
            "charging.tariffs[band 6] added: free");
  }

  private Config charging(String bands, String tariffs) throws Exception {
    Files.writeString(folder.resolve("b.csv"), "prefix;band;days\n" + bands);
    Files.writeString(folder.resolve("t.csv"), "band;perMinute\n" + tariffs);
    return ConfigLoader.load(
        YAML + "charging: {currency: EUR, bands: b.csv, tariffs: t.csv}", folder);
  }

  private static List<String> changes(Config before, Config after) {
    Changes changes = new Changes();
    Tables.compare(before, after, changes);
    return changes.list().stream().map(Change::toString).toList();
  }

  private Config load(String routes, String prices, String holidays) throws Exception {
    Files.writeString(folder.resolve("routes.csv"), "prefix,to,name\n" + routes);
    Files.writeString(folder.resolve("prices.csv"), "prefix,cost\n" + prices);
    Files.writeString(folder.resolve("holidays.csv"), "date\n" + holidays);
    return ConfigLoader.load(YAML, folder);
  }
}
