package org.isupgw.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.isupgw.db.Postgres;
import org.isupgw.db.PostgresLogin;
import org.isupgw.lab.FreePorts;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The counts and the shape of what the benchmark reports; never how fast it was. */
class BenchInterop {
  @TempDir private Path folder;

  @Test
  void measuresGatewayAndBaselineAndAccountsForEveryCall() throws Exception {
    JsonNode report = bench("--standing 10 --overload 2 --circuits 100 --routes 10 --stored 20");
    assertThat(report.at("/cpuMsPerCall").isNumber()).isTrue();
    assertThat(report.at("/baselineCpuMsPerCall").isNumber()).isTrue();
    assertThat(report.at("/standing/calls").asInt()).isEqualTo(10);
    assertThat(report.at("/standing/heapBytes").asLong()).isPositive();
    assertThat(report.at("/overload/callsPerSecond").asInt()).isEqualTo(20);
    assertThat(report.at("/audit/calls").asInt()).isGreaterThanOrEqualTo(2 + 10 + 10 + 20);
    assertThat(report.at("/audit/records").asInt()).isGreaterThanOrEqualTo(2 + 10);
    for (String fault : List.of("recordsMissing", "recordsSurplus", "circuitsNotIdle")) {
      assertThat(report.required("audit").required(fault).asInt()).as(fault).isZero();
    }
    assertNothingLeft();
  }

  @Test
  void aimsAtAnotherGatewayOverM2pa() throws Exception {
    int first = FreePorts.range(6);
    String yaml =
        """
        node: {pointCode: 100, countryCode: 49}
        signalling: {name: x, protocol: m2pa, transport: tcp, connect: 127.0.0.1:%d}
        mediaGateways: {name: mg, protocol: mgcp, address: 127.0.0.1:%d, listen: 127.0.0.1:%d}
        trunkGroups: {name: x, pointCode: 200, circuits: {cics: 1-31, endpoint: "{cic}@mg"}}
        sip: {listen: udp:127.0.0.1:%d, peers: {name: core, address: udp:127.0.0.1:%d}}
        routes: [{from: x, to: core}, {from: core, to: x}]
        console: {listen: 127.0.0.1:%d}
        """
            .formatted(first, first + 1, first + 2, first + 3, first + 4, first + 5);
    Files.writeString(folder.resolve("other.yaml"), yaml);
    try (Program other = Program.isupgw(folder, "run", "other.yaml")) {
      other.prints("isupgw is running");
      JsonNode report =
          bench(
              "--circuits 31 --m2pa %d --mgcp %d --other-sip %d --sip %d"
                  .formatted(first, first + 1, first + 3, first + 4));
      assertThat(report.required("cpuMsPerCall").isNull()).isTrue();
    }
  }

  @Test
  void measuresARestartAndLosesNoCall() throws Exception {
    try (Program bench =
        Program.isupgw(folder, "bench-restart", "--calls", "20", "--restarts", "1", "--json")) {
      JsonNode report = new ObjectMapper().readTree(bench.endsWith(0).lines().findFirst().get());
      assertThat(report.required("calls").asInt()).isEqualTo(20);
      assertThat(report.required("lost").asInt()).isZero();
      assertThat(report.required("restarts")).hasSize(1);
      assertThat(List.of("goneMs", "linksMs", "withoutSignallingMs", "newCallsMs"))
          .map(field -> report.required("restarts").get(0).required(field).asLong())
          .isSorted();
    }
    assertNothingLeft();
  }

  @Test
  void measuresBothMembersOfAPairAndCountsOnlyItsOwnRecords() throws Exception {
    try (Postgres server = Postgres.create()) {
      String url = withLogin(server.newDatabase());
      JsonNode single = bench("--no-baseline --circuits 100 --database " + url);
      JsonNode pair = bench("--no-baseline --circuits 100 --pair " + url);
      assertThat(single.required("standbyCpuMsPerCall").isNull()).isTrue();
      assertThat(pair.required("standbyCpuMsPerCall").isNumber()).isTrue();
      assertThat(pair.at("/audit/records").asInt()).isGreaterThanOrEqualTo(2 + 10);
    }
    assertNothingLeft();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", " --kill"})
  void measuresAPairsChangeOfRolesThereAndBack(String way) throws Exception {
    try (Postgres server = Postgres.create()) {
      String command =
          "bench-restart --calls 20 --restarts 2 --json --pair " + withLogin(server.newDatabase());
      try (Program bench = Program.isupgw(folder, (command + way).split(" ", -1))) {
        JsonNode report = new ObjectMapper().readTree(bench.endsWith(0).lines().findFirst().get());
        assertThat(report.required("pair").asBoolean()).isTrue();
        assertThat(report.required("calls").asInt()).isEqualTo(20);
        assertThat(report.required("lost").asInt()).isZero();
        assertThat(report.required("restarts")).hasSize(2);
      }
    }
    assertNothingLeft();
  }

  @Test
  void signalLeavesNoProcessAndNoFolder() throws Exception {
    try (Program bench = Program.isupgw(folder, "bench", "--rate", "2", "--standing", "2")) {
      bench.prints("setting up 2 standing calls");
      List<ProcessHandle> started =
          ProcessHandle.current().descendants().filter(BenchInterop::measured).toList();
      assertThat(started).hasSize(1);
      bench.terminate();
      bench.endsWith(143);
      assertThat(started).noneMatch(ProcessHandle::isAlive);
    }
    assertNothingLeft();
  }

  private static String withLogin(PostgresLogin login) {
    String password = URLEncoder.encode(login.password(), UTF_8);
    return login.url() + "?user=" + login.user() + "&password=" + password;
  }

  private static boolean measured(ProcessHandle process) {
    return process.info().commandLine().orElse("").contains("isupgw-bench");
  }

  private JsonNode bench(String options) throws Exception {
    String command = "bench --json --rate 10 --seconds 1 --warm-up 0 " + options;
    try (Program bench = Program.isupgw(folder, command.split(" ", -1))) {
      JsonNode report =
          new ObjectMapper().readTree(bench.endsWith(0).lines().findFirst().orElseThrow());
      assertThat(report.required("calls").asInt()).isEqualTo(10);
      assertThat(report.required("callsPerSecond").asInt()).isEqualTo(10);
      assertThat(report.required("failed").isInt()).isTrue();
      return report;
    }
  }

  private void assertNothingLeft() throws IOException {
    try (var files = Files.list(folder)) {
      assertThat(files.map(Path::toString)).noneMatch(name -> name.contains("isupgw-bench"));
    }
  }
}
