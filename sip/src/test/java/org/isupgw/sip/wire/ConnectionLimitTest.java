package org.isupgw.sip.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.isupgw.lab.Inbox.PATIENCE;
import static org.isupgw.sip.wire.Flow.Transport.TCP;

import io.netty.util.NetUtil;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Which connection gives way, on a wire that may have three each way. */
class ConnectionLimitTest {
  private static final InetAddress PEER = NetUtil.LOCALHOST4;
  private static final InetAddress OTHER =
      NetUtil.createInetAddressFromIpAddressString("127.0.0.2");
  private static final String MESSAGE = "OPTIONS sip:x SIP/2.0\r\nContent-Length: 0\r\n\r\n";

  private final List<AutoCloseable> open = new ArrayList<>();
  private TestWire wire;

  @BeforeEach
  void listen() throws IOException {
    wire = own(new TestWire(TCP, PEER, null, PATIENCE, 3));
  }

  @AfterEach
  void closeAll() throws Exception {
    for (AutoCloseable part : open) {
      part.close();
    }
  }

  @Test
  void theOneThatHasBeenSilentLongestGoes() throws IOException {
    List<Socket> all = connect(PEER, PEER, PEER);
    speaks(all.get(0));
    all.get(1).getOutputStream().write("\r\n\r\n".getBytes(UTF_8));
    assertThat(all.get(1).getInputStream().readNBytes(2)).hasSize(2);

    newOneReplaces(all, 2);
  }

  @Test
  void oneWithACallStays() throws IOException {
    List<Socket> all = connect(PEER, PEER, PEER);
    wire.calls.add(wire.to((InetSocketAddress) all.get(0).getLocalSocketAddress()));

    newOneReplaces(all, 1);
  }

  @Test
  void aLeakOfOneHostCostsAnotherNothing() throws IOException {
    newOneReplaces(connect(OTHER, PEER, PEER), 1);
  }

  @Test
  void aStrangerGoesFirst() throws IOException {
    newOneReplaces(connect(PEER, PEER, TestWire.STRANGER), 2);
  }

  @Test
  void aStrangerTakesNoPlaceFromAPeer() throws IOException {
    List<Socket> all = connect(PEER, PEER, PEER);

    assertThat(socket(TestWire.STRANGER).getInputStream().read()).isNegative();
    for (Socket kept : all) {
      speaks(kept);
    }
  }

  @Test
  void ourOwnIdlestGivesWayToo() throws IOException {
    List<Socket> made = new ArrayList<>();
    for (int i = 0; i < 4; i++) {
      ServerSocket far = own(new ServerSocket(0, 1, PEER));
      far.setSoTimeout((int) PATIENCE.toMillis());
      wire.sends(wire.to((InetSocketAddress) far.getLocalSocketAddress()), MESSAGE);
      Socket socket = own(far.accept());
      socket.setSoTimeout((int) PATIENCE.toMillis());
      assertThat(socket.getInputStream().readNBytes(MESSAGE.length()))
          .asString()
          .isEqualTo(MESSAGE);
      made.add(socket);
    }

    assertThat(made.remove(0).getInputStream().read()).isNegative();
    for (Socket kept : made) {
      speaks(kept);
    }
  }

  private void newOneReplaces(List<Socket> all, int loser) throws IOException {
    speaks(socket(PEER));
    assertThat(all.remove(loser).getInputStream().read()).isNegative();
    for (Socket kept : all) {
      speaks(kept);
    }
  }

  private List<Socket> connect(InetAddress... hosts) throws IOException {
    List<Socket> all = new ArrayList<>();
    for (InetAddress host : hosts) {
      all.add(socket(host));
      await().atMost(PATIENCE).until(() -> wire.connections() == all.size());
    }
    return all;
  }

  private Socket socket(InetAddress from) throws IOException {
    Socket socket = own(new Socket(PEER, wire.address.getPort(), from, 0));
    socket.setSoTimeout((int) PATIENCE.toMillis());
    return socket;
  }

  private void speaks(Socket socket) throws IOException {
    socket.getOutputStream().write(MESSAGE.getBytes(UTF_8));
    assertThat(wire.next().text()).isEqualTo(MESSAGE);
  }

  private <T extends AutoCloseable> T own(T part) {
    open.add(part);
    return part;
  }
}
