package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.isupgw.config.ConfigException;
import org.isupgw.config.ConfigLoader;
import org.isupgw.isup.Dialect;
import org.isupgw.isup.IsupCodec;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.Octets;
import org.isupgw.sigtran.Destination;
import org.isupgw.sigtran.Msu;
import org.isupgw.sigtran.SignallingPoint;
import org.isupgw.sigtran.Spc;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/**
 * An international gateway: Paris and Madrid speak Q.767, and the exchange at home ETSI's ISUP. The
 * phone is plain SIP, and the backup SIP-I. Messages are written and compared as octets.
 */
abstract class AbroadFlowTest extends FlowTest {
  private static final IsupCodec CODEC = new IsupCodec(Dialect.ITU);
  private static final SignallingPoint ABROAD = new SignallingPoint(new Spc(4100), 0);

  /** Called numbers, with their lengths: +331400, and 301234 at home, 401234 on plain SIP. */
  static final String TO_PARIS = "05 0410334100";

  static final String TO_HOME = "05 0310032143";
  static final String TO_SIP = "05 0310042143";
  static final String ACM = "06 1614 00";
  static final String ANM = "09 00";

  static final String GATEWAY =
      """
      node: {pointCode: 100, networkIndicator: national, countryCode: 49}
      networks: [{name: abroad, pointCode: 4100, networkIndicator: international}]
      signalling:
        - {name: sg1, transport: tcp, connect: "127.0.0.1:2905"}
      mediaGateways:
        - {name: mg1, protocol: mgcp, address: "127.0.0.9:2427"}
      trunkGroups:
        - {name: exchange, pointCode: 200, profile: etsi-v2,
           circuits: {cics: 1-2, endpoint: "home/{cic}@mg1"}}
        - {name: paris, network: abroad, pointCode: 4200, profile: q767,
           circuits: {cics: 1-2, endpoint: "paris/{cic}@mg1"}}
        - {name: madrid, network: abroad, pointCode: 4300, profile: q767,
           circuits: {cics: 1-2, endpoint: "madrid/{cic}@mg1"}}
      sip:
        listen: ["udp:127.0.0.1:5060", "tcp:127.0.0.1:5060"]
        peers:
          - {name: core, address: "udp:127.0.0.2:5080", trusted: true}
          - {name: backup, address: "tcp:127.0.0.3:5080", trusted: true, mode: sip-i}
      routes:
        - {from: exchange, to: paris}
        - {from: exchange, prefix: "+49", to: core}
        - {from: core, to: paris}
        - {from: backup, to: paris}
        - {from: madrid, to: paris}
        - {from: paris, prefix: "+4930", to: exchange}
        - {from: paris, prefix: "+4940", to: core}
      """;

  final FakeExchange paris = new FakeExchange(clock, new Destination(ABROAD, new Spc(4200)));
  final FakeExchange madrid = new FakeExchange(clock, new Destination(ABROAD, new Spc(4300)));

  @Override
  String config() {
    return GATEWAY;
  }

  @Override
  Predicate<Msu> mtp(FakeExchange home) {
    return msu ->
        Stream.of(paris, madrid)
            .filter(other -> other.isAddressedBy(msu))
            .findFirst()
            .orElse(home)
            .take(msu);
  }

  @BeforeEach
  void reachAbroad() {
    List.of(paris, madrid).forEach(other -> other.connect(core.isup(), Dialect.ITU));
  }

  @AfterEach
  void nothingElseWentAbroad() {
    List.of(paris, madrid).forEach(FakeExchange::expectsNothing);
  }

  void reload(String yaml) throws ConfigException {
    reconfigure(ConfigLoader.load(yaml, Path.of(".")));
    // A change of dialect resets the circuits.
    exchange.acknowledgeResets();
  }

  /** The configuration with more keys for a trunk group. */
  static String with(String yaml, String trunkGroup, String keys) {
    String start = "{name: " + trunkGroup + ", ";
    assertThat(yaml).contains(start);
    return yaml.replace(start, start + keys + ", ");
  }

  /** A message from its type octet on. */
  static IsupMessage isup(String hex) {
    return CODEC.decodeBody(Octets.parse(hex.replace(" ", "")).toByteArray()).orElseThrow();
  }

  /** A speech call of an ordinary subscriber. */
  static IsupMessage iam(String called, String optional) {
    int length = called.replace(" ", "").length() / 2;
    String pointer = optional.isEmpty() ? "00" : "%02x".formatted(length + 1);
    String end = optional.isEmpty() ? "" : "00";
    return isup("01 00 2000 0a 00 02" + pointer + called + optional + end);
  }

  /** The optional parameters of a message, each with its code and length. */
  static List<String> optionalOf(IsupMessage message) {
    return message.parameters().stream()
        .skip(message.type().mandatory().size())
        .map(raw -> "%02x%02x%s".formatted(raw.code(), raw.octets().length(), raw.octets()))
        .toList();
  }

  static String hex(IsupMessage message) {
    return Octets.copyOf(CODEC.encodeBody(message)).toString();
  }

  /** A transit call rings and is answered. */
  static void connect(FakeExchange caller, IsupMessage iam, FakeExchange callee) {
    caller.sends(iam);
    callee.expects(MessageType.IAM);
    callee.sends(isup(ACM)).sends(isup(ANM));
    assertThat(caller.drain()).containsExactly(MessageType.ACM, MessageType.ANM);
  }

  static void clear(FakeExchange first, FakeExchange second) {
    first.releases(NORMAL_CLEARING);
    second.expectsRelease(NORMAL_CLEARING);
  }
}
