package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.gateway.flow.IntermediateFlowTest.octets;
import static org.isupgw.isup.CauseValue.UNALLOCATED_NUMBER;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.MessageType.RLC;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CAUSE;
import static org.isupgw.isup.Parameters.DUAL_HOMING;
import static org.isupgw.isup.Parameters.QUERY_ON_RELEASE;
import static org.isupgw.isup.Parameters.SIGNALLING_POINT_CODE;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.iam;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import org.isupgw.call.trace.Entry;
import org.isupgw.isup.Dialect;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Octets;
import org.isupgw.isup.PointCode;
import org.isupgw.isup.RawParameter;
import org.isupgw.lab.exchange.Messages;
import org.isupgw.sigtran.Destination;
import org.isupgw.sigtran.Msu;
import org.isupgw.sigtran.Spc;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Crankback, dual homing and query on release: 163 TR 75.98 2.8.4, 2.8.5 and 6.11. */
class ReroutingFlowTest extends FlowTest {
  @TempDir static Path folder;

  private static final String SITE =
      """
      node: {pointCode: 100, networkIndicator: national, countryCode: 49}
      portability: '%s'
      signalling:
        - {name: sg1, transport: tcp, connect: "127.0.0.1:2905"}
      mediaGateways:
        - {name: mg1, protocol: mgcp, address: "127.0.0.9:2427"}
      trunkGroups:
        - {name: exchange, pointCode: 200, circuits: {cics: 1-2, endpoint: "x/{cic}@mg1"}, profile: de-t-isup}
        - name: first
          pointCode: 301
          circuits: {cics: 1-2, endpoint: "a/{cic}@mg1"}
          profile: de-t-isup
          services: {rerouting: {pointCodes: [311]}}
        - {name: second, pointCode: 302, circuits: {cics: 1-2, endpoint: "b/{cic}@mg1"}, profile: de-t-isup}
        - name: third
          pointCode: 303
          circuits: {cics: 1-2, endpoint: "c/{cic}@mg1"}
          profile: de-t-isup
          services: {rerouting: {direct: false}}
      sip:
        listen: ["udp:127.0.0.1:5060"]
        peers:
          - {name: core, address: "udp:127.0.0.2:5080", trusted: true}
      routes:
        - {from: [exchange, core], to: [first, second, third]}
        - {from: exchange, prefix: "+4940", to: [first, second, third], rerouteOn: []}
        - {from: exchange, prefix: "+4950", to: [third, first]}
        - {from: exchange, prefix: "+4960", to: first}
        - {from: exchange, prefix: "+4970", to: core}
        - {from: exchange, routingNumber: D222, to: third, name: carrier}
        - {from: exchange, routingNumber: D333, to: core}
        - {from: exchange, routingNumber: D444, bar: 21}
      """;

  /** NP.QoR in an IAM: return cause 1, and no later exchange may query. */
  private static final String ONLY_THE_SENDER_QUERIES = "8a";

  private static final String NOT_YET_QUERIED = "90";
  private static final String ALREADY_QUERIED = "a0";

  private final FakeExchange first = at(301);
  private final FakeExchange second = at(302);
  private final FakeExchange third = at(303);
  private final List<FakeExchange> ways = List.of(first, second, third);

  private FakeExchange at(int pointCode) {
    return new FakeExchange(clock, new Destination(HOME, new Spc(pointCode)));
  }

  @Override
  String config() {
    String rows = "+49301,D111\n+49302,D222\n+49303,D333\n+49304,D444\n+49305,222\n";
    try {
      return SITE.formatted(Files.writeString(folder.resolve("ported.csv"), rows));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  Predicate<Msu> mtp(FakeExchange caller) {
    return msu ->
        ways.stream().filter(it -> it.isAddressedBy(msu)).findFirst().orElse(caller).take(msu);
  }

  @BeforeEach
  void connect() {
    ways.forEach(way -> way.connect(core.isup(), Dialect.GERMAN));
  }

  @AfterEach
  void noOtherWayWasTried() {
    ways.forEach(FakeExchange::expectsNothing);
  }

  private IsupMessage dial(String number) {
    exchange.sends(iam(number, "+4940555100"));
    return first.expects(IAM);
  }

  /** With no point code for 0, and then any further optional parameters. */
  private static void refuses(FakeExchange way, int cause, int pointCode, String more) {
    String code = pointCode == 0 ? "" : "1e02%02x%02x".formatted(pointCode & 0xFF, pointCode >> 8);
    String optional = code + more;
    String rel =
        "0c02%s0282%02x%s"
            .formatted(
                optional.isEmpty() ? "00" : "04",
                0x80 | cause,
                optional.isEmpty() ? "" : optional + "00");
    way.sends(octets(rel)).expects(RLC);
  }

  private IsupMessage callerIsReleased(int cause) {
    IsupMessage rel = exchange.expects(REL);
    assertThat(rel.get(CAUSE).orElseThrow().value().value()).isEqualTo(cause);
    exchange.sends(Messages.rlc());
    return rel;
  }

  private void isBusyAt(FakeExchange way) {
    way.releases(USER_BUSY);
    callerIsReleased(17);
  }

  private List<String> ladder() {
    return core.calls().tracer().find(record().id()).orElseThrow().entries().stream()
        .filter(Entry.Note.class::isInstance)
        .map(entry -> ((Entry.Note) entry).label() + ": " + ((Entry.Note) entry).text())
        .toList();
  }

  private static String qor(IsupMessage message) {
    return message.parameters().stream()
        .filter(raw -> raw.code() == QUERY_ON_RELEASE.code())
        .map(raw -> "%02x".formatted(raw.octets().toByteArray()[0]))
        .findFirst()
        .orElse("");
  }

  private static IsupMessage withQor(String number, String octet) {
    return iam(number, "+4940555100")
        .adding(new RawParameter(QUERY_ON_RELEASE.code(), Octets.parse(octet)));
  }

  private static String called(IsupMessage iam) {
    return iam.get(CALLED_NUMBER).orElseThrow().digits();
  }

  /** 2.8.4. 311 is another unit of that exchange, and a REL that names nobody is its own. */
  @ParameterizedTest
  @CsvSource({"301", "311", "0"})
  void neighboursRelReroutes(int pointCode) {
    dial("+49891234");
    refuses(first, 34, pointCode, "");
    second.expects(IAM);
    isBusyAt(second);
    assertThat(record().details().get("attempt1")).startsWith("first, cause 34");
  }

  /** 2.8.4. */
  @Test
  void relOfADistantExchangeGoesBackWithItsPointCode() {
    dial("+49891234");
    refuses(first, 34, 999, "");
    assertThat(callerIsReleased(34).get(SIGNALLING_POINT_CODE)).contains(new PointCode(999));
    assertThat(record().reason()).contains("not rerouted", "point code 999");
    assertThat(ladder()).singleElement().asString().contains("not rerouted", "point code 999");
  }

  /** 2.8.4: a CHG is a backward message too. */
  @Test
  void onlyTheFirstBackwardMessageReroutes() {
    phone.invites("+49891234");
    first.expects(IAM);
    first.sends(octets("fd01ff012100"));
    refuses(first, 34, 301, "");
    phone.expectsFailure(503);
    assertThat(record().reason()).contains("not the first backward message");
  }

  /** 2.8.4, on ACC. */
  @Test
  void cause42OnTheDirectRouteDoesNotReroute() {
    dial("+49891234");
    refuses(first, 42, 301, "");
    callerIsReleased(42);
    assertThat(record().reason()).contains("direct route");
  }

  @Test
  void cause42ReroutesOnALaterWayAndOnAGroupThatIsNoDirectRoute() {
    dial("+49891234");
    refuses(first, 34, 301, "");
    second.expects(IAM);
    refuses(second, 42, 302, "");
    third.expects(IAM);
    isBusyAt(third);

    exchange.sends(iam("+49501234", "+4940555100"));
    third.expects(IAM);
    refuses(third, 42, 303, "");
    first.expects(IAM);
    isBusyAt(first);
  }

  @Test
  void emergencyCallTriesEveryWay() {
    dial("112");
    refuses(first, 42, 999, "");
    second.expects(IAM);
    isBusyAt(second);
  }

  /** 2.8.5, and Annex A 77 for the cause. The route reroutes on nothing. */
  @Test
  void dualHomingTakesTheSecondWayOnceAndDropsTheSecondIndication() {
    dial("+49401234");
    refuses(first, 31, 301, "f80181");
    second.expects(IAM);
    refuses(second, 31, 302, "f80181");
    assertThat(callerIsReleased(31).has(DUAL_HOMING)).isFalse();
    assertThat(record().details().get("attempt1")).contains("dual homing");
    assertThat(ladder()).anyMatch(note -> note.contains("dual homing"));
  }

  @Test
  void secondIndicationEndsTheCallThoughTheRouteWouldGoOn() {
    dial("+49891234");
    refuses(first, 34, 301, "f80181");
    second.expects(IAM);
    refuses(second, 34, 302, "f80181");
    assertThat(callerIsReleased(34).has(DUAL_HOMING)).isFalse();
  }

  @Test
  void bitAOfZeroIsNoDualHomingAndWithoutASecondWayTheIndicationGoesBack() {
    dial("+49401234");
    refuses(first, 31, 301, "f80180");
    callerIsReleased(31);
    dial("+49601234");
    refuses(first, 31, 301, "f80181");
    assertThat(callerIsReleased(31).get(DUAL_HOMING)).contains(true);
  }

  /** 6.11. The table may leave the D out. */
  @ParameterizedTest
  @CsvSource({"302555", "305555"})
  void portedNumberTakesTheRouteOfItsRoutingNumber(String number) {
    assertThat(qor(dial("+49" + number))).isEqualTo(ONLY_THE_SENDER_QUERIES);
    refuses(first, 1, 999, "f10190");
    IsupMessage again = third.expects(IAM);
    assertThat(called(again)).isEqualTo("D222" + number);
    assertThat(qor(again)).isEqualTo(ONLY_THE_SENDER_QUERIES);
    isBusyAt(third);
    assertThat(record().details())
        .containsEntry("route", "carrier")
        .containsEntry("portability", "ported")
        .containsEntry("routingNumber", "D222");
    assertThat(record().details().get("attempt1")).contains("query on release", "D222");
    assertThat(ladder()).singleElement().asString().contains("query on release", "D222");
  }

  @Test
  void portedNumberMayLeaveToAPeerWhoseRefusalIsMarkedAsQueried() {
    dial("+49303555");
    refuses(first, 1, 301, "");
    assertThat(phone.expects("INVITE").requestUri()).startsWith("sip:+49303555;npdi;rn=+49-D333@");
    phone.refuses(404);
    assertThat(qor(callerIsReleased(1))).isEqualTo(ALREADY_QUERIED);
  }

  @Test
  void routeMayBarTheRoutingNumber() {
    dial("+49304555");
    refuses(first, 1, 301, "");
    callerIsReleased(21);
    assertThat(record().details()).containsEntry("routingNumber", "D444");
  }

  @Test
  void withoutARouteOfItsOwnItKeepsToItsWaysAndIsQueriedOnce() {
    dial("+49301555");
    refuses(first, 1, 301, "");
    assertThat(called(first.expects(IAM))).isEqualTo("D111301555");
    refuses(first, 34, 301, "");
    assertThat(called(second.expects(IAM))).isEqualTo("D111301555");
    refuses(second, 1, 302, "f10190");
    assertThat(qor(callerIsReleased(1))).isEqualTo(ALREADY_QUERIED);
    assertThat(record().reason()).contains("no second query");
  }

  /** 6.11: with DC = 10 an earlier exchange queries, and its REL is not changed. */
  @ParameterizedTest
  @CsvSource({"f10190, 90", "'', ''"})
  void transitLeavesTheQueryToAnEarlierExchange(String returned, String passed) {
    exchange.sends(withQor("+49302555", ONLY_THE_SENDER_QUERIES));
    assertThat(qor(first.expects(IAM))).isEqualTo(ONLY_THE_SENDER_QUERIES);
    refuses(first, 1, 301, returned);
    assertThat(qor(callerIsReleased(1))).isEqualTo(passed);
  }

  /** 6.11: with DC = 01 the last exchange that can query does. */
  @Test
  void transitTakesOverAQueryThatIsOffered() {
    exchange.sends(withQor("+49302555", "86"));
    assertThat(qor(first.expects(IAM))).isEqualTo(ONLY_THE_SENDER_QUERIES);
    refuses(first, 1, 301, "f101a0");
    assertThat(qor(callerIsReleased(1))).isEqualTo(ALREADY_QUERIED);
  }

  @Test
  void destinationSaysThatNobodyHasQueried() {
    exchange.sends(withQor("+49701234", ONLY_THE_SENDER_QUERIES));
    phone.expects("INVITE");
    phone.refuses(404);
    assertThat(qor(callerIsReleased(1))).isEqualTo(NOT_YET_QUERIED);
  }

  /** 6.11, on CDIV: each section has its own query, and nothing of it goes back. */
  @Test
  void divertingExchangeQueriesForItsOwnSection() {
    exchange.sends(withQor("+49701234", ONLY_THE_SENDER_QUERIES));
    phone.sends(phone.response(phone.expects("INVITE"), 302).with("Contact", "<tel:+49301555>"));
    phone.expects("ACK");
    exchange.expects(ACM);
    exchange.drain();
    first.expects(IAM);
    refuses(first, 1, 301, "");
    assertThat(called(first.expects(IAM))).isEqualTo("D111301555");
    first.releases(UNALLOCATED_NUMBER);
    assertThat(qor(exchange.expects(REL))).isEmpty();
    exchange.sends(Messages.rlc());
  }

  @Test
  void nothingIsQueriedAfterTheAcm() {
    dial("+49302555");
    first.sends(acm());
    exchange.expects(ACM);
    refuses(first, 1, 301, "");
    callerIsReleased(1);
  }
}
