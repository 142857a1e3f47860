package org.isupgw.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.lab.FreePorts.loopback;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.iam;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.isupgw.config.ConfigException;
import org.isupgw.config.ConfigLoader;
import org.isupgw.console.access.AdminPassword;
import org.isupgw.console.reload.Report;
import org.isupgw.isup.IsupMessage;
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

/** A gateway on real sockets with one exchange. The test gives {@code sip} and further keys. */
final class ReloadedSite implements AutoCloseable {
  static final String PASSWORD = "sesame";
  static final String NUMBER = "+4930123456";
  static final Media AUDIO = Media.audio("127.0.0.1", 9, List.of(Codec.PCMA));

  /** An answered call. */
  record Call(PhoneCall phone, ExchangeCall exchange) {
    void phoneHangsUp() {
      phone.hangsUp();
      exchange.expectsRelease(NORMAL_CLEARING);
    }

    void exchangeHangsUp() {
      exchange.releases(NORMAL_CLEARING);
      phone.expectsBye();
    }
  }

  private final int link = FreePorts.next();
  private final int mgcp = FreePorts.next();
  private final Path file;
  private final TestMgcpGateway media = new TestMgcpGateway();
  final TestExchange exchange = exchangeAt(link);
  Gateway gateway;

  /** Calls from the exchange take the circuits from the far end of the range. */
  private int cic = 16;

  ReloadedSite(Path folder) throws IOException {
    file = folder.resolve("isupgw.yaml");
  }

  /** One that waits for the gateway's link on that port. */
  static TestExchange exchangeAt(int link) throws IOException {
    return TestExchange.open(
        new Spc(200),
        new Spc(100),
        LinkSettings.listen("gateway", loopback(link))
            .transport(LinkSettings.Transport.TCP)
            .build());
  }

  /** Without the HTTP server. */
  void start(String keys) throws IOException, ConfigException {
    write(keys);
    gateway = Gateway.carryCalls(ConfigLoader.load(file), AdminPassword.of(PASSWORD));
    Await.until(() -> gateway.problems().isEmpty(), () -> gateway.problems().toString());
  }

  void reload(String keys) throws IOException {
    Report report = tryReload(keys);
    assertThat(report.errors()).isEmpty();
    assertThat(report.restartNeeded()).isEmpty();
    assertThat(report.applied()).isTrue();
  }

  Report tryReload(String keys) throws IOException {
    write(keys);
    return gateway.reloader().reload();
  }

  /** The keys take the place of the site's own node, signalling, trunk groups and routes. */
  void write(String keys) throws IOException {
    String yaml =
        """
        node: {pointCode: 100, countryCode: 49}
        signalling: {name: sg1, transport: tcp, connect: "127.0.0.1:%d"}
        mediaGateways: {name: mg1, protocol: mgcp, address: "127.0.0.1:%d", listen: "127.0.0.1:%d"}
        trunkGroups:
          name: exchange
          pointCode: 200
          hunting: ascending
          circuits: {cics: 1-15, endpoint: "ds/{span}/{timeslot}@mg"}
        routes: [{from: exchange, to: core}, {from: core, to: exchange}]
        """
            .formatted(link, media.address().getPort(), mgcp);
    String console = keys.contains("console:") ? "" : "console: {listen: '127.0.0.1:0'}\n";
    for (String key : List.of("node", "signalling", "trunkGroups", "routes")) {
      if (keys.lines().anyMatch(line -> line.startsWith(key + ":"))) {
        yaml = yaml.replaceFirst("(?m)^" + key + ":.*\n( .*\n)*", "");
      }
    }
    Files.writeString(file, yaml + console + keys);
  }

  Call callFrom(TestPhone phone) {
    return callFrom(phone, NUMBER);
  }

  Call callFrom(TestPhone phone, String number) {
    return callFrom(phone, number, exchange);
  }

  Call callFrom(TestPhone phone, String number, TestExchange far) {
    PhoneCall caller = phone.invites(number, AUDIO);
    ExchangeCall callee = far.expectsCall().sends(acm()).sends(IsupMessage.of(ANM));
    caller.expectsFinal(200);
    return new Call(caller.acks(), callee);
  }

  Call callTo(TestPhone phone) {
    return callTo(phone, exchange);
  }

  Call callTo(TestPhone phone, TestExchange far) {
    ExchangeCall caller = far.calls(--cic, iam("40555100", "30123456"));
    PhoneCall callee = phone.expectsCall().replies(180);
    caller.expects(ACM);
    callee.answers(AUDIO);
    caller.expects(ANM);
    return new Call(callee, caller);
  }

  @Override
  public void close() throws IOException {
    try (media;
        exchange) {
      if (gateway != null) {
        gateway.close();
      }
    }
  }
}
