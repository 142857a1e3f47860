package org.isupgw.gateway.flow;

import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.lab.exchange.Messages.iam;

import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.Dialect;
import org.isupgw.isup.IsupCodec;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Octets;
import org.isupgw.isup.RawParameter;
import org.isupgw.sigtran.Destination;
import org.isupgw.sigtran.Msu;
import org.isupgw.sigtran.SignallingPoint;
import org.isupgw.sigtran.Spc;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** Two exchanges of T-ISUP at home, and one of ETSI ISUP abroad. Parameters are given as octets. */
abstract class TIsupFlowTest extends FlowTest {
  static final IsupMessage TO_SIP = iam("30123456", "40555100");
  static final IsupMessage TO_COLOGNE = iam("221123456", "40555100");

  final FakeExchange cologne = new FakeExchange(clock, new Destination(HOME, new Spc(300)));
  final FakeExchange paris =
      new FakeExchange(clock, new Destination(new SignallingPoint(new Spc(4100), 0), new Spc(400)));

  @Override
  String config() {
    return CONFIG
            .replace("{name: mg1}", "{name: mg1, protocol: mgcp, address: \"127.0.0.9:2427\"}")
            .replace("cics: 1-2", "cics: 1-2, endpoint: \"home/{cic}@mg1\"")
            .replace(
                "profile: etsi-v2",
                "profile: de-t-isup\n    announcements: [{causes: '1,3', play: unknown}]")
            .replace(
                "sip:\n",
                """
                  - {name: cologne, pointCode: 300, profile: de-t-isup,
                     circuits: {cics: 1-2, endpoint: "cologne/{cic}@mg1"}}
                  - {name: paris, network: abroad, pointCode: 400, profile: etsi-v2,
                     circuits: {cics: 1-2, endpoint: "paris/{cic}@mg1"}}
                sip:
                """)
        + """
          - {from: exchange, prefix: "+49221", to: cologne}
          - {from: exchange, prefix: "+331", to: paris}
          - {from: core, prefix: "+49221", to: cologne}
          - {from: paris, prefix: "+49221", to: cologne}
          - {from: paris, prefix: "+4930", to: core}
        networks: [{name: abroad, pointCode: 4100, networkIndicator: international}]
        """;
  }

  @Override
  Predicate<Msu> mtp(FakeExchange home) {
    return msu ->
        (cologne.isAddressedBy(msu) ? cologne : paris.isAddressedBy(msu) ? paris : home).take(msu);
  }

  @BeforeEach
  void reachTheOthers() {
    cologne.connect(core.isup(), Dialect.GERMAN);
    paris.connect(core.isup(), Dialect.ITU);
  }

  @AfterEach
  void theOthersExpectNothing() {
    cologne.expectsNothing();
    paris.expectsNothing();
  }

  /** The message with further parameters, each as its code and content: "fc:8480 6e:81". */
  static IsupMessage with(IsupMessage message, String parameters) {
    IsupMessage result = message;
    for (String one : parameters.split(" ", -1)) {
      result =
          result.with(
              new RawParameter(
                  Integer.parseInt(one.substring(0, 2), 16), Octets.parse(one.substring(3))));
    }
    return result;
  }

  /** The content of the parameter with that code; empty if there is none. */
  static String octets(IsupMessage message, int code) {
    return message.parameters().stream()
        .filter(raw -> raw.code() == code)
        .map(raw -> raw.octets().toString())
        .collect(Collectors.joining());
  }

  static IsupMessage message(String hex) {
    return new IsupCodec(Dialect.GERMAN).decodeBody(Octets.parse(hex).toByteArray()).orElseThrow();
  }

  /** The IAM that Cologne gets for this one, and refuses. */
  IsupMessage reachesCologne(FakeExchange from, IsupMessage iam) {
    from.sends(iam);
    IsupMessage sent = cologne.expects(IAM);
    cologneIsBusy(from);
    return sent;
  }

  void cologneIsBusy(FakeExchange caller) {
    cologne.releases(CauseValue.USER_BUSY);
    caller.expectsRelease(CauseValue.USER_BUSY);
  }

  void phoneIsBusy(FakeExchange caller) {
    phone.refuses(486);
    caller.expectsRelease(CauseValue.USER_BUSY);
  }
}
