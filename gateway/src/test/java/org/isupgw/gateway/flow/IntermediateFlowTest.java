package org.isupgw.gateway.flow;

import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.anm;
import static org.isupgw.lab.exchange.Messages.iam;

import java.util.HexFormat;
import java.util.function.Predicate;
import org.isupgw.config.ConfigException;
import org.isupgw.isup.Dialect;
import org.isupgw.isup.IsupCodec;
import org.isupgw.isup.IsupMessage;
import org.isupgw.lab.phone.SipMessage;
import org.isupgw.sigtran.Destination;
import org.isupgw.sigtran.Msu;
import org.isupgw.sigtran.Spc;

/**
 * Calls from {@code exchange} go on by their number: to the trunk group of {@code next}, to {@code
 * phone} by SIP-I, or to {@code backup} by plain SIP. Each test names the two profiles first.
 */
abstract class IntermediateFlowTest extends FlowTest {
  static final IsupMessage TO_NEXT = iam("+4930123456", "+4940555100");
  static final IsupMessage TO_SIP_I = iam("+4940123456", "+4940555100");
  static final IsupMessage TO_PLAIN_SIP = iam("+4950123456", "+4940555100");
  static final IsupMessage TO_NEXT_THEN_SIP = iam("+4960123456", "+4940555100");
  static final IsupMessage TO_SIP_THEN_NEXT = iam("+4970123456", "+4940555100");
  static final String ISUP_TYPE = "application/ISUP; version=itu-t92+";
  private static final IsupCodec GERMAN = new IsupCodec(Dialect.GERMAN);
  private static final String SITE =
      """
      node: {pointCode: 100, networkIndicator: national, countryCode: 49}
      signalling:
        - {name: sg1, transport: tcp, connect: "127.0.0.1:2905"}
      mediaGateways:
        - {name: mg1, protocol: mgcp, address: "127.0.0.9:2427"}
      trunkGroups:
        - {name: exchange, pointCode: 200, circuits: {cics: 1-2, endpoint: "a/{cic}@mg1"}, profile: %s}
        - {name: next, pointCode: 300, circuits: {cics: 5-6, endpoint: "b/{cic}@mg1"}, profile: %s}
      sip:
        listen: ["udp:127.0.0.1:5060", "tcp:127.0.0.1:5060"]
        peers:
          - {name: core, address: "udp:127.0.0.2:5080", trusted: true, mode: sip-i}
          - {name: backup, address: "tcp:127.0.0.3:5080"}
      routes:
        - {from: exchange, prefix: "+4930", to: next}
        - {from: exchange, prefix: "+4940", to: core}
        - {from: exchange, prefix: "+4950", to: backup}
        - {from: exchange, prefix: "+4960", to: [next, backup]}
        - {from: exchange, prefix: "+4970", to: [backup, next]}
        - {from: exchange, prefix: "+4980", to: [core, next]}
        - {from: exchange, prefix: "+4990", to: [next, core]}
        - {from: core, to: next}
        - {from: backup, to: next}
      """;

  final FakeExchange next = new FakeExchange(clock, new Destination(HOME, new Spc(300)));
  private String yaml = "";

  @Override
  void start() {}

  @Override
  String config() {
    return yaml;
  }

  @Override
  Predicate<Msu> mtp(FakeExchange first) {
    return msu -> (next.isAddressedBy(msu) ? next : first).take(msu);
  }

  @Override
  void kill() {
    super.kill();
    next.disconnect();
  }

  @Override
  void linkAndMediaComeUp() {
    super.linkAndMediaComeUp();
    next.reconnect(core.isup());
  }

  /** Starts the gateway. Further keys of a trunk group may follow its profile. */
  void between(String incoming, String outgoing) {
    between(incoming, outgoing, "");
  }

  void between(String incoming, String outgoing, String furtherSections) {
    yaml = SITE.formatted(incoming, outgoing) + furtherSections;
    try {
      super.start();
    } catch (ConfigException e) {
      throw new AssertionError(e);
    }
    next.connect(core.isup(), outgoing.startsWith("de-") ? Dialect.GERMAN : Dialect.ITU);
  }

  void rings() {
    exchange.sends(TO_NEXT);
    next.expects(IAM);
    next.sends(acm());
    exchange.expects(ACM);
  }

  void isAnswered() {
    rings();
    next.sends(anm());
    exchange.expects(ANM);
  }

  void callerClears() {
    exchange.releases(NORMAL_CLEARING);
    next.expectsRelease(NORMAL_CLEARING);
    next.expectsNothing();
  }

  /** From the type octet on. */
  static IsupMessage octets(String hex) {
    return GERMAN.decodeBody(bytes(hex)).orElseThrow();
  }

  static String hex(IsupMessage message) {
    return HexFormat.of().formatHex(GERMAN.encodeBody(message));
  }

  static String hex(SipMessage message) {
    return HexFormat.of().formatHex(message.body());
  }

  static SipMessage enclosing(SipMessage message, String hex) {
    return message.withBody(ISUP_TYPE, bytes(hex));
  }

  private static byte[] bytes(String hex) {
    return HexFormat.of().parseHex(hex.replace(" ", ""));
  }
}
