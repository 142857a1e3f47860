package org.isupgw.bench;

import static java.time.Duration.ZERO;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.isupgw.config.Config;
import org.isupgw.config.ConfigLoader;
import org.isupgw.config.RecordsConfig;
import org.isupgw.db.PostgresLogin;
import org.isupgw.lab.load.EndedCall;
import org.isupgw.lab.load.Kind;
import org.isupgw.lab.load.LoadResult;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

class BenchTest {
  @ParameterizedTest
  @ValueSource(ints = {30, 400, 1234, 5000})
  void searchEndsJustBelowTheCapacity(int capacity) throws Exception {
    List<Integer> tried = new ArrayList<>();
    Search search =
        new Search(
            (rate, time) -> {
              tried.add(rate);
              return trial(rate, 10_000, rate > capacity ? 1 : 0, ZERO, 0, ZERO);
            });
    int guess = search.warmUp(Search.HIGHEST_RATE, ofSeconds(20));
    Trial best = search.confirm(search.narrow(guess, 7, ofSeconds(4)), ofSeconds(20));
    assertThat(best.sustained()).isTrue();
    assertThat(best.rate()).isBetween(capacity * 93 / 100, capacity);
    assertThat(tried).hasSizeLessThanOrEqualTo(20 + 7 + 1);
  }

  @Test
  void gatewayThatFailsAtEveryRateHasNone() throws Exception {
    Search search = new Search((rate, time) -> trial(rate, 10, 10, ZERO, 0, ZERO));
    Trial best = search.confirm(search.narrow(100, 7, ofSeconds(4)), ofSeconds(20));
    Report report = new Report();
    report.rate(best);
    report.searched(best, null);
    assertThat(report.sound()).isFalse();
    assertThat(report.fields()).containsEntry("sustained", false).containsEntry("failed", 10L);
    assertThat(report.text()).contains("NOT sustained: calls failed", "10 x SIP 500");
  }

  @Test
  void rateCountsOnlyIfNothingFallsBehind() {
    assertThat(trial(1, 10_001, 1, ZERO, 100, ZERO).objection()).isNull();
    assertThat(trial(1, 10_000, 1, ZERO, 0, ZERO).objection()).isEqualTo("calls failed");
    assertThat(trial(1, 100, 0, ofSeconds(1), 0, ZERO).objection()).isEqualTo("calls queued up");
    assertThat(trial(1, 100, 0, ZERO, 2, ZERO).objection()).contains("generator");
    assertThat(trial(1, 100, 0, ZERO, 0, ofSeconds(3)).objection()).contains("database");
  }

  @ParameterizedTest
  @CsvSource({
    "cpu  160 5 35 9999 777 2 8 30 0 0, 20, true",
    "cpu  171 5 35 9999 777 2 8 19 0 0, 9, false",
    "cpu  100 0 25 9999 777 0 5 10 0 0, , false",
    "no such line, , false"
  })
  void timeThatTheHostTookIsReported(String stat, Integer percent, boolean warns) {
    CpuTicks before = CpuTicks.parse("cpu  100 0 25 500 7 0 5 10 0 0\ncpu0 1 1 1 1 1 1 1 1 0 0");
    Integer stolen = CpuTicks.parse(stat).stolenPercentSince(before);
    LoadResult result = trial(1, 100, 0, ZERO, 0, ZERO).result();
    Trial trial = new Trial(1, ofSeconds(1), result, null, null, ZERO, ZERO, ofSeconds(1), stolen);
    Report report = new Report();
    report.rate(trial);
    assertThat(report.fields()).containsEntry("stolenPercent", percent);
    assertThat(List.of(trial.text(), report.text()))
        .allMatch(text -> text.contains("host took " + percent + "%") == warns);
  }

  @Test
  void ledgerFindsRecordsThatAreMissingDoubledOrStrange() {
    Ledger ledger = new Ledger();
    for (int id = 1; id <= 3; id++) {
      ledger.call(
          new EndedCall(id, true, Kind.ORDINARY, id < 3, null, Duration.ZERO, Duration.ZERO));
    }
    List.of("+4940000000001", "+4940000000001", "+4940000000009", "").forEach(ledger::recordOf);
    assertThat(ledger.balance()).isEqualTo(new Ledger.Balance(3, 4, 1, 3));
  }

  @Test
  void largeLayoutIsAValidConfiguration(@TempDir Path folder) throws Exception {
    Layout layout = new Layout(8003, 100);
    Path file = Files.writeString(folder.resolve("bench.yaml"), layout.configuration());
    Config config = ConfigLoader.load(file);
    assertThat(config.trunkGroups()).hasSize(3);
    assertThat(config.routes()).hasSize(104);
    assertThat(layout.site().exchanges().stream().mapToInt(x -> x.cics().size()).sum())
        .isEqualTo(8003);
  }

  @ParameterizedTest
  @CsvSource({
    "h/d, h/d, , ",
    "h:1/d?user=u&ssl=true&password=a%3A+%26%22${X}, h:1/d?ssl=true, u, a: &\"${X}",
    "h/d?user=u&password=, h/d, u, "
  })
  void loginInAUrlGoesToKeysOfItsOwn(
      String given, String url, String user, String password, @TempDir Path folder)
      throws Exception {
    PostgresLogin database = DatabaseUrl.parse("--pair", "jdbc:postgresql://" + given);
    Deployment pair = new Deployment(Optional.of(database), true, List.of());

    Config config =
        ConfigLoader.load(new Layout(2, 0).configuration() + pair.configuration("a", 1), folder);

    assertThat(config.records().database())
        .contains(
            new RecordsConfig.Database(
                "jdbc:postgresql://" + url,
                Optional.ofNullable(user),
                Optional.ofNullable(password)));
    assertThat(config.pair().orElseThrow().member()).isEqualTo("a");
  }

  @ParameterizedTest
  @CsvSource({
    "--seconds 0, --seconds must be from 1",
    "--rate 0, --rate must be from 1",
    "--overload 3, --overload needs --rate",
    "--heap big, --heap must be a size",
    "--standing 50 --circuits 50, --standing must be less",
    "--pair jdbc:h2:mem:x, --pair needs a JDBC URL",
    "--database jdbc:postgresql://h/d?password=5%, In the URL of --database",
    "--pair jdbc:postgresql://h/d --database jdbc:postgresql://h/d, not both",
    "--pair jdbc:postgresql://h/d --stored 5, --stored is not for a pair",
    "--pid 1, --other-sip"
  })
  void badUsageStartsNothing(String arguments, String complaint) {
    StringWriter errors = new StringWriter();
    CommandLine command = new CommandLine(new BenchCommand()).setErr(new PrintWriter(errors));
    assertThat(command.execute(arguments.split(" ", -1))).isEqualTo(2);
    assertThat(errors.toString().lines().findFirst().orElseThrow()).contains(complaint);
  }

  private static Trial trial(
      int rate, long calls, long failed, Duration p99, long late, Duration catchUp) {
    long good = calls - failed;
    LoadResult result =
        new LoadResult(calls, good, good, Map.of("SIP 500", failed), 0, 0, ZERO, p99, late);
    return new Trial(
        rate, ofSeconds(1), result, ofSeconds(1), null, ZERO, catchUp, ofSeconds(1), null);
  }
}
