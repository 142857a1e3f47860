package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.CauseValue.NO_CIRCUIT_AVAILABLE;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.EHZA;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.IDR;
import static org.isupgw.isup.MessageType.IRS;
import static org.isupgw.isup.MessageType.NANA;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.isup.Parameters.EXCHANGE_TRUNK;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.anm;

import java.time.Duration;
import org.isupgw.isup.IsupMessage;
import org.isupgw.lab.phone.SipMessage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A call trace between two exchanges: 163 TR 75.98 6.2, 6.2.1.7 and Figure 6.2.1.8-1. */
class TransitTraceTest extends IntermediateFlowTest {
  static final String IDF = "ff01013f";
  static final String IDE = "ff0101af";
  static final String CALLER_HANGS_UP = "fc011202809000";

  /** The calling number 89 7654, restricted. */
  static final String NUMBER = "0a050317986745";

  /** Point code 777, trunk T1. */
  static final String EXCHANGE_AND_TRUNK = "f90409035431";

  private static final String GERMAN = "de-t-isup";

  static IsupMessage idr(int bits) {
    return octets("36013b01%02x00".formatted(bits));
  }

  static IsupMessage irs(int bits, String more) {
    return octets("37013c01%02x%s00".formatted(bits, more));
  }

  /** Of an IDR or IRS: A is 1, for the number, and B is 2, for holding. */
  static int bits(IsupMessage message) {
    return message.parameters().stream()
        .filter(raw -> raw.code() == 0x3B || raw.code() == 0x3C)
        .findFirst()
        .orElseThrow()
        .octets()
        .toByteArray()[0];
  }

  private static String number(IsupMessage irs) {
    return irs.get(CALLING_NUMBER).orElseThrow().digits();
  }

  @ParameterizedTest
  @ValueSource(strings = {"before the ACM", "ringing", "answered"})
  void requestAndResponsePassInEveryPhase(String phase) {
    between(GERMAN, GERMAN);
    exchange.sends(TO_NEXT);
    next.expects(IAM);
    if (!phase.startsWith("before")) {
      next.sends(acm());
      exchange.expects(ACM);
    }
    if (phase.equals("answered")) {
      next.sends(anm());
      exchange.expects(ANM);
    }
    next.sends(idr(3));
    assertThat(bits(exchange.expects(IDR))).isEqualTo(3);
    advance(6);
    next.expectsNothing();
    exchange.sends(irs(3, NUMBER + EXCHANGE_AND_TRUNK));
    IsupMessage irs = next.expects(IRS);
    assertThat(bits(irs)).isEqualTo(3);
    assertThat(number(irs)).isEqualTo("897654");
    assertThat(irs.has(EXCHANGE_TRUNK)).isTrue();
    callerClears();
  }

  @Test
  void bothCircuitsStayHeldAsTheEndsWishAlsoAcrossARestart() {
    between(GERMAN, GERMAN);
    rings();
    next.sends(idr(2));
    exchange.expects(IDR);
    exchange.sends(irs(2, ""));
    next.expects(IRS);
    next.sends(anm());
    exchange.expects(ANM);
    exchange.sends(octets(CALLER_HANGS_UP));
    next.expects(EHZA);
    clock.advance(Duration.ofHours(1));
    detach();
    restart();
    exchange.drain();
    next.drain();
    next.sends(octets(IDF));
    assertThat(hex(exchange.expects(NANA))).isEqualTo(IDF);
    next.sends(octets(IDE));
    assertThat(hex(exchange.expects(NANA))).isEqualTo(IDE);
    next.expectsNothing();
    callerClears();
    assertThat(record().details()).containsKey("callerLeft").doesNotContainKey("traced");
  }

  @Test
  void allPassesToAndFromASipICallee() {
    between(GERMAN, GERMAN);
    exchange.sends(TO_SIP_I);
    phone.expects("INVITE");
    phone.replies(180);
    exchange.expects(ACM);
    phone.answers();
    exchange.expects(ANM);
    phone.sends(enclosing(phone.request("INFO"), "36013b010300")).expects(200);
    assertThat(bits(exchange.expects(IDR))).isEqualTo(3);
    exchange.sends(irs(2, ""));
    assertThat(takesInfo()).startsWith("37");
    exchange.sends(octets(CALLER_HANGS_UP));
    assertThat(takesInfo()).startsWith("fc");
    phone.sends(enclosing(phone.request("INFO"), IDE)).expects(200);
    exchange.expects(NANA);
    exchange.releases(NORMAL_CLEARING);
    phone.accepts("BYE");
  }

  /** HIF-004 11: the request is fulfilled, though the profile sends no IDR. */
  @ParameterizedTest
  @ValueSource(strings = {"q767", "hu-n3"})
  void sipICalleeIsAnsweredWhereTheCallerCannotBeAsked(String profile) {
    between(profile, GERMAN);
    exchange.sends(TO_SIP_I);
    phone.expects("INVITE");
    phone.replies(180);
    exchange.expects(ACM);
    phone.answers();
    exchange.expects(ANM);
    phone.sends(enclosing(phone.request("INFO"), "36013b010100")).expects(200);
    assertThat(number(octets(takesInfo()))).endsWith("40555100");
    exchange.releases(NORMAL_CLEARING);
    phone.accepts("BYE");
  }

  /** After 6.2.1.8: a diverting exchange answers at once, and passes the request too. */
  @Test
  void divertingExchangeAnswersAndAsks() {
    between(GERMAN, GERMAN);
    exchange.sends(TO_PLAIN_SIP);
    SipMessage invite = backup.expects("INVITE");
    backup.sends(backup.response(invite, 302).with("Contact", "<tel:+4930777>")).expects("ACK");
    exchange.drain();
    next.expects(IAM);
    next.sends(acm());
    exchange.drain();
    assertThat(bits(next.sends(idr(3)).expects(IRS))).isEqualTo(3);
    assertThat(bits(exchange.expects(IDR))).isEqualTo(1);
    exchange.sends(irs(1, NUMBER));
    next.sends(octets(IDE));
    callerClears();
  }

  private String takesInfo() {
    return hex(phone.accepts("INFO"));
  }

  /** Figure 6.2.1.8-1a, for another profile and for a trunk group that the operator has marked. */
  @ParameterizedTest
  @ValueSource(strings = {"etsi-v2", "de-t-isup, otherNetwork: true"})
  void gatewayAsksTheOtherNetworkForTheNumberAndHoldsByItself(String other) {
    between(other, GERMAN);
    rings();
    next.sends(idr(3));
    assertThat(bits(exchange.expects(IDR))).isEqualTo(1);
    exchange.sends(irs(1, NUMBER + (other.startsWith("de-") ? EXCHANGE_AND_TRUNK : "")));
    IsupMessage irs = next.expects(IRS);
    assertThat(bits(irs)).isEqualTo(3);
    assertThat(number(irs)).isEqualTo("897654");
    assertThat(irs.has(EXCHANGE_TRUNK)).isFalse();
    advance(10);

    exchange.releases(NORMAL_CLEARING);
    next.expects(EHZA);
    next.sends(octets(IDF)).expectsNothing();
    next.sends(octets(IDE)).expectsRelease(NORMAL_CLEARING);
  }

  /** 6.2.1.7. */
  @Test
  void t39aAnswersForASilentNetworkWhoseLateResponseIsDiscarded() {
    between("etsi-v2", GERMAN);
    rings();
    next.sends(idr(1));
    exchange.expects(IDR);
    clock.advance(Duration.ofMillis(4999));
    next.expectsNothing();
    clock.advance(Duration.ofMillis(1));
    IsupMessage irs = next.expects(IRS);
    assertThat(bits(irs)).isEqualTo(1);
    assertThat(number(irs)).endsWith("40555100");
    exchange.sends(irs(1, NUMBER));
    next.expectsNothing();
    callerClears();
    assertThat(record().details()).containsKey("identifiedByGateway");
  }

  /** Figure 6.2.1.8-1a. ISUP-N3 11 and Q.767 have no IDR that could be sent. */
  @ParameterizedTest
  @ValueSource(strings = {"q767", "hu-n3"})
  void gatewayAnswersAtOnceWhereTheRequestCannotGoOn(String other) {
    between(other, GERMAN + ", services: {holding: false}");
    rings();
    next.sends(idr(3));
    assertThat(bits(next.expects(IRS))).isEqualTo(1);
    exchange.expectsNothing();
    callerClears();
  }

  @Test
  void gatewayKeepsARequestForHoldingAloneAndIgnoresOneAfterTheAnswer() {
    between("etsi-v2", GERMAN);
    rings();
    next.sends(idr(2));
    assertThat(bits(next.expects(IRS))).isEqualTo(2);
    next.sends(octets(IDE)).sends(anm());
    exchange.expects(ANM);
    next.sends(idr(3));
    advance(10);
    callerClears();
  }

  /** Figure 6.2.1.8-1b. */
  @Test
  void requestFromAnotherNetworkComesInWithoutHolding() {
    between(GERMAN, "etsi-v2");
    exchange.sends(TO_NEXT);
    next.expects(IAM);
    next.sends(idr(3));
    assertThat(bits(exchange.expects(IDR))).isEqualTo(1);
    exchange.sends(irs(1, NUMBER));
    assertThat(bits(next.expects(IRS))).isEqualTo(1);
    callerClears();
  }

  @Test
  void requestBeforeTheAcmLeavesTheNextTargetOpen() {
    between("etsi-v2", "etsi-v2");
    exchange.sends(TO_NEXT_THEN_SIP);
    next.expects(IAM);
    next.sends(idr(1));
    exchange.expects(IDR);
    next.releases(NO_CIRCUIT_AVAILABLE);
    backup.expects("INVITE");
    backup.refuses(486);
    exchange.expectsRelease(USER_BUSY);
  }
}
