package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.MessageType.RSC;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.isup.Parameters.SIGNALLING_POINT_CODE;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.anm;
import static org.isupgw.lab.exchange.Messages.iam;
import static org.isupgw.lab.exchange.Messages.rlc;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.isupgw.call.trace.Entry;
import org.isupgw.db.CallRecord;
import org.isupgw.db.RecordType;
import org.isupgw.isup.Cic;
import org.isupgw.isup.Dialect;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.NatureOfAddress;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.PointCode;
import org.isupgw.runtime.Drains;
import org.isupgw.sigtran.Destination;
import org.isupgw.sigtran.Msu;
import org.isupgw.sigtran.SignallingPoint;
import org.isupgw.sigtran.Spc;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Two exchanges have point code 200 and CICs 1 and 2, each in its network. */
class NetworksFlowTest extends FlowTest {
  private static final SignallingPoint ABROAD = new SignallingPoint(new Spc(4100), 0);
  private static final IsupMessage TO_SIP = iam("+4930123456", "+33140000000");
  private static final String HOME_ONLY =
      CONFIG
          .replace("{name: mg1}", "{name: mg1, protocol: mgcp, address: \"127.0.0.9:2427\"}")
          .replace("cics: 1-2", "cics: 1-2, endpoint: \"home/{cic}@mg1\"");
  private static final String PARIS =
      "  - {name: paris, network: abroad, pointCode: 200, profile: q767,"
          + " circuits: {cics: 1-2, endpoint: \"paris/{cic}@mg1\"}}\n";
  private static final String NETWORK =
      "networks: [{name: abroad, pointCode: 4100, networkIndicator: international}]\n";
  private static final String ROUTES =
      """
        - {from: paris, prefix: "+4930", to: core}
        - {from: paris, prefix: "+4940", to: exchange}
        - {from: paris, prefix: "+36", to: backup}
        - {from: exchange, prefix: "+33", to: paris}
        - {from: core, prefix: "+33", to: paris}
      """;

  private final List<FakeExchange> others = new ArrayList<>();
  private FakeExchange paris;
  private String yaml = HOME_ONLY.replace("sip:\n", PARIS + "sip:\n") + ROUTES + NETWORK;

  @Override
  String config() {
    return yaml;
  }

  @Override
  Predicate<Msu> mtp(FakeExchange home) {
    return msu ->
        others.stream()
            .filter(other -> other.isAddressedBy(msu))
            .findFirst()
            .orElseGet(
                () -> {
                  assertThat(home.isAddressedBy(msu)).as("the label of " + msu).isTrue();
                  return home;
                })
            .take(msu);
  }

  @BeforeEach
  void reachParis() {
    paris = connect(ABROAD, 200);
  }

  @AfterEach
  void nothingElseIsLeft() {
    others.forEach(FakeExchange::expectsNothing);
    advance(1);
    assertThat(core.drains().status()).isEmpty();
  }

  @Test
  void theSameCircuitOfEachNetworkHasItsOwnCallAndTrace() {
    answeredBy(phone, iam("30123456", "40555100"));
    answered(paris, backup, "+3612345678");

    paris.releases(NORMAL_CLEARING);
    backup.accepts("BYE");
    assertThat(labels(record())).containsOnly("200>4100/0", "4100>200/0");
    exchange.releases(NORMAL_CLEARING);
    phone.accepts("BYE");
    assertThat(labels(record())).containsOnly("200>100/2", "100>200/2");
    assertThat(records).extracting(CallRecord::trunkGroup).containsExactly("paris", "exchange");
    assertThat(records).extracting(CallRecord::cic).containsOnly(1);
  }

  @Test
  void aTransitCallLeavesWithInternationalNumbers() {
    exchange.sends(iam("+33140000000", "40555100"));
    IsupMessage sent = paris.expects(IAM);
    assertThat(sent.get(CALLING_NUMBER).orElseThrow())
        .extracting(PartyNumber::nature, PartyNumber::digits)
        .containsExactly(NatureOfAddress.INTERNATIONAL, "4940555100");
    assertThat(sent.get(CALLED_NUMBER).orElseThrow().digits()).isEqualTo("33140000000");
    paris.sends(acm()).sends(anm());
    assertThat(exchange.drain()).containsExactly(ACM, ANM);
    paris.releases(NORMAL_CLEARING);
    exchange.expectsRelease(NORMAL_CLEARING);
  }

  @Test
  void aPauseInOneNetworkLeavesTheOtherInService() {
    core.isup().at(ABROAD).pause(new Spc(200));
    phone.invites("+33140000000");
    phone.expectsFailure(503);
    answeredByTheExchange("+4930123456");
    exchange.releases(NORMAL_CLEARING);
    phone.accepts("BYE");
  }

  /** We are 4100 there, so the even circuits are ours, although 100 at home is the lower. */
  @Test
  void aDualSeizureGoesByOurPointCodeInThatNetwork() {
    phone.invites("+33140000000");
    paris.expects(IAM);
    assertThat(paris.cic).isEqualTo(new Cic(2));
    paris.sends(TO_SIP).expectsNothing();
    paris.releases(NORMAL_CLEARING);
    phone.expectsFailure(480);
  }

  @Test
  void aTransitCallBetweenThemOutlivesAKill() {
    paris.sends(iam("+4940123456", "+33140000000"));
    exchange.expects(IAM);
    exchange.sends(acm()).sends(anm());
    paris.drain();
    killAndRestart();

    assertThat(paris.reset).containsExactly(2);
    paris.releases(NORMAL_CLEARING);
    exchange.drain();
    exchange.sends(rlc());
    assertThat(record().type()).isEqualTo(RecordType.FINAL);
  }

  @Test
  void aSavedCallIsReleasedUnderOurFormerPointCode() {
    answered(paris, phone, "+4930123456");
    yaml = yaml.replace("4100", "4101");
    killAndRestart();

    assertThat(core.isup().relations().exchanges()).contains(new Destination(ABROAD, new Spc(200)));
    paris.expects(REL);
    paris.sends(rlc());
    phone.accepts("OPTIONS");
    phone.accepts("BYE");
    assertThat(record().reason()).contains("no longer has a place");
    assertThat(core.isup().users(ABROAD, new Spc(200))).isZero();
  }

  @Test
  void thatReleaseHasWhatTheFormerProfileDemands() {
    reload("q767", "de-t-isup");
    paris.acknowledgeResets();
    answered(paris, phone, "+4930123456");
    yaml = HOME_ONLY;
    killAndRestart();

    assertThat(paris.expects(REL).get(SIGNALLING_POINT_CODE)).contains(new PointCode(4100));
    paris.sends(rlc());
    phone.accepts("OPTIONS");
    phone.accepts("BYE");
  }

  @Test
  void aRenamedNetworkIsNotTouched() {
    answered(paris, phone, "+4930123456");
    reload("abroad", "overseas");
    assertThat(core.drains().status()).isEmpty();
    paris.releases(NORMAL_CLEARING);
    phone.accepts("BYE");
  }

  @ParameterizedTest
  @CsvSource({
    "4100, 4101, 4101, 0, 200",
    "international, national-spare, 4100, 3, 200",
    "'abroad, pointCode: 200', 'abroad, pointCode: 201', 4100, 0, 201",
    "'network: abroad, pointCode: 200', 'pointCode: 201', 100, 2, 201"
  })
  void aBusyCircuitMovesWhenItsCallHasEnded(String from, String to, int own, int ni, int far) {
    answered(paris, phone, "+4930123456");
    reload(from, to);
    FakeExchange moved = connect(new SignallingPoint(new Spc(own), ni), far);
    assertThat(moved.reset).containsExactly(2);
    assertThat(core.drains().status())
        .containsExactly(new Drains.Status("trunk group", "paris", 1));
    assertThat(core.isup().users(ABROAD, new Spc(200))).isOne();

    paris.releases(NORMAL_CLEARING);
    phone.accepts("BYE");
    moved.expects(RSC);
    moved.sends(rlc());
    assertThat(core.isup().relations().exchanges()).hasSize(2);
    answered(moved, phone, "+4930123456");
    moved.releases(NORMAL_CLEARING);
    phone.accepts("BYE");
  }

  @Test
  void theDefaultNetworkDrainsUnderItsFormerPointCode() {
    answeredBy(phone, iam("30123456", "40555100"));
    reload("pointCode: 100", "pointCode: 101");
    FakeExchange moved = connect(new SignallingPoint(new Spc(101), 2), 200);
    assertThat(moved.reset).containsExactly(2);
    phone.hangsUp();
    exchange.expectsRelease(NORMAL_CLEARING);
    moved.acknowledgeResets();
    assertThat(moved.reset).containsExactly(2, 1);
  }

  @Test
  void aRemovedNetworkIsForgottenWithItsLastCallAndCanComeBack() {
    String whole = yaml;
    answered(paris, phone, "+4930123456");
    long received = core.isup().counters().get("isup.received");
    reload(whole, HOME_ONLY);
    paris.releases(NORMAL_CLEARING);
    phone.accepts("BYE");
    assertThat(core.isup().relations().exchanges()).hasSize(1);
    assertThat(core.isup().counters()).containsEntry("isup.received", received + 1);
    paris.sends(TO_SIP).expectsNothing();
    assertThat(counters.named("isup.misdirected")).hasValue(1);

    paris.reset.clear();
    reload(HOME_ONLY, whole);
    paris.acknowledgeResets();
    assertThat(paris.reset).containsExactly(1, 2);
  }

  @Test
  void anotherCountryCodeHoldsOnBothSidesForTheNextCall() {
    reload("countryCode: 49", "countryCode: 36");
    exchange.sends(iam("+33140000000", "1555100"));
    assertThat(paris.expects(IAM).get(CALLING_NUMBER).orElseThrow().digits())
        .isEqualTo("361555100");
    paris.releases(NORMAL_CLEARING);
    exchange.expectsRelease(NORMAL_CLEARING);

    exchange.sends(iam("1234567", "1555100"));
    assertThat(backup.expects("INVITE").header("To")).contains("+361234567");
    backup.refuses(486);
    exchange.expects(REL);
    exchange.sends(rlc());
  }

  private FakeExchange connect(SignallingPoint own, int pointCode) {
    FakeExchange other = new FakeExchange(clock, new Destination(own, new Spc(pointCode)));
    others.add(other);
    other.connect(core.isup(), Dialect.ITU);
    return other;
  }

  private void answered(FakeExchange caller, FakePhone callee, String number) {
    caller.sends(iam(number, "+33140000000"));
    callee.expects("INVITE");
    callee.replies(180);
    caller.expects(ACM);
    callee.answers();
    caller.expects(ANM);
  }

  private void killAndRestart() {
    advance(10);
    kill();
    paris.disconnect();
    restart();
    paris.reconnect(core.isup());
  }

  private void reload(String from, String to) {
    assertThat(yaml).contains(from);
    yaml = yaml.replace(from, to);
    reconfigure(Operator.load(yaml));
    advance(0);
  }

  /** OPC, DPC and network indicator of the ISUP messages in a call's trace. */
  private List<String> labels(CallRecord call) {
    return core.calls().tracer().find(call.id()).orElseThrow().entries().stream()
        .filter(Entry.Isup.class::isInstance)
        .map(entry -> ((Entry.Isup) entry).msu())
        .map(msu -> msu.opc() + ">" + msu.dpc() + "/" + msu.networkIndicator())
        .toList();
  }
}
