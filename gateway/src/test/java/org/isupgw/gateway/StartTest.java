package org.isupgw.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.isupgw.lab.FreePorts.loopback;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.isupgw.config.Config;
import org.isupgw.config.ConfigException;
import org.isupgw.config.ConfigLoader;
import org.isupgw.console.access.AdminPassword;
import org.isupgw.console.node.Ending;
import org.isupgw.lab.FreePorts;
import org.isupgw.lab.Inbox;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The order of a start. */
@Tag("slow")
class StartTest {
  private static final InetAddress HOST = InetAddress.getLoopbackAddress();
  private static final AdminPassword PASSWORD = AdminPassword.of("sesame");

  @TempDir Path folder;
  private final int link = FreePorts.next();
  private final int sip = FreePorts.next();
  private final int mgcp = FreePorts.next();
  private final int console = FreePorts.next();
  @AutoClose private final DatagramSocket mediaGateway = new DatagramSocket(loopback(0));

  StartTest() throws IOException {}

  @Test
  void theLinkComesBeforeTheHttpServerWhoseClientsWait() throws Exception {
    try (ServerSocket exchange = new ServerSocket(link, 1, HOST);
        Gateway gateway = Gateway.carryCalls(config("connect"), PASSWORD);
        Socket client = new Socket(HOST, console)) {
      client
          .getOutputStream()
          .write("GET /health HTTP/1.0\r\n\r\n".getBytes(StandardCharsets.UTF_8));
      exchange.setSoTimeout((int) Inbox.PATIENCE.toMillis());
      try (Socket association = exchange.accept()) {
        assertThat(association.getInputStream().readNBytes(4))
            .as("ASP Up")
            .containsExactly(1, 0, 3, 1);
      }
      assertThat(client.getInputStream().available()).isZero();

      gateway.serveHttp(Ending.ofEmbedded());
      assertThat(client.getInputStream().readNBytes(12)).asString().endsWith(" 503");
    }
  }

  /** With every port taken, the error shows which is tried first. */
  @Test
  @SuppressWarnings("try") // The sockets only hold their ports.
  void aTakenConsolePortEndsTheStartBeforeAnyNeighbourIsReached() throws Exception {
    Config config = config("listen");
    try (ServerSocket consolePort = new ServerSocket(console, 1, HOST);
        ServerSocket linkPort = new ServerSocket(link, 1, HOST);
        DatagramSocket sipPort = new DatagramSocket(loopback(sip));
        DatagramSocket mgcpPort = new DatagramSocket(loopback(mgcp))) {
      assertThatThrownBy(() -> Gateway.carryCalls(config, PASSWORD))
          .hasMessageStartingWith("Cannot listen for HTTP on 127.0.0.1 port " + console);
    }
    Gateway.carryCalls(config, PASSWORD).close();
  }

  @Test
  void damagedUsersEndTheStartBeforeCallsAreCarriedAndLeaveThePortFree() throws Exception {
    Config config = config("listen");
    Path users = Files.createDirectories(config.dataDir()).resolve("users.json");
    Files.writeString(users, "{");
    assertThatThrownBy(() -> Gateway.carryCalls(config, PASSWORD))
        .hasMessageContaining("it is damaged");

    Files.delete(users);
    Gateway.carryCalls(config, PASSWORD).close();
  }

  private Config config(String role) throws IOException, ConfigException {
    String yaml =
        """
        node: {pointCode: 100, countryCode: 49}
        signalling: {name: sg1, transport: tcp, %s: "127.0.0.1:%d"}
        sip: {listen: "udp:127.0.0.1:%d"}
        mediaGateways: {name: mg1, protocol: mgcp, address: "127.0.0.1:%d", listen: "127.0.0.1:%d"}
        trunkGroups: {name: exchange, pointCode: 200, circuits: {cics: 1, endpoint: "ds/{span}/{timeslot}@mg"}}
        console: {listen: "127.0.0.1:%d"}
        """
            .formatted(role, link, sip, mediaGateway.getLocalPort(), mgcp, console);
    return ConfigLoader.load(Files.writeString(folder.resolve("isupgw.yaml"), yaml));
  }
}
