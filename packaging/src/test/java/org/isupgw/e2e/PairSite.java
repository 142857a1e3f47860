package org.isupgw.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.e2e.FaultSite.eventually;
import static org.isupgw.lab.FreePorts.loopback;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.isupgw.db.Postgres;
import org.isupgw.db.PostgresLogin;
import org.isupgw.e2e.Lan.Host;
import org.isupgw.lab.load.LoadGenerator;
import org.isupgw.lab.load.Site;
import org.isupgw.sigtran.LinkSettings;
import org.isupgw.sigtran.Spc;

/**
 * The deployment of config/examples/pair on a {@link Lan}, with PostgreSQL, keepalived, osmo-stp
 * and SIPp. The load generator is the exchange and the media gateway. The examples get more
 * circuits, the test's folders and login, and links through {@link StpBridge}. The programs end
 * with the JVM's namespace.
 */
final class PairSite implements AutoCloseable {
  static final int STP_PORT = 2905;

  private static final Path EXAMPLES = Program.ROOT.resolve("config/examples/pair");
  private static final int A_PORT = 2911;
  private static final int B_PORT = 2912;
  private static final int EXCHANGE_PORT = 2913;
  private static final InetSocketAddress MGCP = loopback(2427);

  final Lan lan;
  final Path billing;
  final Postgres postgres;
  final SippSide sipp;
  final LoadGenerator generator;
  final List<PairMember> members;

  private final int circuits;
  private final StpBridge stp;

  PairSite(Path folder, int circuits, Duration lease, String jvmOptions) throws Exception {
    this.circuits = circuits;
    lan = new Lan(folder);
    billing = Files.createDirectory(folder.resolve("billing"));
    install(
        "osmo-stp.cfg",
        folder.resolve("osmo-stp.cfg"),
        Map.of(
            "asp a 0", "asp a " + A_PORT,
            "asp b 0", "asp b " + B_PORT,
            "asp exchange 0", "asp exchange " + EXCHANGE_PORT,
            "-ip 192.0.2.11", "-ip 127.0.0.1",
            "-ip 192.0.2.12", "-ip 127.0.0.1",
            "-ip 192.0.2.30", "-ip 127.0.0.1",
            "-ip 192.0.2.60", "-ip 127.0.0.1"));
    stp = new StpBridge(folder, STP_PORT);
    postgres = Postgres.create(Lan.DATABASE);
    PostgresLogin login = postgres.newDatabase();
    Map<String, String> edits =
        Map.of(
            "pair:\n",
            "tracing: {memory: 4MB}\npair:\n  lease: " + lease.toMillis() + "ms\n",
            "    connect:",
            "    transport: tcp\n    connect:",
            "1-15,17-31",
            "1-" + circuits,
            "jdbc:postgresql://192.0.2.50:5432/isupgw",
            login.url(),
            "${DB_PASSWORD}",
            '"' + login.password() + '"',
            "folder: billing",
            "folder: " + billing,
            "period: 15m",
            "period: 2s\n    format: jsonl");
    members =
        List.of(
            new PairMember(folder, Host.A, edits, jvmOptions),
            new PairMember(folder, Host.B, edits, jvmOptions));
    stp.open(EXCHANGE_PORT);
    stp.listen(
        new InetSocketAddress(Lan.STP, STP_PORT),
        party -> party.getHostAddress().equals(Host.A.address) ? A_PORT : B_PORT);
    sipp = new SippSide(folder);
    generator = LoadGenerator.open(generatorSite(), sipp::saw);
    TcpRelay.inBackground(PairSite::relayMgcp);
  }

  static void install(String example, Path copy, Map<String, String> edits) throws IOException {
    Files.writeString(copy, Cluster.edited(Files.readString(EXAMPLES.resolve(example)), edits));
  }

  PairMember other(PairMember member) {
    return members.get(1 - members.indexOf(member));
  }

  /** Waits until one member is in service and the other is a ready standby. Gives the first. */
  PairMember awaitProtection() throws Exception {
    for (PairMember member : members) {
      member.gateway.runsUntil(
          member.host + " says that a standby is ready",
          () -> member.pair().has("role") && !member.pair().hasNonNull("unprotected"));
    }
    PairMember active = members.get(members.get(0).is("active") ? 0 : 1);
    awaitService(active);
    other(active).gateway.runsUntil("it stands by", () -> other(active).is("standby"));
    eventually(() -> assertThat(lan.hasServiceAddress(other(active).host)).isFalse());
    return active;
  }

  void awaitService(PairMember member) {
    member.gateway.runsUntil(
        member.host + " is in service", () -> member.is("active") && member.api.health() == 200);
  }

  /** Every party has just so many calls, each with its circuit and its media connection. */
  void awaitOnly(PairMember active, int calls) {
    eventually(
        () -> {
          JsonNode status = active.api.json("status");
          assertThat(status.path("callsInProgress").asInt()).as("%s", status).isEqualTo(calls);
          assertThat(status.at("/trunkGroups/0/idle").asInt())
              .as("%s", status)
              .isEqualTo(circuits - calls);
          assertThat(generator.held()).isEqualTo(new LoadGenerator.Held(calls, 0, calls));
          assertThat(sipp.open()).as("calls at SIPp").hasSize(calls);
        });
  }

  @Override
  public void close() throws Exception {
    generator.close();
    postgres.close();
    stp.close();
  }

  private Site generatorSite() {
    LinkSettings link =
        LinkSettings.connect("stp", loopback(EXCHANGE_PORT))
            .transport(LinkSettings.Transport.TCP)
            .routingContext(3)
            .build();
    List<Integer> cics = IntStream.rangeClosed(1, circuits).boxed().toList();
    Site.Exchange exchange =
        new Site.Exchange(new Spc(200), List.of(new Spc(101)), List.of(link), cics);
    return new Site(loopback(5070), loopback(5071), List.of(exchange), List.of(MGCP));
  }

  /** Gives the generator's media gateway, which is on loopback, its address on the bridge. */
  private static void relayMgcp() {
    InetSocketAddress agent = new InetSocketAddress(Lan.SERVICE, 2727);
    byte[] octets = new byte[8192];
    try (DatagramSocket socket = new DatagramSocket(new InetSocketAddress(Lan.MEDIA, 2427))) {
      socket.setReceiveBufferSize(4 << 20);
      while (true) {
        DatagramPacket packet = new DatagramPacket(octets, octets.length);
        socket.receive(packet);
        packet.setSocketAddress(packet.getAddress().isLoopbackAddress() ? agent : MGCP);
        socket.send(packet);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
