package org.isupgw.gateway.demo;

import static org.isupgw.lab.FreePorts.loopback;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isupgw.config.ConfigException;
import org.isupgw.config.ConfigLoader;
import org.isupgw.db.CallRecord;
import org.isupgw.db.StoredRecord;
import org.isupgw.gateway.Gateway;
import org.isupgw.gateway.http.AdminPassword;
import org.isupgw.lab.Await;
import org.isupgw.lab.FreePorts;
import org.isupgw.lab.UnmetExpectation;
import org.isupgw.lab.exchange.TestExchange;
import org.isupgw.lab.media.TestSpan;
import org.isupgw.lab.phone.TestPhone;
import org.isupgw.sigtran.LinkSettings;
import org.isupgw.sigtran.Spc;

/** The gateway between a test exchange with one E1 and a test phone, all on loopback. */
final class Rig implements AutoCloseable {
  /** The circuits of the E1; each CIC is its own timeslot. */
  static final List<Integer> CICS =
      IntStream.rangeClosed(1, 31).filter(n -> n != 16).boxed().toList();

  private static final int FRAMES_PER_PACKET = 40;
  private static final int RTP_PORTS = 200;
  private static final String CONFIGURATION =
      """
      node: {pointCode: 100, networkIndicator: national, countryCode: 49}
      dataDir: data
      signalling:
        - {name: sg1, protocol: m3ua, transport: tcp, connect: "127.0.0.1:%s", routingContext: 1}
      mediaGateways:
        - name: builtin
          protocol: builtin
          rtp: {address: 127.0.0.1, ports: %s-%s}
          spans:
            - span: 0
              listen: 127.0.0.1:0
              address: 127.0.0.1:%s
              timeslots: 1-15,17-31
              framesPerPacket: %s
      trunkGroups:
        - name: exchange
          pointCode: 200
          profile: etsi-v2
          circuits:
            - {cics: "1-15,17-31", mediaGateway: builtin}
      sip:
        listen: ["udp:127.0.0.1:%s"]
        peers:
          - {name: phone, address: "udp:127.0.0.1:%s", trusted: true}
      routes:
        - {from: exchange, to: phone}
        - {from: phone, to: exchange}
      console:
        listen: 127.0.0.1:%s
      """;

  final int sipPort;
  final TestExchange exchange;
  final TestSpan span;
  final TestPhone phone;
  final Gateway gateway;

  private final Deque<AutoCloseable> opened;

  private Rig(AdminPassword password, IntUnaryOperator portFor, Deque<AutoCloseable> opened)
      throws IOException, ConfigException {
    this.opened = opened;
    sipPort = portFor.applyAsInt(5060);
    Path folder = Files.createTempDirectory("isupgw-demo");
    opened.push(() -> delete(folder));
    int m3uaPort = FreePorts.next();
    LinkSettings link =
        LinkSettings.listen("gateway", loopback(m3uaPort))
            .transport(LinkSettings.Transport.TCP)
            .routingContext(1)
            .build();
    exchange = TestExchange.open(new Spc(200), new Spc(100), link);
    opened.push(exchange);
    span = new TestSpan(CICS, FRAMES_PER_PACKET);
    opened.push(span);
    phone = TestPhone.open(TestPhone.Transport.UDP, loopback(0), loopback(sipPort));
    opened.push(phone);
    gateway =
        Gateway.start(
            ConfigLoader.load(configuration(m3uaPort, portFor.applyAsInt(8080)), folder), password);
    opened.push(gateway);
  }

  /** Returns when calls can be carried. */
  static Rig start(AdminPassword password) throws IOException, ConfigException {
    try {
      return start(password, FreePorts::prefer);
    } catch (IOException e) {
      // Another program, such as a second demo, may have taken a port since it was found free.
      return start(password, usual -> FreePorts.next());
    }
  }

  private static Rig start(AdminPassword password, IntUnaryOperator portFor)
      throws IOException, ConfigException {
    Deque<AutoCloseable> opened = new ArrayDeque<>();
    try {
      Rig rig = new Rig(password, portFor, opened);
      Await.until(
          () -> rig.gateway.problems().isEmpty(),
          () -> "the gateway did not come into service: " + rig.gateway.problems());
      return rig;
    } catch (IOException | ConfigException | RuntimeException | UnmetExpectation e) {
      closeAll(opened);
      throw e;
    }
  }

  /** The stored records of the calls set up since then. */
  List<CallRecord> recordsSince(Instant time) {
    try {
      return gateway.records().query(time.minusMillis(1), null).map(StoredRecord::call).toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() throws IOException {
    closeAll(opened);
  }

  private String configuration(int m3uaPort, int httpPort) {
    int rtp = FreePorts.range(RTP_PORTS);
    return CONFIGURATION.formatted(
        m3uaPort,
        rtp,
        rtp + RTP_PORTS - 1,
        span.address().getPort(),
        FRAMES_PER_PACKET,
        sipPort,
        phone.address().getPort(),
        httpPort);
  }

  private static void closeAll(Deque<AutoCloseable> opened) throws IOException {
    if (!opened.isEmpty()) {
      try {
        opened.pop().close();
      } catch (Exception e) {
        throw new IOException("could not clean up: " + e.getMessage(), e);
      } finally {
        closeAll(opened);
      }
    }
  }

  private static void delete(Path folder) throws IOException {
    try (Stream<Path> paths = Files.walk(folder)) {
      for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(path);
      }
    }
  }
}
