package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.Parameters.CAUSE;

import org.isupgw.isup.Cause;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Location;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.Octets;
import org.isupgw.lab.exchange.Messages;
import org.isupgw.lab.phone.SipMessage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CauseFlowTest extends RoutedFlowTest {
  private static final Cause NEW_NUMBER =
      Cause.of(CauseValue.NUMBER_CHANGED, Location.PUBLIC_REMOTE)
          .withDiagnostics(Octets.parse("04 06 03 10 03 21 43 65"));

  private SipMessage refusedBy(Cause cause, FakePhone caller, int status) {
    caller.invites("+4930555");
    exchange.expects(MessageType.IAM);
    exchange.sends(IsupMessage.of(MessageType.REL).with(CAUSE, cause)).expects(MessageType.RLC);
    return caller.expectsFailure(status);
  }

  private FakePhone peer(String name) {
    return name.equals("core") ? phone : backup;
  }

  private FakePhone called(String name) {
    exchange.sends(iam(name.equals("core") ? "40555" : "+36555"));
    peer(name).expects("INVITE");
    return peer(name);
  }

  @ParameterizedTest
  @CsvSource({
    "core, 19, 480, RFC 3398: cause 19 to 480",
    "core, 16, 480, RFC 3398: cause 16 to 480",
    "core, 95, 500, RFC 3398: any other cause to 500",
    "core, 18, 486, causes of exchange: cause 18 to 486",
    "backup, 18, 480, causes.csv: cause 18 to 480",
    "backup, 3, 604, causes of backup: cause 3 to 604"
  })
  void thePeersKeysWinThenItsFileThenTheTrunkGroup(
      String from, int cause, int status, String rule) {
    SipMessage response =
        refusedBy(Cause.of(new CauseValue(cause), Location.PUBLIC_REMOTE), peer(from), status);
    assertThat(response.header("Reason"))
        .startsWith("Q.850;cause=" + cause + ";")
        .endsWith(";location=RLN");
    assertThat(record().details()).containsEntry("statusRule", rule);
  }

  @ParameterizedTest
  @CsvSource({
    "core, 486, 17, RFC 3398: 486 to cause 17",
    "core, 480, 19, causes of exchange: 480 to cause 19",
    "backup, 480, 20, causes.csv: 480 to cause 20",
    "backup, 404, 3, causes of exchange: 404 to cause 3",
    "backup, 403, 127, causes.csv: any other status to cause 127"
  })
  void soItIsTowardIsup(String to, int status, int cause, String rule) {
    called(to).refuses(status);
    assertThat(exchange.expectsRelease(new CauseValue(cause)).location())
        .isEqualTo(Location.BEYOND_INTERWORKING);
    assertThat(record().details()).containsEntry("causeRule", rule);
  }

  @ParameterizedTest
  @CsvSource({"core, RLN, PUBLIC_REMOTE", "backup, RLN, BEYOND_INTERWORKING", "backup, u, USER"})
  void reasonWinsOverEveryRowButOnlyATrustedPeerNamesANetwork(
      String to, String word, Location location) {
    FakePhone callee = called(to);
    callee.sends(
        callee.response(callee.invite, 480).with("Reason", "Q.850;cause=17;location=" + word));
    callee.expects("ACK");
    assertThat(exchange.expectsRelease(CauseValue.USER_BUSY).location()).isEqualTo(location);
    assertThat(record().details()).containsEntry("causeRule", "Reason header");
  }

  @Test
  void aNewNumberIsA301UnlessARowSaysOtherwise() {
    assertThat(refusedBy(NEW_NUMBER, phone, 301).header("Contact"))
        .isEqualTo("<sip:+4930123456@127.0.0.1:5060;user=phone>");
    assertThat(refusedBy(NEW_NUMBER, backup, 410).toString()).doesNotContain("30123456");
  }

  @Test
  void aRejectionByTheUserIsADecline() {
    refusedBy(Cause.of(CauseValue.CALL_REJECTED, Location.USER), phone, 603);
  }

  @Test
  void aWarningAboutMediaIsCause65() {
    called("core")
        .sends(phone.response(phone.invite, 488).with("Warning", "305 core \"No\""))
        .expects("ACK");
    exchange.expectsRelease(CauseValue.BEARER_NOT_IMPLEMENTED);
  }

  @Test
  void cause44NeverReachesTheExchangeBeforeUs() {
    called("core")
        .sends(phone.response(phone.invite, 503).with("Reason", "Q.850;cause=44"))
        .expects("ACK");
    exchange.expectsRelease(CauseValue.NO_CIRCUIT_AVAILABLE);
    assertThat(record().details()).containsEntry("causeRule", "cause 44 is passed on as 34");
  }

  @Test
  void aFaultThatTheGatewayFindsArisesThereAndBothSidesAreTold() {
    backup.invites("+4930555");
    exchange.expects(MessageType.IAM);
    exchange.sends(Messages.acm()).sends(Messages.anm());
    backup.expects(180);
    advance(33);
    backup.inbox.removeIf(message -> !message.isRequest());
    assertThat(backup.accepts("BYE").header("Reason"))
        .startsWith("Q.850;cause=102;")
        .endsWith("location=TN");
    assertThat(exchange.expectsRelease(CauseValue.RECOVERY_ON_TIMER_EXPIRY).location())
        .isEqualTo(Location.TRANSIT);
  }
}
