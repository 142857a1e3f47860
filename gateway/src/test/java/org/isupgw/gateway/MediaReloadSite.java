package org.isupgw.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.lab.FreePorts.loopback;
import static org.isupgw.lab.exchange.Messages.iam;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.SocketException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.isupgw.config.ConfigException;
import org.isupgw.config.ConfigLoader;
import org.isupgw.console.access.AdminPassword;
import org.isupgw.console.http.CircuitView;
import org.isupgw.console.monitor.Status.MediaGatewayView;
import org.isupgw.console.reload.Report;
import org.isupgw.lab.Await;
import org.isupgw.lab.FreePorts;
import org.isupgw.lab.exchange.ExchangeCall;
import org.isupgw.lab.exchange.TestExchange;
import org.isupgw.lab.phone.PhoneCall;
import org.isupgw.lab.phone.TestPhone;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Media;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.io.TempDir;

/** A running gateway whose media gateways and circuits a test changes under its calls. */
abstract class MediaReloadSite {
  /** An answered call from the exchange. */
  record Call(ExchangeCall isup, PhoneCall sip) {
    /** It fails for a call that has been lost. */
    void hangsUp() {
      sip.hangsUp();
      isup.expectsRelease(NORMAL_CLEARING);
    }

    Media offer() {
      return sip.invite().audio();
    }
  }

  @TempDir Path folder;
  private final int link = FreePorts.next();
  private final int sip = FreePorts.next();
  private final int console = FreePorts.next();

  @AutoClose
  final TestPhone phone =
      TestPhone.open(TestPhone.Transport.UDP, loopback(FreePorts.next()), loopback(sip));

  @AutoClose final TestExchange exchange = ReloadedSite.exchangeAt(link);

  @AutoClose Gateway gateway;

  /** Further keys of the trunk group. */
  String trunkKeys = "";

  MediaReloadSite() throws IOException {}

  static String at(InetSocketAddress address) {
    return "'" + address.getHostString() + ":" + address.getPort() + "'";
  }

  static void awaitFree(InetSocketAddress address) {
    Await.until(() -> isFree(address), () -> address + " is still bound");
  }

  static boolean isFree(InetSocketAddress address) {
    try {
      new DatagramSocket(address).close();
      return true;
    } catch (SocketException e) {
      return false;
    }
  }

  void start(String gateways, String circuits) throws IOException, ConfigException {
    gateway =
        Gateway.carryCalls(
            ConfigLoader.load(write(gateways, circuits)), AdminPassword.of("sesame"));
  }

  void reload(String gateways, String circuits) throws IOException {
    Report report = tryReload(gateways, circuits);
    assertThat(report.errors()).isEmpty();
    assertThat(report.restartNeeded()).isEmpty();
    assertThat(report.applied()).isTrue();
  }

  Report tryReload(String gateways, String circuits) throws IOException {
    write(gateways, circuits);
    return gateway.reloader().reload();
  }

  Call call(int cic) {
    return call(cic, 9);
  }

  Call call(int cic, int rtpPort) {
    ExchangeCall isup = seize(cic);
    PhoneCall callee = phone.expectsCall().replies(180);
    isup.expects(ACM);
    callee.answers(Media.audio("127.0.0.1", rtpPort, List.of(Codec.PCMA)));
    isup.expects(ANM);
    return new Call(isup, callee);
  }

  ExchangeCall seize(int cic) {
    Await.until(
        () ->
            gateway.circuits().stream()
                .anyMatch(c -> c.cic() == cic && c.state() == CircuitView.State.IDLE),
        () -> "CIC " + cic + " is not idle: " + gateway.circuits());
    return exchange.calls(cic, iam("40555100", "30123456"));
  }

  List<String> mediaGateways() {
    return gateway.status().mediaGateways().stream().map(MediaGatewayView::name).toList();
  }

  private Path write(String gateways, String circuits) throws IOException {
    String yaml =
        """
        node: {pointCode: 100, countryCode: 49}
        signalling: [{name: sg1, transport: tcp, connect: "127.0.0.1:%d"}]
        mediaGateways: [%s]
        trunkGroups: {name: exchange, pointCode: 200, circuits: [%s], %s}
        sip: {listen: "udp:127.0.0.1:%d", peers: {name: core, address: "udp:127.0.0.1:%d"}}
        routes: {from: exchange, to: core}
        console: {listen: "127.0.0.1:%d"}
        """
            .formatted(
                link, gateways, circuits, trunkKeys, sip, phone.address().getPort(), console);
    return Files.writeString(folder.resolve("isupgw.yaml"), yaml);
  }
}
