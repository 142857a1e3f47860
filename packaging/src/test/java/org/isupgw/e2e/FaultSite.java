package org.isupgw.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.isupgw.lab.FreePorts.loopback;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.awaitility.core.ThrowingRunnable;
import org.isupgw.lab.FreePorts;
import org.isupgw.lab.load.Load;
import org.isupgw.lab.load.LoadGenerator;
import org.isupgw.lab.load.LoadResult;
import org.isupgw.lab.load.Run;
import org.isupgw.sigtran.LinkSettings;
import org.isupgw.sigtran.Spc;

/**
 * {@code bin/isupgw run} with assertions on, two associations and billing files, amid the load
 * generator. Each neighbour is reached through something that a test can break.
 */
final class FaultSite implements AutoCloseable {
  static final int RATE = Integer.getInteger("soak.rate", 50);

  /** Longer than SIP's transactions and a repeated release take together. */
  static final Duration PATIENCE = seconds("soak.patience", 120);

  /** Enough for calls that wait 32 s for a deaf peer. */
  private static final int CIRCUITS = Math.min(4000, 100 + 32 * RATE);

  private static final List<String> ALARMING = List.of("AssertionError", "\tat ", "not stored");

  private static final String CONFIGURATION =
      """
      node: {pointCode: 100, countryCode: 49}
      console: {listen: "127.0.0.1:%d"}
      signalling:
        - {name: a, transport: tcp, connect: "%s"}
        - {name: b, transport: tcp, connect: "%s"}
      mediaGateways: {name: mg, protocol: mgcp, address: "%s", listen: "%s", keepCalls: %s}
      trunkGroups:
        name: exchange
        pointCode: 200
        circuits: {cics: 1-%d, endpoint: "ds/e1-{span}/{timeslot}@mg"}
      sip:
        listen: "%s"
        peers: {name: core, address: "%s", trusted: true}
      routes:
        - {from: exchange, to: core}
        - {from: core, to: exchange}
      tracing: {memory: 4MB}
      records:
        files: {folder: billing, format: jsonl, period: 2s}
      """;

  final Api api = new Api(FreePorts.next(), Program.PASSWORD);
  final Witness witness = new Witness();
  final TcpRelay linkA = new TcpRelay();
  final TcpRelay linkB = new TcpRelay();
  final SipRelay peer;
  final LoadGenerator generator;
  Program gateway;

  private final Path folder;
  private final List<Run> runs = new ArrayList<>();

  /**
   * What a test has other than usual.
   *
   * @param mediaGateway null for that of the generator
   * @param database the value of {@code records.database}, or null for H2
   */
  record Setup(boolean tcp, InetSocketAddress mediaGateway, String database) {
    static final Setup USUAL = new Setup(false, null, null);
  }

  FaultSite(Path folder, Setup setup) throws IOException {
    this.folder = folder;
    InetSocketAddress sip = loopback(FreePorts.next());
    InetSocketAddress mgcp = loopback(FreePorts.next());
    peer = new SipRelay(sip, setup.tcp());
    String transport = setup.tcp() ? "tcp:" : "udp:";
    Files.createDirectories(folder.resolve("billing"));
    Files.writeString(
        folder.resolve("isupgw.yaml"),
        CONFIGURATION.formatted(
                api.port(),
                text(linkA.near),
                text(linkB.near),
                text(setup.mediaGateway() == null ? mgcp : setup.mediaGateway()),
                text(loopback(FreePorts.next())),
                // A test that brings its own media gateway waits for the end of a silence.
                setup.mediaGateway() == null ? "5m" : "10s",
                CIRCUITS,
                transport + text(sip),
                transport + text(peer.outer))
            + (setup.database() == null ? "" : "  database: " + setup.database() + "\n"));
    var exchange =
        new org.isupgw.lab.load.Site.Exchange(
            new Spc(200),
            List.of(new Spc(100)),
            List.of(link("a", linkA), link("b", linkB)),
            IntStream.rangeClosed(1, CIRCUITS).boxed().toList());
    generator =
        LoadGenerator.open(
            new org.isupgw.lab.load.Site(
                peer.generator, peer.inner, List.of(exchange), List.of(mgcp)),
            witness::saw);
  }

  static String text(InetSocketAddress address) {
    return "127.0.0.1:" + address.getPort();
  }

  /** A length that a property may give in seconds. */
  static Duration seconds(String property, int usual) {
    return Duration.ofSeconds(Integer.getInteger(property, usual));
  }

  static void eventually(ThrowingRunnable assertion) {
    await().atMost(PATIENCE).pollInterval(Duration.ofMillis(500)).untilAsserted(assertion);
  }

  void launch() throws IOException {
    gateway = Program.isupgwWith("-ea -Xmx256m", folder, "run", "isupgw.yaml");
  }

  /** Starts the gateway, and returns when it carries calls. */
  void start() throws Exception {
    launch();
    awaitHealth();
    awaitIdle();
    // A cold JVM is late enough to count as overloaded.
    offer(Load.of(2, 4)).await();
    eventually(() -> assertThat(alarms()).isEmpty());
  }

  void awaitHealth() {
    gateway.runsUntil("it is in service", () -> api.health() == 200);
  }

  Run offer(Load load) {
    Run run = generator.start(load);
    runs.add(run);
    return run;
  }

  /** Short calls from both sides, until they are stopped. */
  static Load traffic() {
    return Load.of(RATE, Long.MAX_VALUE).holding(Duration.ofMillis(500));
  }

  /** Calls from both sides that are up when this returns. They wait long for their release. */
  Run standingCalls(int count) throws InterruptedException {
    Run run = offer(Load.of(RATE, count).standing().waiting(PATIENCE));
    LoadResult result = run.awaitSetUp();
    assertThat(result.answered()).as("%s", result).isEqualTo(count);
    return run;
  }

  /** Returns once the load has completed further calls. */
  void carries(Run load) {
    long before = load.result().completed();
    eventually(() -> assertThat(load.result().completed()).isGreaterThan(before + RATE));
  }

  JsonNode json(String path) throws Exception {
    return api.json(path);
  }

  /** The keys of the alarms that stand, but for that which a busy test machine can raise. */
  List<String> alarms() throws Exception {
    List<String> keys = new ArrayList<>(json("alarms").path("active").findValuesAsText("key"));
    keys.remove("overload");
    return keys;
  }

  void awaitAlarms(String... keys) {
    eventually(() -> assertThat(alarms()).contains(keys));
  }

  /** Both ends have every circuit idle, and no call or media connection is left. */
  void awaitIdle() {
    awaitOnly(0);
  }

  /** Both ends have just so many calls, each with its circuit and its media connection. */
  void awaitOnly(int calls) {
    eventually(
        () -> {
          JsonNode status = json("status");
          assertThat(status.at("/trunkGroups/0/idle").asInt())
              .as("%s", status)
              .isEqualTo(CIRCUITS - calls);
          assertThat(status.path("callsInProgress").asInt()).as("%s", status).isEqualTo(calls);
          assertThat(generator.held().circuits())
              .as("circuits busy at the exchange")
              .isEqualTo(calls);
          assertThat(generator.held().connections()).as("media connections").isEqualTo(calls);
        });
  }

  /** Ends all load, and checks that nothing is left, no alarm stands and the records are right. */
  void settle() throws Exception {
    runs.forEach(Run::stop);
    for (Run run : runs) {
      run.await();
    }
    eventually(() -> assertThat(generator.held().dialogs()).as("dialogs at the peer").isZero());
    awaitIdle();
    eventually(() -> assertThat(alarms()).isEmpty());
    var export = api.get("/api/v1/cdrs?format=jsonl");
    assertThat(export.statusCode()).isEqualTo(200);
    gateway.terminate();
    gateway.endsWith(0);
    checkLog();
    witness.check(export.body().lines(), folder.resolve("billing"));
  }

  /** No assertion has failed in the gateway, and nothing has been thrown that it did not expect. */
  void checkLog() {
    assertThat(gateway.output()).doesNotContain(ALARMING.toArray(String[]::new));
  }

  static boolean isAlarming(String line) {
    return ALARMING.stream().anyMatch(line::contains);
  }

  @Override
  public void close() throws IOException {
    if (gateway != null) {
      gateway.close();
    }
    generator.close();
    peer.close();
    linkA.close();
    linkB.close();
  }

  private static LinkSettings link(String name, TcpRelay relay) {
    return LinkSettings.listen(name, relay.far).transport(LinkSettings.Transport.TCP).build();
  }
}
