package org.isupgw.isup.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.INF;
import static org.isupgw.isup.MessageType.INR;
import static org.isupgw.isup.MessageType.SAM;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.isup.Parameters.INFORMATION;
import static org.isupgw.isup.Parameters.INFORMATION_REQUEST;
import static org.isupgw.isup.Parameters.SUBSEQUENT_NUMBER;

import java.util.stream.IntStream;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.profile.IsupTimer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** HIF-004 2.1.3, 2.1.6 and 11. */
class CallingNumberRequestTest extends ServiceFlow {
  private static final IsupMessage NO_CALLER = iam().without(CALLING_NUMBER);
  private static final IsupMessage INR_FOR_NUMBER =
      IsupMessage.of(INR).with(raw(INFORMATION_REQUEST, "8100"));
  private static final IsupMessage DIGIT =
      IsupMessage.of(SAM).with(SUBSEQUENT_NUMBER, PartyNumber.subsequent("7"));

  private static IsupMessage inf(String bits) {
    return IsupMessage.of(INF).with(raw(INFORMATION, bits));
  }

  private Party waiting() {
    inService("hu-n3");
    Party callee = isCalled(NO_CALLER.with(CALLED_NUMBER, national("123456")));
    assertThat(hex(expects(INR), INFORMATION_REQUEST)).isEqualTo("8100");
    return callee;
  }

  @Test
  void iamAndWhatFollowsItWaitForTheInf() {
    Party callee = waiting();
    sends(DIGIT);
    assertThat(callee.heard).isEmpty();
    sends(inf("0300").with(CALLING_NUMBER, CALLER));
    assertThat(callee.types()).containsExactly(IAM, SAM);
    assertThat(callee.heard.get(0).get(CALLING_NUMBER)).contains(CALLER);
  }

  @Test
  void notAvailableLetsTheCallGoOn() {
    Party callee = waiting();
    sends(inf("0100"));
    assertThat(callee.heard.get(0).get(CALLING_NUMBER)).contains(PartyNumber.NOT_AVAILABLE);
  }

  @Test
  void t33Releases() {
    Party callee = waiting();
    expires(IsupTimer.T33);
    expectsRelease(102);
    assertThat(callee.heard).isEmpty();
    assertThat(callee.release.why()).isEqualTo("no INF within T33");
  }

  @Test
  void relWhileWaitingStopsT33() {
    Party callee = waiting();
    releases(rel(16));
    assertThat(callee.cause()).isEqualTo(16);
    assertThat(clock.pending()).isZero();
  }

  @Test
  void waitingMessagesAreBounded() {
    Party callee = waiting();
    IntStream.range(0, 40).forEach(i -> sends(DIGIT));
    expectsRelease(111);
    assertThat(callee.heard).isEmpty();
  }

  @Test
  void addressNotAvailableIsNotAskedAbout() {
    inService("hu-n3");
    assertThat(isCalled(iam().with(CALLING_NUMBER, PartyNumber.NOT_AVAILABLE)).types())
        .containsExactly(IAM);
  }

  @ParameterizedTest
  @ValueSource(strings = {"itu", "etsi-v2", "q767", "de-t-isup"})
  void otherProfilesDoNotAsk(String profile) {
    inService(profile);
    assertThat(isCalled(NO_CALLER).types()).containsExactly(IAM);
  }

  @Test
  void inrGetsTheNumberOrNotAvailable() {
    inService("hu-n3");
    dials("12345678");
    sends(INR_FOR_NUMBER);
    IsupMessage included = expects(INF);
    assertThat(hex(included, INFORMATION)).isEqualTo("0300");
    assertThat(included.get(CALLING_NUMBER)).contains(CALLER);
    starts(NO_CALLER);
    expects(IAM);
    sends(INR_FOR_NUMBER);
    IsupMessage none = expects(INF);
    assertThat(hex(none, INFORMATION)).isEqualTo("0100");
    assertThat(none.has(CALLING_NUMBER)).isFalse();
  }
}
