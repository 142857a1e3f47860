package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.lab.exchange.Messages.iam;

import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.isupgw.config.ConfigException;
import org.isupgw.config.ConfigLoader;
import org.isupgw.lab.phone.SipMessage;
import org.isupgw.sip.trunk.Health;
import org.isupgw.sip.trunk.Locator;
import org.isupgw.sip.trunk.PeerAddress;
import org.isupgw.sip.trunk.Target;
import org.junit.jupiter.api.AfterEach;

/** Routes with several peers. The called number's first digit picks the route. */
abstract class FailoverFlow extends FlowTest {
  static final int CORE_THEN_BACKUP = 1;
  static final int CORE_ALONE = 2;
  static final int NEVER_REROUTED = 3;
  static final int TWO_ADDRESSES = 4;
  static final int BACKUP_THEN_CORE = 5;

  private static final String PEERS =
      """
      sip:
        listen: ["udp:127.0.0.1:5060", "tcp:127.0.0.1:5060"]
        peers:
          - {name: core, address: "udp:127.0.0.2:5080", trusted: true}
          - {name: backup, address: "tcp:127.0.0.3:5080"}
          - {name: named, address: "udp:carrier.test"}
      routes:
        - {from: exchange, prefix: ["+491", "112"], to: [core, backup]}
        - {from: exchange, prefix: "+492", to: core}
        - {from: exchange, prefix: "+493", to: [core, backup], rerouteOn: []}
        - {from: exchange, prefix: "+494", to: named}
        - {from: exchange, prefix: "+495", to: [backup, core]}
        - {from: core, to: exchange}
      """;

  final FakePhone first = network.phone("udp", "127.1.0.1", 5060);
  final FakePhone second = network.phone("udp", "127.1.0.2", 5060);

  @Override
  String config() {
    return CONFIG.substring(0, CONFIG.indexOf("sip:\n")) + PEERS;
  }

  @AfterEach
  void stopPeers() {
    core.sip().stop();
  }

  /** Begins the look-ups and probes. */
  void startPeers() {
    List<Target> found = List.of(target("127.1.0.1", 1), target("127.1.0.2", 2));
    Locator.Answer answer = new Locator.Answer(found, Duration.ofHours(1), Optional.empty());
    core.sip().start((name, to) -> clock.schedule(Duration.ZERO, () -> to.accept(answer)));
    advance(0);
  }

  /** Gives the peer core these further keys, by a reload. */
  void coreHas(String keys) {
    reload(config().replace("trusted: true", "trusted: true, " + keys));
  }

  void reload(String yaml) {
    try {
      reconfigure(ConfigLoader.load(yaml, Path.of(".")));
    } catch (ConfigException e) {
      throw new AssertionError(e);
    }
  }

  void call(int route) {
    exchange.sends(iam(route + "0123456", "40555100"));
  }

  /** The call in hand must have reached that phone, which ends it. */
  void isBusyAt(FakePhone callee) {
    callee.expects("INVITE");
    callee.refuses(486);
    exchange.expectsRelease(USER_BUSY);
  }

  /** A call to core and backup, of which core takes no notice. Returns its INVITE. */
  SipMessage loseACall() {
    call(CORE_THEN_BACKUP);
    SipMessage invite = phone.expects("INVITE");
    advance(4);
    assertThat(phone.drain()).containsOnly("INVITE");
    isBusyAt(backup);
    return invite;
  }

  Health healthOf(String peer) {
    return core.sip().peers().all().stream()
        .filter(each -> each.name().equals(peer))
        .flatMap(each -> each.targets().addresses().stream())
        .map(PeerAddress::health)
        .findFirst()
        .orElseThrow();
  }

  private static Target target(String host, int priority) {
    return new Target(host, new InetSocketAddress(host, 5060), priority, 0);
  }
}
