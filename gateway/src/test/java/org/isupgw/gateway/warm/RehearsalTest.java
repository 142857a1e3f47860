package org.isupgw.gateway.warm;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import io.netty.util.NetUtil;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.isupgw.config.Config;
import org.isupgw.config.ConfigLoader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.LoggerFactory;

class RehearsalTest {
  private static final Path EXAMPLES = Path.of("../config/examples");

  /** Every neighbour is at one port, which is also where the gateway is to listen for SIP. */
  private static final String MIXED =
      """
      node: {pointCode: 100, countryCode: 36, nationalPrefix: "06"}
      signalling: {name: stp, transport: tcp, connect: "127.0.0.1:%1$d"}
      tracing: {hep: {address: "127.0.0.1:%1$d"}}
      mediaGateways:
        - {name: m, protocol: mgcp, address: "127.0.0.1:%1$d"}
        - {name: h, protocol: h248, address: "127.0.0.1:%1$d"}
      trunkGroups:
        - {name: a, pointCode: 200, profile: itu, continuityCheck: true, overlap: {minDigits: 6},
           maxIamDigits: 5, circuits: {cics: 1-2, mediaGateway: m, endpoint: "e/{cic}@m"}}
        - {name: b, pointCode: 201, profile: hu-n3,
           circuits: {cics: 1-2, mediaGateway: h, endpoint: "e/{cic}"}}
      sip:
        listen: "udp:127.0.0.1:%2$d"
        peers: {name: core, address: "udp:127.0.0.1:%1$d", trusted: true, mode: sip-i, probe: 1s}
      routes: [{from: a, to: core}, {from: b, to: core}, {from: core, bar: 21}]
      """;

  @TempDir Path folder;

  static List<Path> examples() throws IOException {
    try (Stream<Path> files = Files.list(EXAMPLES)) {
      return files.filter(file -> file.toString().endsWith(".yaml")).sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("examples")
  void everyCallIsAnsweredAdoptedThriceAndCleared(Path example) throws Exception {
    assertWhole(Rehearsal.perform(ConfigLoader.load(example), () -> false, 0), 6);
  }

  @Test
  void fullRoundsWorkWithSeveralProfilesAndProtocols() throws Exception {
    assertWhole(Rehearsal.perform(mixed(2000, 2001), () -> false, 1), 6 + Scenery.CIRCUITS);
  }

  @Test
  void fullRoundsFindCircuitsWithOneProfile() throws Exception {
    Config config = ConfigLoader.load(EXAMPLES.resolve("mgcp.yaml"));

    assertWhole(Rehearsal.perform(config, () -> false, 2), 6 + 2 * Scenery.CIRCUITS);
  }

  @Test
  void noNeighbourFileOrLogHearsOfIt() throws Exception {
    Logger log = (Logger) LoggerFactory.getLogger("org.isupgw");
    Level level = log.getLevel();
    ListAppender<ILoggingEvent> lines = new ListAppender<>();
    lines.start();
    log.addAppender(lines);
    log.setLevel(Level.DEBUG);
    try (DatagramChannel neighbours = bound();
        DatagramChannel sipPort = bound()) {
      Config config = mixed(neighbours.socket().getLocalPort(), sipPort.socket().getLocalPort());
      Thread other = new Thread(() -> log.info("another thread"));
      AtomicInteger asked = new AtomicInteger();

      assertWhole(
          Rehearsal.perform(config, () -> asked.incrementAndGet() == 9 && runs(other), 0), 6);
      log.info("afterwards");

      assertThat(neighbours.receive(ByteBuffer.allocate(1))).isNull();
      assertThat(sipPort.receive(ByteBuffer.allocate(1))).isNull();
      assertThat(folder).isEmptyDirectory();
      assertThat(lines.list)
          .extracting(ILoggingEvent::getMessage)
          .containsExactly("another thread", "afterwards");
      assertThat(log.getLoggerContext().getTurboFilterList()).isEmpty();
    } finally {
      log.setLevel(level);
      log.detachAppender(lines);
    }
  }

  /** The numbers fall before the start, among the first calls, the sockets and a later round. */
  @ParameterizedTest
  @ValueSource(ints = {1, 300, 2500, 2900, 9000})
  void itStopsAtOnceWhenTold(int question) throws Exception {
    AtomicInteger asked = new AtomicInteger();

    Rehearsal.run(mixed(2000, 2001), () -> asked.incrementAndGet() >= question);

    assertThat(asked).hasValue(question);
  }

  @Test
  void aFailureIsNotThrown() throws Exception {
    AtomicInteger asked = new AtomicInteger();

    Rehearsal.run(mixed(2000, 2001), () -> 1 / (asked.incrementAndGet() - 50) > 1);

    assertThat(asked).hasValue(50);
  }

  private static void assertWhole(Rehearsal.Tally tally, int calls) {
    assertThat(tally)
        .isEqualTo(
            new Rehearsal.Tally(calls, calls, 3L * 2 * calls, 2 * calls, 2 * SocketDrill.MESSAGES));
  }

  private Config mixed(int neighbours, int sip) throws Exception {
    return ConfigLoader.load(MIXED.formatted(neighbours, sip), folder);
  }

  private static DatagramChannel bound() throws IOException {
    DatagramChannel socket =
        DatagramChannel.open().bind(new InetSocketAddress(NetUtil.LOCALHOST4, 0));
    socket.configureBlocking(false);
    return socket;
  }

  /** Always false, so that the rehearsal goes on. */
  private static boolean runs(Thread thread) {
    thread.start();
    try {
      thread.join();
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
    return false;
  }
}
