package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.CauseValue.NETWORK_OUT_OF_ORDER;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.CauseValue.NO_CIRCUIT_AVAILABLE;
import static org.isupgw.isup.CauseValue.TEMPORARY_FAILURE;
import static org.isupgw.lab.exchange.Messages.iam;

import org.isupgw.lab.phone.SipMessage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** RFC 3261 21.5.4 and 20.33. */
class RetryAfterTest extends FailoverFlow {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "7 | 7",
        "007 (back; soon, I hope) ;duration=60 | 7",
        "120;duration=3600 | 120",
        "99999999999999999999999 | 300"
      })
  void aPeerGetsNoCallsForThatTime(String header, int seconds) {
    refusal(503, header);
    isBusyAt(backup);
    advance(seconds - 1);
    call(CORE_THEN_BACKUP);
    isBusyAt(backup);
    call(CORE_ALONE);
    exchange.expectsRelease(TEMPORARY_FAILURE);
    assertThat(record().reason())
        .isEqualTo("core gets no calls for " + seconds + " s: it answered 503 with Retry-After");
    advance(1);
    call(CORE_THEN_BACKUP);
    isBusyAt(phone);
  }

  @ParameterizedTest
  @CsvSource({"503, 0", "503, soon", "503, -5", "503, 1.5", "500, 60"})
  void nothingElseHoldsCallsBack(int status, String header) {
    refusal(status, header);
    isBusyAt(backup);
    call(CORE_THEN_BACKUP);
    isBusyAt(phone);
  }

  @Test
  void anEmergencyCallStillGoesThere() {
    refusal(503, "60");
    isBusyAt(backup);
    exchange.sends(iam("112", "40555100"));
    isBusyAt(phone);
  }

  @Test
  void aCallThatIsHeldBackHasTheCauseOfThe503() {
    call(CORE_ALONE);
    SipMessage full = phone.response(phone.expects("INVITE"), 503).with("Retry-After", "5");
    phone.sends(full.with("Reason", "Q.850;cause=34")).expects("ACK");
    exchange.expectsRelease(NO_CIRCUIT_AVAILABLE);
    call(CORE_ALONE);
    exchange.expectsRelease(NO_CIRCUIT_AVAILABLE);
  }

  @Test
  void aCallThatIsUpCanStillEnd() {
    answeredBy(phone, iam("20123456", "40555100"));
    exchange.on(2);
    refusal(503, "60");
    isBusyAt(backup);
    exchange.on(1).releases(NORMAL_CLEARING);
    phone.accepts("BYE");
  }

  @Test
  void itHoldsOneAddressOnly() {
    startPeers();
    call(TWO_ADDRESSES);
    first
        .sends(first.response(first.expects("INVITE"), 503).with("Retry-After", "5"))
        .expects("ACK");
    isBusyAt(second);
    call(TWO_ADDRESSES);
    isBusyAt(second);
    advance(5);
    call(TWO_ADDRESSES);
    isBusyAt(first);
  }

  @Test
  void aProbeIsRepeatedWhenItsRetryAfterEnds() {
    coreHas("probe: 60s");
    startPeers();
    phone.sends(phone.response(phone.expects("OPTIONS"), 503).with("Retry-After", "3"));
    call(CORE_ALONE);
    exchange.expectsRelease(NETWORK_OUT_OF_ORDER);
    exchange.sends(iam("112", "40555100"));
    isBusyAt(phone);
    advance(3);
    phone.accepts("OPTIONS");
    call(CORE_ALONE);
    isBusyAt(phone);
  }

  @Test
  void anAnsweredProbeDoesNotCutTheTimeShort() {
    coreHas("probe: 10s");
    startPeers();
    phone.sends(phone.response(phone.expects("OPTIONS"), 503).with("Retry-After", "15"));
    advance(10);
    phone.accepts("OPTIONS");
    call(CORE_THEN_BACKUP);
    isBusyAt(backup);
    advance(5);
    call(CORE_THEN_BACKUP);
    isBusyAt(phone);
  }

  private void refusal(int status, String retryAfter) {
    call(CORE_THEN_BACKUP);
    SipMessage response = phone.response(phone.expects("INVITE"), status);
    phone.sends(response.with("Retry-After", retryAfter)).expects("ACK");
  }
}
