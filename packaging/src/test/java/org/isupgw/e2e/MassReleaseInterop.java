package org.isupgw.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.e2e.FaultSite.text;
import static org.isupgw.lab.FreePorts.loopback;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.isupgw.lab.FreePorts;
import org.isupgw.lab.load.Load;
import org.isupgw.lab.load.LoadGenerator;
import org.isupgw.lab.load.LoadGenerator.Held;
import org.isupgw.lab.load.Site;
import org.isupgw.sigtran.LinkSettings;
import org.isupgw.sigtran.Spc;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/** SIGTERM with 4,000 calls, whose peer and media gateway have the system's default buffer. */
class MassReleaseInterop {
  private static final int CALLS = 4000;
  private static final int CIRCUITS = 4090;

  private static final String CONFIGURATION =
      """
      node: {pointCode: 100, countryCode: 49}
      console: {listen: "127.0.0.1:%d"}
      signalling: {name: a, transport: tcp, connect: "%s"}
      mediaGateways: {name: mg, protocol: mgcp, address: "%s", listen: "%s"}
      trunkGroups:
        name: exchange
        pointCode: 200
        circuits: {cics: 1-%d, endpoint: "ds/e1-{span}/{timeslot}@mg"}
      sip:
        listen: "udp:%s"
        peers: {name: core, address: "udp:%s", trusted: true}
      routes:
        - {from: exchange, to: core}
        - {from: core, to: exchange}
      shutdown: {wait: 0s}
      """;

  @TempDir(cleanup = CleanupMode.ON_SUCCESS)
  Path folder;

  private final Api api = new Api(FreePorts.next(), Program.PASSWORD);
  private final InetSocketAddress sip = loopback(FreePorts.next());
  private final InetSocketAddress m3ua = loopback(FreePorts.next());
  private final InetSocketAddress mgcp = loopback(FreePorts.next());
  private final InetSocketAddress callAgent = loopback(FreePorts.next());

  @Test
  void everyDialogGetsItsByeAndEveryConnectionIsDeleted() throws Exception {
    try (SipRelay peer = new SipRelay(sip, false);
        DatagramSocket mediaGateway = new DatagramSocket(loopback(FreePorts.next()));
        LoadGenerator generator = LoadGenerator.open(site(peer));
        Program gateway = launch(peer, mediaGateway)) {
      TcpRelay.inBackground(() -> relay(mediaGateway));
      gateway.runsUntil("it is in service", () -> api.health() == 200 && api.allIdle());
      // A busy machine sheds some calls, so the rest are offered again.
      for (int round = 0; round < 200 && generator.held().dialogs() < CALLS; round++) {
        Load rest = Load.of(round == 0 ? 200 : 50, CALLS - generator.held().dialogs());
        generator.start(rest.standing().waiting(FaultSite.PATIENCE)).awaitSetUp();
      }
      assertThat(generator.held()).isEqualTo(new Held(CALLS, CALLS, CALLS));

      gateway.terminate();
      String log = gateway.endsWith(0);

      assertThat(generator.held()).as("%s", log).isEqualTo(Held.NOTHING);
      assertThat(log).contains("releasing 4000 calls").doesNotContain("not confirmed", "\tat ");
    }
  }

  private Site site(SipRelay peer) {
    LinkSettings link =
        LinkSettings.listen("a", m3ua).transport(LinkSettings.Transport.TCP).build();
    List<Integer> cics = IntStream.rangeClosed(1, CIRCUITS).boxed().toList();
    var exchange = new Site.Exchange(new Spc(200), List.of(new Spc(100)), List.of(link), cics);
    return new Site(peer.generator, peer.inner, List.of(exchange), List.of(mgcp));
  }

  private Program launch(SipRelay peer, DatagramSocket mediaGateway) throws IOException {
    Files.writeString(
        folder.resolve("isupgw.yaml"),
        CONFIGURATION.formatted(
            api.port(),
            text(m3ua),
            text(loopback(mediaGateway.getLocalPort())),
            text(callAgent),
            CIRCUITS,
            text(sip),
            text(peer.outer)));
    return Program.isupgwWith("-ea -Xmx512m", folder, "run", "isupgw.yaml");
  }

  /** Puts a default buffer, read at some thousand datagrams a second, before the generator's. */
  private void relay(DatagramSocket socket) {
    byte[] octets = new byte[8192];
    while (!socket.isClosed()) {
      try {
        DatagramPacket packet = new DatagramPacket(octets, octets.length);
        socket.receive(packet);
        LockSupport.parkNanos(100_000);
        SocketAddress to = packet.getSocketAddress().equals(mgcp) ? callAgent : mgcp;
        socket.send(new DatagramPacket(octets, packet.getLength(), to));
      } catch (IOException lost) {
        // As a network would lose it.
      }
    }
  }
}
