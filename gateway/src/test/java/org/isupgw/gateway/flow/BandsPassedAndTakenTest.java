package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.CauseValue.NORMAL_UNSPECIFIED;
import static org.isupgw.isup.German.Charging.Result.ZONE_CHANGED;
import static org.isupgw.isup.German.Charging.Result.ZONE_NOT_CHANGED;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.CHG;
import static org.isupgw.isup.MessageType.CON;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.Parameters.NATIONAL_CALL;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.anm;
import static org.isupgw.lab.exchange.Messages.iam;

import java.math.BigDecimal;
import org.isupgw.isup.GermanFf;
import org.isupgw.isup.IsupMessage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Charge bands in transit and at the origin. Clauses are of 163 TR 75.98. */
class BandsPassedAndTakenTest extends BandedFlowTest {
  private static final String STRICT =
      GERMAN + ", services: {charging: {requireBand: true, zoned: [\"+49\"]}}";

  /** 1.101 to 1.103, 2.1.9.3. */
  @Test
  void allThreePassBetweenTrunkGroupsInEveryPhase() {
    between(GERMAN, GERMAN);
    exchange.sends(TO_NEXT);
    next.expects(IAM);
    next.sends(octets(CHG_33));
    assertThat(hex(exchange.expects(CHG))).isEqualTo(CHG_33);
    next.sends(acm());
    exchange.expects(ACM);
    next.sends(octets(chge(0, 200)));
    expectsChge(exchange, 0, 200);
    next.expectsNothing();
    exchange.sends(octets(changed(0, 200)));
    expectsChgea(next, 0, 200, ZONE_CHANGED);
    next.sends(anm());
    exchange.expects(ANM);

    kill();
    advance(5);
    restart();
    exchange.drain();
    next.sends(octets(chge(1, 12)));
    expectsChge(exchange, 1, 12);
    advance(60);
    exchange.sends(octets(notChanged(1, 12)));
    expectsChgea(next, 1, 12, ZONE_NOT_CHANGED);
    callerClears();
    assertThat(record().details())
        .containsEntry("chargeBand", "200")
        .containsEntry("chargeBands", "2")
        .containsEntry("chargeBandsRefused", "1")
        .doesNotContainKey("charge");
  }

  /** 2.1.9.1 and 2.1.9.5. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void inTransitTheZoningIndicatorPassesAndNoBandIsMissed(boolean zoned) {
    between(GERMAN, STRICT);
    exchange.sends(
        TO_NEXT.with(NATIONAL_CALL, GermanFf.Call.EMPTY.with(GermanFf.Call.ZONED, zoned)));
    assertThat(isZoned(next.expects(IAM))).isEqualTo(zoned);
    next.sends(acm()).sends(anm());
    assertThat(exchange.drain()).containsExactly(ACM, ANM);
    callerClears();
  }

  @Test
  void theyPassToAndFromASipICallee() {
    between(GERMAN, GERMAN);
    exchange.sends(TO_SIP_I);
    phone.expects("INVITE");
    phone.sends(enclosing(phone.response(phone.invite, 183), CHG_33));
    assertThat(hex(exchange.expects(CHG))).isEqualTo(CHG_33);
    phone.answers();
    exchange.expects(CON);
    phone.sends(enclosing(phone.request("INFO"), chge(0, 12))).expects(200);
    expectsChge(exchange, 0, 12);
    exchange.sends(octets(changed(0, 12)));
    assertThat(hex(phone.accepts("INFO"))).startsWith("fb01").contains("fd028081", "ff010c");
    exchange.releases(NORMAL_CLEARING);
    phone.accepts("BYE");
  }

  @Test
  void theyPassToAndFromASipICaller() {
    between(GERMAN, STRICT);
    phone.invites(enclosing(phone.newInvite("+4930999"), "01 00 2001 0a 03 02 00 05 8310039909"));
    assertThat(isZoned(next.expects(IAM))).isFalse();
    next.sends(octets(CHG_33));
    assertThat(hex(phone.expects(183))).isEqualTo(CHG_33);
    next.sends(acm()).sends(anm());
    phone.expects(180);
    phone.expects(200);
    phone.sends(phone.request("ACK").withSdp(FakePhone.AUDIO));
    next.sends(octets(chge(0, 12))).expectsNothing();
    assertThat(hex(phone.accepts("INFO"))).isEqualTo(chge(0, 12));
    phone.sends(enclosing(phone.request("INFO"), changed(0, 12))).expects(200);
    expectsChgea(next, 0, 12, ZONE_CHANGED);
    next.releases(NORMAL_CLEARING);
    phone.accepts("BYE");
    assertThat(record().chargeBand()).isEqualTo(12);
  }

  @Test
  void weAreTheOriginForACallerOfAnotherProfile() {
    between("etsi-v2", GERMAN);
    rings();
    next.sends(octets(chge(0, 12)));
    expectsChgea(next, 0, 12, ZONE_CHANGED);
    next.sends(anm());
    exchange.expects(ANM);
    advance(10);
    callerClears();
    assertCharge("0.1");
  }

  @Test
  void weAreAlsoTheOriginTowardASipICallee() {
    between("etsi-v2", GERMAN);
    exchange.sends(TO_SIP_I);
    phone.expects("INVITE");
    phone.answers();
    exchange.expects(CON);
    phone.sends(enclosing(phone.request("INFO"), chge(0, 12))).expects(200);
    assertThat(hex(phone.accepts("INFO"))).isEqualTo(changed(0, 12));
    advance(10);
    exchange.releases(NORMAL_CLEARING);
    phone.accepts("BYE");
    assertCharge("0.1");
  }

  /** 2.1.9.4. */
  @Test
  void aKnownBandDrivesTheMeterAndAnUnknownOneIsNotChanged() {
    between(GERMAN, GERMAN);
    plainSipCalls();
    next.sends(octets("fd01ff010c00"));
    calleeAnswers();
    advance(10);
    next.sends(octets(chge(0, 99)));
    expectsChgea(next, 0, 99, ZONE_NOT_CHANGED);
    advance(10);
    next.sends(octets(chge(1, 13)));
    expectsChgea(next, 1, 13, ZONE_CHANGED);
    advance(10);
    plainSipHangsUp();
    assertCharge("0.25");
    assertThat(record().details())
        .containsEntry("chargeBand", "13")
        .containsEntry("chargeBandUnknown", "99");
  }

  /** 2.1.9.5. */
  @Test
  void anUnknownBandIsNoValidZoning() {
    between(GERMAN, GERMAN);
    plainSipCalls();
    next.sends(octets("fd01ff016300")).sends(acm()).sends(anm());
    next.expectsRelease(NORMAL_UNSPECIFIED);
    backup.expects(180);
    backup.expectsFailure(480);
    assertThat(record().reason()).contains("the tariff table does not have");
  }

  @Test
  void norIsItFromASipICallee() {
    between("etsi-v2", GERMAN);
    exchange.sends(TO_SIP_I);
    phone.expects("INVITE");
    phone.sends(enclosing(phone.response(phone.invite, 183), "fd01ff016300")).answers();
    exchange.expectsRelease(NORMAL_UNSPECIFIED);
    phone.accepts("BYE");
    assertThat(record().details()).containsEntry("chargeBandUnknown", "99");
  }

  @Test
  void theOperatorMayLetSuchACallThrough() {
    between(GERMAN, GERMAN + ", services: {charging: {requireBand: false}}");
    plainSipCalls();
    next.sends(octets("fd01ff016300"));
    calleeAnswers();
    plainSipHangsUp();
    assertThat(record().details()).doesNotContainKeys("charge", "chargeBand");
  }

  /** 2.1.9.1 and 2.1.9.2. */
  @Test
  void aCallThatWeZoneIsMeteredByOurTable() {
    between(GERMAN, STRICT);
    backup.invites("+4950123456");
    assertThat(isZoned(next.expects(IAM))).isTrue();
    next.sends(octets(CHG_33));
    calleeAnswers();
    advance(360);
    plainSipHangsUp();
    assertCharge("3.3");
    assertThat(record().details()).containsEntry("chargeBand2", "13 2026-03-01T10:05:00.000Z");
  }

  private static boolean isZoned(IsupMessage iam) {
    return iam.get(NATIONAL_CALL).map(given -> given.get(GermanFf.Call.ZONED)).orElse(false);
  }

  private void plainSipCalls() {
    backup.invites("+499001234");
    next.expects(IAM);
  }

  private void calleeAnswers() {
    next.sends(acm()).sends(anm());
    backup.expects(180);
    backup.expects(200);
    backup.acks();
  }

  private void plainSipHangsUp() {
    backup.hangsUp();
    next.expectsRelease(NORMAL_CLEARING);
  }

  private void assertCharge(String amount) {
    assertThat(new BigDecimal(record().details().get("charge"))).isEqualByComparingTo(amount);
  }
}
