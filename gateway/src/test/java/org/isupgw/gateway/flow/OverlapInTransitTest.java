package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.CauseValue.INVALID_NUMBER_FORMAT;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.RLC;
import static org.isupgw.isup.MessageType.SAM;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;

import org.isupgw.config.ConfigException;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.junit.jupiter.api.Test;

/** Q.767 D.2.1.2.2: digits that come after the IAM has gone on follow it in SAMs. */
class OverlapInTransitTest extends AbroadFlowTest {
  private static final String OVERLAP = "overlap: {minDigits: 4}";
  private static final String SAM_12 = "02 02 00 02 0021";
  private static final String SAM_3_ST = "02 02 00 02 00f3";

  @Test
  void samsAreForwardedUntilStAndEachRestartsT7() {
    exchange.sends(iam(TO_PARIS, ""));
    assertThat(called(paris.expects(IAM))).isEqualTo("331400");
    advance(10);
    exchange.sends(isup(SAM_12));
    assertThat(hex(paris.expects(SAM))).isEqualTo("020200020021");
    advance(10);
    exchange.sends(isup(SAM_3_ST)).sends(isup(SAM_12));
    assertThat(hex(paris.expects(SAM))).isEqualTo("0202000200f3");
    advance(12);
    paris.sends(isup(ACM));
    exchange.expects(MessageType.ACM);
    clear(exchange, paris);
    assertThat(record().called()).isEqualTo("+331400123");
  }

  /** D.2.3.4: the stored IAM is kept up to date. */
  @Test
  void aRepeatAttemptHasAllTheDigits() {
    exchange.sends(iam(TO_PARIS, "")).sends(isup(SAM_12));
    assertThat(paris.drainAndFollow()).containsExactly(IAM, SAM);
    paris.sends(isup("12")).expects(RLC);
    assertThat(called(paris.expects(IAM))).isEqualTo("33140012");
    clear(exchange, paris);
  }

  @Test
  void digitsThatComeBeforeTheCotGoInTheIam() {
    madrid.sends(isup("01 08 2100 0a 00 02 00" + TO_PARIS)).sends(isup(SAM_3_ST));
    paris.expectsNothing();
    madrid.sends(isup("05 01"));
    assertThat(called(paris.expects(IAM))).isEqualTo("3314003F");
    clear(madrid, paris);
  }

  @Test
  void digitsFollowAnIamThatWaitsForItsOwnCheck() throws ConfigException {
    reload(with(GATEWAY, "paris", "continuityCheck: true"));
    exchange.sends(iam(TO_PARIS, "")).sends(isup(SAM_12));
    assertThat(paris.drainAndFollow()).containsExactly(IAM, SAM);
    clear(exchange, paris);
  }

  /** D.2.1.4.8: T10 is for the last exchange that speaks ISUP. */
  @Test
  void betweenTwoGroupsWithOverlapTheCallGoesOnAtOnceAndWithoutT10() throws ConfigException {
    reload(with(with(GATEWAY, "madrid", OVERLAP), "paris", OVERLAP));
    madrid.sends(iam("03 041033", ""));
    paris.expectsNothing();
    madrid.sends(isup(SAM_12));
    assertThat(called(paris.expects(IAM))).isEqualTo("3312");
    advance(10);
    madrid.sends(isup(SAM_3_ST)).expectsNothing();
    assertThat(hex(paris.expects(SAM))).isEqualTo("0202000200f3");
    clear(madrid, paris);
  }

  /** D.1.3: the other relation may have agreed on en bloc. */
  @Test
  void towardAGroupWithoutOverlapTheNumberIsCollected() throws ConfigException {
    reload(with(GATEWAY, "madrid", OVERLAP));
    madrid.sends(iam(TO_PARIS, "")).sends(isup(SAM_12));
    paris.expectsNothing();
    madrid.sends(isup(SAM_3_ST));
    assertThat(called(paris.expects(IAM))).isEqualTo("331400123F");
    clear(madrid, paris);
  }

  @Test
  void laterDigitsDoNotLeadPastABar() throws ConfigException {
    reload(GATEWAY + "screening: [{from: exchange, prefix: \"+33140012\", bar: 21}]\n");
    exchange.sends(iam(TO_PARIS, "")).sends(isup(SAM_12));
    assertThat(paris.drainAndFollow()).containsExactly(IAM);
    clear(exchange, paris);
  }

  @Test
  void aNumberThatOutgrowsTheNextProfileEndsTheCall() throws ConfigException {
    reload(GATEWAY.replace("profile: etsi-v2", "profile: de-t-isup"));
    paris.sends(iam(TO_HOME, "")).sends(isup("02 02 00 09 001111111111111111"));
    assertThat(exchange.drainAndFollow()).containsExactly(IAM, SAM);
    paris.sends(isup(SAM_12)).expectsRelease(INVALID_NUMBER_FORMAT);
    exchange.expectsRelease(INVALID_NUMBER_FORMAT);
  }

  @Test
  void aSipCalleeThatHasItsInviteGetsNoMoreDigits() {
    paris.sends(iam(TO_SIP, "")).sends(isup(SAM_12));
    assertThat(phone.expects("INVITE").requestUri()).contains("+49401234@");
    phone.refuses(486);
    paris.expectsRelease(USER_BUSY);
  }

  private static String called(IsupMessage iam) {
    return iam.get(CALLED_NUMBER).orElseThrow().signals();
  }
}
