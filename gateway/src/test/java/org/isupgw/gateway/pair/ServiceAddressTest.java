package org.isupgw.gateway.pair;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.isupgw.lab.FreePorts.loopback;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.awaitility.core.ThrowingRunnable;
import org.isupgw.config.Config;
import org.isupgw.config.ConfigException;
import org.isupgw.config.ConfigLoader;
import org.isupgw.gateway.pair.ServiceAddress.Want;
import org.isupgw.lab.FreePorts;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ServiceAddressTest {
  private static final String YAML =
      """
      node: {pointCode: 100, countryCode: 49}
      pair: {member: a, hook: [%s]}
      records: {database: {url: "jdbc:postgresql://127.0.0.1/unused", user: u, password: p}}
      signalling: {name: stp, transport: tcp, listen: "127.0.0.1:%d"}
      mediaGateways: {name: mg, protocol: mgcp, address: "127.0.0.1:2427", listen: "127.0.0.1:%d"}
      trunkGroups:
        name: exchange
        pointCode: 200
        circuits: {cics: 1-15, endpoint: "ds/e1-{span}/{timeslot}@mg"}
      sip:
        listen: "udp:%s:%d"
        peers: {name: core, address: "udp:%4$s:5090"}
      routes: {from: exchange, to: core}
      """;

  @TempDir Path folder;

  private final int link = FreePorts.next();
  private final int media = FreePorts.next();
  private final int sip = FreePorts.next();
  private final AtomicBoolean absent = new AtomicBoolean(true);
  private final AtomicLong nanos = new AtomicLong();

  @Test
  void aClaimOutranksEveryHolderUntilTheAddressHasCome() throws Exception {
    try (ServiceAddress address = new ServiceAddress(config(""), absent::get, nanos::get)) {
      fileSays(-254);
      address.want(Want.TAKING);
      nanos.addAndGet(Duration.ofSeconds(5).toNanos());
      address.want(Want.TAKING);
      fileSays(200);
      absent.set(false);
      address.want(Want.TAKING);
      fileSays(150);
      address.want(Want.HELD);
      fileSays(100);
      address.want(Want.UNCONFIRMED);
      fileSays(50);
      absent.set(true);
      address.want(Want.TAKING);
      fileSays(150);
    }
    assertThat(file()).hasContent("-254");
  }

  @Test
  void aClaimForAnAddressThatSeemsToBeHereIsHighForASecond() throws Exception {
    absent.set(false);
    try (ServiceAddress address = new ServiceAddress(config(""), absent::get, nanos::get)) {
      address.want(Want.TAKING);
      fileSays(200);
      nanos.addAndGet(Duration.ofSeconds(1).toNanos());
      address.want(Want.TAKING);
      fileSays(150);
    }
  }

  @Test
  void eachCallRefreshesTheFile() throws Exception {
    try (ServiceAddress address = new ServiceAddress(config(""))) {
      fileSays(-254);
      Files.setLastModifiedTime(file(), FileTime.fromMillis(0));
      address.want(Want.NONE);
      eventually(() -> assertThat(Files.getLastModifiedTime(file()).toMillis()).isPositive());
    }
  }

  @Test
  void aFileThatCannotBeWrittenIsAProblemUntilItCan() throws Exception {
    Files.createDirectories(file());
    try (ServiceAddress address = new ServiceAddress(config(""))) {
      eventually(() -> assertThat(address.problem().orElse("")).contains("pair-priority"));
      Files.delete(file());
      address.want(Want.NONE);
      eventually(() -> assertThat(address.problem()).isEmpty());
    }
  }

  @Test
  void theHookHearsEachChangeOfRoleInOrder() throws Exception {
    Path heard = folder.resolve("heard");
    try (ServiceAddress address =
        new ServiceAddress(config("sh, -c, 'echo $0 >> " + heard + "'"))) {
      List.of(Want.NONE, Want.TAKING, Want.HELD, Want.UNCONFIRMED, Want.NONE, Want.TAKING)
          .forEach(address::want);
    }
    assertThat(Files.readAllLines(heard))
        .containsExactly("standby", "active", "standby", "active", "standby");
  }

  @Test
  void aFailedHookIsAProblemUntilItSucceeds() throws Exception {
    try (ServiceAddress address = new ServiceAddress(config("test, active, '='"))) {
      eventually(
          () ->
              assertThat(address.problem())
                  .contains("pair.hook, run for standby, ended with status 1"));
      address.want(Want.TAKING);
      eventually(() -> assertThat(address.problem()).isEmpty());
    }
  }

  @Test
  void aHookThatHangsOrIsMissingIsAProblem() {
    RoleHook hangs = new RoleHook(List.of("sh", "-c", "sleep 600"), Duration.ofMillis(50));
    RoleHook missing = new RoleHook(List.of(folder + "/none"), Duration.ofMinutes(1));
    hangs.run(RoleHook.ACTIVE);
    missing.run(RoleHook.ACTIVE);
    eventually(() -> assertThat(hangs.problem().orElse("")).endsWith("killed after 50 ms"));
    eventually(() -> assertThat(missing.problem().orElse("")).contains("did not start"));
    hangs.close();
    missing.close();
  }

  @Test
  void aPortInUseIsAnObstacleButNoLoss() throws Exception {
    try (ServiceAddress address = new ServiceAddress(config(""))) {
      for (int port : List.of(sip, media)) {
        try (DatagramSocket other = new DatagramSocket(loopback(port))) {
          assertThat(address.obstacle().orElse("")).startsWith("UDP port " + other.getLocalPort());
          assertThat(address.isLost()).isFalse();
        }
      }
      try (ServerSocket other = new ServerSocket(link, 1, InetAddress.getLoopbackAddress())) {
        assertThat(address.obstacle().orElse("")).startsWith("TCP port " + other.getLocalPort());
      }
      assertThat(address.obstacle()).isEmpty();
    }
  }

  @Test
  void afterAReloadItsPortsAreTheOnesThatCount() throws Exception {
    try (ServiceAddress address = new ServiceAddress(config(""));
        DatagramSocket other = new DatagramSocket(loopback(0))) {
      String moved = YAML.formatted("", link, media, "127.0.0.1", other.getLocalPort());
      address.configure(ConfigLoader.load(moved, folder));
      assertThat(address.obstacle().orElse("")).startsWith("UDP port " + other.getLocalPort());
    }
  }

  @Test
  void anAddressOfAnotherHostIsLost() throws Exception {
    try (ServiceAddress address = new ServiceAddress(config("", "203.0.113.77"))) {
      assertThat(address.obstacle()).contains("203.0.113.77 is not an address of this host");
      assertThat(address.isLost()).isTrue();
    }
  }

  private Config config(String hook) throws ConfigException {
    return config(hook, "127.0.0.1");
  }

  private Config config(String hook, String sipHost) throws ConfigException {
    return ConfigLoader.load(YAML.formatted(hook, link, media, sipHost, sip), folder);
  }

  private Path file() {
    return folder.resolve("data/pair-priority");
  }

  private void fileSays(int priority) {
    eventually(() -> assertThat(number()).isEqualTo("" + priority));
  }

  private String number() throws IOException {
    return Files.exists(file()) ? Files.readString(file()).strip() : "";
  }

  private static void eventually(ThrowingRunnable assertion) {
    await().atMost(Duration.ofMinutes(1)).pollDelay(Duration.ofMillis(5)).untilAsserted(assertion);
  }
}
