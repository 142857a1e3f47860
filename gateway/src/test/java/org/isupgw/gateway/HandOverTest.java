package org.isupgw.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.CauseValue.TEMPORARY_FAILURE;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.lab.FreePorts.loopback;
import static org.isupgw.lab.exchange.Messages.iam;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.isupgw.config.Config;
import org.isupgw.config.ConfigException;
import org.isupgw.config.ConfigLoader;
import org.isupgw.console.Stores;
import org.isupgw.console.access.AdminPassword;
import org.isupgw.db.RecordStore;
import org.isupgw.db.Survivor;
import org.isupgw.lab.Await;
import org.isupgw.lab.FreePorts;
import org.isupgw.lab.exchange.ExchangeCall;
import org.isupgw.lab.exchange.TestExchange;
import org.isupgw.lab.media.TestMgcpGateway;
import org.isupgw.lab.phone.PhoneCall;
import org.isupgw.lab.phone.TestPhone;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Media;
import org.isupgw.sigtran.LinkSettings;
import org.isupgw.sigtran.Spc;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The order in which a detach closes the sockets, and in which the next start opens them. */
@Tag("slow")
class HandOverTest {
  private static final AdminPassword PASSWORD = AdminPassword.of("sesame");
  private static final Media AUDIO = Media.audio("127.0.0.1", 9, List.of(Codec.PCMA));

  @TempDir Path folder;
  private final int link = FreePorts.next();
  private final int sip = FreePorts.next();
  private final int mgcp = FreePorts.next();
  private final int console = FreePorts.next();
  @AutoClose private final TestMgcpGateway media = new TestMgcpGateway();

  @AutoClose
  private final TestPhone phone =
      TestPhone.open(TestPhone.Transport.UDP, loopback(FreePorts.next()), loopback(sip));

  @AutoClose
  private final TestExchange exchange =
      TestExchange.open(
          new Spc(200),
          new Spc(100),
          LinkSettings.listen("gateway", loopback(link))
              .transport(LinkSettings.Transport.TCP)
              .build());

  @AutoClose private Gateway gateway;
  private ExchangeCall caller;
  private PhoneCall callee;

  HandOverTest() throws IOException {}

  @BeforeEach
  void aCallIsAnswered() throws Exception {
    start();
    caller = exchange.calls(1, iam("40555100", "30123456"));
    callee = phone.expectsCall().replies(180);
    caller.expects(ACM);
    callee.answers(AUDIO);
    caller.expects(ANM);
  }

  /** A service manager repeats such a start for hours, while the parties hang up unseen. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "{name: sg2, transport: tcp, listen: 'TAKEN'}",
        "{name: mg2, protocol: mgcp, address: '127.0.0.1:9', listen: 'TAKEN'}",
        "{name: mg2, protocol: h248, transport: tcp, address: '127.0.0.1:9', listen: 'TAKEN'}",
        "{name: mg2, rtp: {address: 127.0.0.1}, spans: {span: 0, listen: 'TAKEN', address: '127.0.0.1:9'}}"
      })
  @SuppressWarnings("try") // The sockets only hold their port.
  void aStartThatFindsAPortInUseIsNoSignOfLife(String entry) throws Exception {
    gateway.detach();
    List<Survivor> left = survivors();
    int taken = FreePorts.next();
    Config clashing = config(entry.replace("TAKEN", "127.0.0.1:" + taken));
    try (ServerSocket tcp = new ServerSocket(taken, 1, InetAddress.getLoopbackAddress());
        DatagramSocket udp = new DatagramSocket(loopback(taken))) {
      assertThatIOException()
          .isThrownBy(() -> Gateway.carryCalls(clashing, PASSWORD))
          .withMessageContaining("" + taken);
    }
    assertThat(survivors()).hasSize(1).isEqualTo(left);

    start();
    callee.hangsUp();
    caller.expectsRelease(NORMAL_CLEARING);
  }

  @Test
  void theLinksLastAsLongAsSipIsServed() {
    ExchangeCall ringing = exchange.calls(2, iam("40555101", "30123456"));
    phone.expectsCall().replies(180);
    ringing.expects(ACM);
    media.behave("DLCX", TestMgcpGateway.Behaviour.SILENT);
    int before = media.commands("DLCX").size();

    CompletableFuture<Void> detach = CompletableFuture.runAsync(gateway::detach);
    ringing.expectsRelease(TEMPORARY_FAILURE);
    Await.until(() -> media.commands("DLCX").size() == before + 2, () -> "no last removal");
    callee.hangsUp();
    caller.expectsRelease(NORMAL_CLEARING);
    detach.join();
  }

  private void start() throws IOException, ConfigException {
    gateway = Gateway.carryCalls(config(""), PASSWORD);
    Await.until(() -> gateway.problems().isEmpty(), () -> gateway.problems().toString());
  }

  private List<Survivor> survivors() throws IOException, ConfigException {
    try (RecordStore store = Stores.open(config(""))) {
      return List.copyOf(store.survivors().calls());
    }
  }

  /** With a further link or media gateway, if one is given. */
  private Config config(String entry) throws IOException, ConfigException {
    String yaml =
        """
        node: {pointCode: 100, countryCode: 49}
        signalling: [{name: sg1, transport: tcp, connect: "127.0.0.1:%d"}, %s]
        mediaGateways: [{name: mg1, protocol: mgcp, address: "127.0.0.1:%d", listen: "127.0.0.1:%d"}, %s]
        trunkGroups:
          name: exchange
          pointCode: 200
          circuits: [{cics: 1-2, mediaGateway: mg1, endpoint: "ds/{span}/{timeslot}@mg"}, %s]
        sip: {listen: "udp:127.0.0.1:%d", peers: {name: core, address: "udp:127.0.0.1:%d"}}
        routes: {from: exchange, to: core}
        console: {listen: "127.0.0.1:%d"}
        """
            .formatted(
                link,
                entry.contains("sg2") ? entry : "",
                media.address().getPort(),
                mgcp,
                entry.contains("mg2") ? entry : "",
                entry.contains("spans") ? "{cics: 3, mediaGateway: mg2}" : "",
                sip,
                phone.address().getPort(),
                console);
    return ConfigLoader.load(Files.writeString(folder.resolve("isupgw.yaml"), yaml));
  }
}
