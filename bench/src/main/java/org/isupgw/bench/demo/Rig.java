package org.isupgw.bench.demo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.isupgw.lab.FreePorts.loopback;
import static org.isupgw.lab.scp.Script.freephone;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isupgw.config.ConfigException;
import org.isupgw.db.CallRecord;
import org.isupgw.isup.NatureOfAddress;
import org.isupgw.isup.PartyNumber;
import org.isupgw.lab.FreePorts;
import org.isupgw.lab.UnmetExpectation;
import org.isupgw.lab.exchange.TestExchange;
import org.isupgw.lab.media.TestMgcpGateway;
import org.isupgw.lab.media.TestSpan;
import org.isupgw.lab.phone.TestPhone;
import org.isupgw.lab.scp.LinkedScp;
import org.isupgw.sigtran.LinkSettings;
import org.isupgw.sigtran.Spc;

/**
 * The gateway or the pair among three test exchanges, four test phones and a test SCP, all on
 * loopback.
 */
final class Rig implements AutoCloseable {
  /** The circuits of the built-in gateway's E1; each CIC is its own timeslot. */
  static final List<Integer> CICS =
      IntStream.rangeClosed(1, 31).filter(n -> n != 16).boxed().toList();

  private static final int FRAMES_PER_PACKET = 40;
  private static final int RTP_PORTS = 200;

  final int sipPort;
  final TestExchange exchange;
  final TestExchange munich;
  final TestExchange budapest;
  final LinkedScp scp;
  final TestSpan span;
  final TestMgcpGateway mediaGateway;
  final TestPhone phone;
  final TestPhone core;
  final TestPhone backup;
  final TestPhone standby;
  final DemoGateway gateway;

  private final Deque<AutoCloseable> opened;
  private final Map<String, Integer> ports = new HashMap<>();

  private Rig(DemoGateway.Starter starter, IntUnaryOperator portFor, Deque<AutoCloseable> opened)
      throws IOException, ConfigException {
    this.opened = opened;
    Path folder = Files.createTempDirectory("isupgw-demo").toAbsolutePath().normalize();
    opened.push(() -> delete(folder));
    sipPort = port("sip", portFor.applyAsInt(5060));
    exchange = exchange("exchange", 200);
    munich = exchange("munich", 201);
    budapest = exchange("budapest", 202);
    scp = LinkedScp.open(new Spc(300), new Spc(100), link("scp"));
    opened.push(scp);
    scp.scp()
        .runs(freephone(national(DemoCall.BUSY_SUBSCRIBER), national(DemoCall.PHONE_SUBSCRIBER)));
    span = new TestSpan(CICS, FRAMES_PER_PACKET);
    opened.push(span);
    port("span", span.address().getPort());
    mediaGateway = new TestMgcpGateway();
    opened.push(mediaGateway);
    port("mg1", mediaGateway.address().getPort());
    phone = phone("phone");
    core = phone("core");
    backup = phone("backup");
    standby = phone("standby");
    port("callAgent", FreePorts.next());
    port("lastRtp", port("firstRtp", FreePorts.range(RTP_PORTS)) + RTP_PORTS - 1);
    gateway = starter.start(new Blueprint(folder, configuration(), portFor));
    opened.push(gateway);
  }

  /** Returns when calls can be carried. */
  static Rig start(DemoGateway.Starter starter) throws IOException, ConfigException {
    try {
      return start(starter, FreePorts::prefer);
    } catch (InterruptedIOException stopped) {
      throw stopped;
    } catch (IOException e) {
      // Another program, such as a second demo, may have taken a port since it was found free.
      return start(starter, usual -> FreePorts.next());
    }
  }

  private static Rig start(DemoGateway.Starter starter, IntUnaryOperator portFor)
      throws IOException, ConfigException {
    Deque<AutoCloseable> opened = new ArrayDeque<>();
    try {
      return new Rig(starter, portFor, opened);
    } catch (IOException | ConfigException | RuntimeException | UnmetExpectation e) {
      closeAll(opened);
      throw e;
    }
  }

  /** The stored records of the calls set up since then. */
  List<CallRecord> recordsSince(Instant time) {
    try {
      return gateway.recordsSince(time.minusMillis(1));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() throws IOException {
    closeAll(opened);
  }

  private TestExchange exchange(String name, int pointCode) throws IOException {
    TestExchange far = TestExchange.open(new Spc(pointCode), new Spc(100), link(name));
    opened.push(far);
    return far;
  }

  private LinkSettings link(String name) {
    return LinkSettings.listen("gateway", loopback(port(name, FreePorts.next())))
        .transport(LinkSettings.Transport.TCP)
        .routingContext(1)
        .build();
  }

  private static PartyNumber national(String digits) {
    return PartyNumber.of(NatureOfAddress.NATIONAL, digits);
  }

  private TestPhone phone(String name) throws IOException {
    TestPhone peer = TestPhone.open(TestPhone.Transport.UDP, loopback(0), loopback(sipPort));
    opened.push(peer);
    port(name, peer.address().getPort());
    return peer;
  }

  /** Notes the port that stands for {@code <name>} in the configuration. */
  private int port(String name, int port) {
    ports.put(name, port);
    return port;
  }

  private String configuration() throws IOException {
    try (InputStream template = Rig.class.getResourceAsStream("demo.yaml")) {
      String text = new String(Objects.requireNonNull(template).readAllBytes(), UTF_8);
      for (Map.Entry<String, Integer> port : ports.entrySet()) {
        text = text.replace("<" + port.getKey() + ">", port.getValue().toString());
      }
      return text;
    }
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
