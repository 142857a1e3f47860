package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.INF;
import static org.isupgw.isup.MessageType.INR;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.isup.Parameters.COLLECT_CALL_REQUEST;
import static org.isupgw.isup.Parameters.INFORMATION;
import static org.isupgw.lab.exchange.Messages.iam;

import java.nio.file.Path;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.Information;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.NatureOfAddress;
import org.isupgw.isup.PartyNumber;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The procedures of hu-n3, with their configuration keys, between SIP and the exchange. */
class HungarianServicesTest extends FlowTest {
  private static final IsupMessage CALL = iam("12345678", "22555100");
  private static final NatureOfAddress CONCATENATED = new NatureOfAddress(8);

  @TempDir static Path folder;

  @Override
  String config() {
    return GermanServicesTest.withPortability(folder, "06 1 777 0000,9161")
        .replace("prefix: \"+36\"", "prefix: \"+43\"")
        .replace("+49", "+36")
        .replace("countryCode: 49", "countryCode: 36, nationalPrefix: '06'")
        .replace("t7: 25s", "t7: 25s, t33: 12s")
        .replace(
            "profile: etsi-v2",
            "profile: hu-n3\n    services: {collectCalls: false, routingNumberLength: 4}");
  }

  private void calleeIsBusy() {
    phone.refuses(486);
    exchange.expectsRelease(CauseValue.USER_BUSY);
  }

  @Test
  void inviteWaitsForTheCallingNumber() {
    exchange.sends(CALL.without(CALLING_NUMBER)).expects(INR);
    advance(11);
    phone.expectsNothing();
    exchange.sends(
        IsupMessage.of(INF)
            .with(
                INFORMATION,
                Information.EMPTY.with(
                    Information.CALLING_ADDRESS, Information.CallingAddress.INCLUDED))
            .with(CALLING_NUMBER, PartyNumber.of(NatureOfAddress.NATIONAL, "22555100")));
    assertThat(phone.expects("INVITE").header("From")).contains("+3622555100");
    calleeIsBusy();
    assertThat(record().calling()).isEqualTo("+3622555100");
  }

  @Test
  void noInfWithinT33() {
    exchange.sends(CALL.without(CALLING_NUMBER)).expects(INR);
    advance(12);
    exchange.expectsRelease(CauseValue.RECOVERY_ON_TIMER_EXPIRY);
    assertThat(record())
        .extracting("called", "reason")
        .containsExactly("+3612345678", "exchange: no INF within T33");
  }

  @Test
  void concatenatedNumberIsRoutedByItsDirectoryNumber() {
    exchange.sends(CALL.with(CALLED_NUMBER, PartyNumber.of(CONCATENATED, "916112345678F")));
    assertThat(phone.expects("INVITE").requestUri()).startsWith("sip:+3612345678@");
    calleeIsBusy();
    assertThat(record().called()).isEqualTo("+3612345678");
    assertThat(record().details()).containsEntry("routingNumber", "9161");
  }

  @Test
  void queryOnRelease() {
    phone.invites("+3617770000");
    exchange.expects(IAM);
    exchange.releases(CauseValue.PORTED_NUMBER);
    assertThat(exchange.expects(IAM).get(CALLED_NUMBER))
        .contains(PartyNumber.of(CONCATENATED, "916117770000F"));
    exchange.releases(CauseValue.PORTED_NUMBER);
    phone.expectsFailure(404);
  }

  @Test
  void collectCallIsRefused() {
    exchange.sends(CALL.with(COLLECT_CALL_REQUEST, true));
    exchange.expectsRelease(CauseValue.FACILITY_REJECTED);
    assertThat(record().details()).containsEntry("collectCall", "true");
  }
}
