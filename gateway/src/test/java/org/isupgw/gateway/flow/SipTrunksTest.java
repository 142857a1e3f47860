package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.CauseValue.NETWORK_OUT_OF_ORDER;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.CauseValue.NO_CIRCUIT_AVAILABLE;
import static org.isupgw.isup.CauseValue.SWITCHING_EQUIPMENT_CONGESTION;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.MessageType.CON;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.lab.exchange.Messages.iam;

import io.netty.util.NetUtil;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import org.isupgw.lab.phone.SipMessage;
import org.isupgw.sip.trunk.Locator;
import org.isupgw.sip.trunk.Target;
import org.isupgw.sip.trunk.Targets;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Probes, names, proxies, ranges and limits. The called number's first digit picks the peer. */
class SipTrunksTest extends FlowTest {
  private static final String TRUNKS =
      """
      sip:
        listen: ["udp:127.0.0.1:5060", "tcp:127.0.0.1:5060", "udp:[::1]:5060"]
        advertise: gw.test
        peers:
          - {name: core, address: "udp:127.0.0.2:5080", limits: {calls: 1, rateIn: 2, rateOut: 2}}
          - {name: backup, address: "tcp:127.0.0.3:5080", advertise: off}
          - {name: probed, address: "udp:127.0.0.4:5080", probe: 10s}
          - {name: named, address: "tcp:carrier.test"}
          - {name: proxied, address: "udp:far.test", proxy: "udp:127.0.0.5:5070"}
          - {name: wide, from: [127.0.0.0/16]}
          - {name: narrow, from: [127.0.9.0/25], limits: {callsIn: 0}}
          - {name: six, address: "udp:[::1]:5080", advertise: off}
      routes:
        - {from: exchange, prefix: "+491", to: core}
        - {from: exchange, prefix: "+492", to: [probed, backup]}
        - {from: exchange, prefix: "+493", to: named}
        - {from: exchange, prefix: "+494", to: proxied}
        - {from: exchange, prefix: "+495", to: six}
        - {from: core, to: exchange}
      """;

  private final FakePhone probed = network.phone("udp", "127.0.0.4", 5080);
  private List<Target> dns = List.of();

  @Override
  String config() {
    return CONFIG.substring(0, CONFIG.indexOf("sip:\n")) + TRUNKS;
  }

  @AfterEach
  void stop() {
    core.sip().stop();
  }

  @Test
  void aPeerThatIsDownIsSkippedUntilItAnswers() {
    startTrunks();
    probed.expects("OPTIONS");
    advance(6);
    probed.drain();
    busy(2, backup);
    assertThat(record().toString()).contains("probed is down");

    advance(4);
    probed.sends(probed.response(probed.expects("OPTIONS"), 404));
    busy(2, probed);

    advance(10);
    probed.sends(probed.response(probed.expects("OPTIONS"), 503));
    busy(2, backup);
  }

  @Test
  void aNameIsFollowedAndItsLastAnswerKept() {
    FakePhone second = network.phone("tcp", "127.1.0.2", 5060);
    startTrunks();
    exchange.sends(iam("3123456", "40555100")).expectsRelease(NETWORK_OUT_OF_ORDER);
    second.sends(second.newInvite("+4930123456")).expects(403);

    dns = List.of(target("127.1.0.2", 20, 0), target("127.1.0.1", 10, 0));
    advance(5);
    assertThat(busy(3, second).requestUri()).isEqualTo("sip:+493123456@carrier.test;user=phone");

    FakePhone first = network.phone("tcp", "127.1.0.1", 5060);
    dns = List.of();
    advance(70);
    busy(3, second);
    advance(60);
    assertThat(first.drain()).containsOnly("OPTIONS");
    busy(3, first);
    assertThat(peerOf(second)).isEqualTo("named");
  }

  @Test
  void weightsShareTheCallsOfOnePriority() {
    Targets targets = new Targets(clock, new Random(1));
    Target heavy = target("127.1.0.1", 1, 30);
    Target light = target("127.1.0.2", 1, 10);
    targets.replace(List.of(target("127.1.0.3", 2, 99), heavy, light));
    List<InetSocketAddress> chosen =
        Stream.generate(() -> targets.choose().orElseThrow()).limit(1000).toList();
    assertThat(chosen).containsOnly(heavy.socket(), light.socket());
    assertThat(Collections.frequency(chosen, heavy.socket())).isBetween(700, 800);
  }

  @Test
  void theProxyGetsTheInviteWithOurAdvertisedHost() {
    SipMessage invite = busy(4, network.phone("udp", "127.0.0.5", 5070));
    assertThat(invite.requestUri()).isEqualTo("sip:+494123456@far.test;user=phone");
    assertThat(invite.header("Route")).isEqualTo("<sip:127.0.0.5:5070;lr>");
    assertThat(Stream.of("Via", "Contact", "From").map(invite::header))
        .allMatch(value -> value.contains("gw.test:5060"));
  }

  @Test
  void aCallOverIpv6() {
    FakePhone six = network.phone("udp", "[::1]", 5080);
    exchange.sends(iam("5123456", "40555100"));
    SipMessage invite = six.expects("INVITE");
    assertThat(invite.requestUri()).isEqualTo("sip:+495123456@[::1]:5080;user=phone");
    assertThat(invite.header("Via")).startsWith("SIP/2.0/UDP [::1]:5060;");
    six.answers();
    exchange.expects(CON);
    exchange.releases(NORMAL_CLEARING);
    assertThat(six.accepts("BYE").requestUri()).isEqualTo("sip:phone@[::1]:5080");
    assertThat(peerOf(six)).isEqualTo("six");
  }

  @Test
  void theNarrowestRangeWins() {
    assertThat(peerOf(network.phone("udp", "127.0.9.127", 5060))).isEqualTo("narrow");
    assertThat(record().reason()).isEqualTo("narrow has reached limits.callsIn of 0");
    assertThat(peerOf(network.phone("tcp", "127.0.9.128", 5060))).isEqualTo("wide");
    assertThat(peerOf(backup)).isEqualTo("backup");
  }

  @Test
  void oneCallFillsTheLimitOfBothDirections() {
    phone.invites("+4930123456");
    exchange.expects(IAM);
    FakePhone other = network.phone("udp", "127.0.0.2", 5081);
    other.sends(other.newInvite("+4930999"));
    assertThat(other.expectsFailure(503).header("Retry-After")).isEqualTo("1");
    assertThat(record())
        .extracting("called", "calling", "peer", "sipStatus", "cause")
        .containsExactly("+4930999", "+4940555100", "core", 503, 34);

    exchange.on(2).sends(iam("1123456", "40555100")).expectsRelease(NO_CIRCUIT_AVAILABLE);
    exchange.on(1).releases(USER_BUSY);
    phone.expectsFailure(486);
    busy(1, phone);
  }

  @Test
  void theRateIsCountedOverTheLastSecond() {
    busy(1, phone);
    busy(1, phone);
    exchange.sends(iam("1123456", "40555100")).expectsRelease(SWITCHING_EQUIPMENT_CONGESTION);
    assertThat(record().reason()).isEqualTo("core has reached limits.rateOut of 2");
    assertThat(counters.named("sip.limited")).hasValue(1);
    advance(1);
    busy(1, phone);
  }

  private void startTrunks() {
    core.sip()
        .start(
            (name, answer) -> {
              Optional<String> fault = dns.isEmpty() ? Optional.of("no answer") : Optional.empty();
              Locator.Answer found = new Locator.Answer(dns, Duration.ofSeconds(60), fault);
              clock.schedule(Duration.ZERO, () -> answer.accept(found));
            });
  }

  /** A call from the exchange that must reach that phone. */
  private SipMessage busy(int digit, FakePhone callee) {
    exchange.sends(iam(digit + "123456", "40555100"));
    SipMessage invite = callee.expects("INVITE");
    callee.refuses(486);
    exchange.expectsRelease(USER_BUSY);
    return invite;
  }

  /** Makes a call that is refused, and gives the peer in its record. */
  private String peerOf(FakePhone caller) {
    caller.sends(caller.newInvite("+4930123456").withSdp(FakePhone.AUDIO));
    caller.inbox.removeIf(response -> response.status() == 100);
    caller.expectsFailure(caller.inbox.getLast().status());
    return record().peer();
  }

  private static Target target(String host, int priority, int weight) {
    InetSocketAddress socket =
        new InetSocketAddress(NetUtil.createInetAddressFromIpAddressString(host), 5060);
    return new Target(host, socket, priority, weight);
  }
}
