package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.isupgw.gateway.flow.FakePhone.AUDIO;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.INF;
import static org.isupgw.isup.MessageType.IRS;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;

import java.util.List;
import org.isupgw.config.ConfigException;
import org.isupgw.isup.MessageType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Q.767 E.4.1.1.1 and E.8.2: an agreement may keep restricted numbers from going abroad. */
class RestrictedNumbersTest extends AbroadFlowTest {
  private static final String WITHHOLDING = with(GATEWAY, "paris", "restrictedNumbers: withhold");
  private static final String RESTRICTED_CALLER = "0a050417945555";
  private static final String OPEN_CALLER = "0a050413945555";

  /** Those of the caller and of the callee. */
  private static final String SUBADDRESSES = "030a6d038050317103805032";

  @Test
  void byDefaultTheyGoWithTheirRestriction() {
    assertThat(sentFor(RESTRICTED_CALLER + SUBADDRESSES))
        .containsExactly(RESTRICTED_CALLER, SUBADDRESSES);
  }

  /** E.4.2.2.4: the subaddress is restricted with the number. */
  @Test
  void aRestrictedCallingNumberAndItsSubaddressStayAtHome() throws ConfigException {
    reload(WITHHOLDING);
    assertThat(sentFor(RESTRICTED_CALLER + SUBADDRESSES)).containsExactly("03057103805032");
    assertThat(record().calling()).isEqualTo("+495555");
    assertThat(record().callingRestricted()).isTrue();
    assertThat(sentFor(OPEN_CALLER + SUBADDRESSES)).containsExactly(OPEN_CALLER, SUBADDRESSES);
  }

  @Test
  void noOtherParameterOfALaterVersionCarriesIt() throws ConfigException {
    reload(WITHHOLDING.replace("4200, profile: q767", "4200, profile: itu"));
    String additional = "c006060411945555";
    String location = "3f050413945555";
    String redirecting = "0b050414946666";
    String original = "28050410947777";
    assertThat(sentFor(RESTRICTED_CALLER + additional + location + redirecting + original))
        .containsExactly(original);
    assertThat(sentFor(OPEN_CALLER + "c006060415948888")).containsExactly(OPEN_CALLER);
  }

  @Test
  void norDoesTheAnswerToARequestForIt() throws ConfigException {
    reload(WITHHOLDING.replace("4200, profile: q767", "4200, profile: itu"));
    phone.invites(phone.newInvite("+331400").with("Privacy", "id").withSdp(AUDIO));
    assertThat(paris.expects(IAM).has(CALLING_NUMBER)).isFalse();
    assertThat(hex(paris.sends(isup("03 0100 00")).expects(INF))).isEqualTo("04010000");
    assertThat(optionalOf(paris.sends(isup("36 01 3b0101 00")).expects(IRS)))
        .containsExactly("3c0100");
    paris.releases(USER_BUSY);
    phone.expectsFailure(486);
  }

  /** E.8.2.1 and E.8.2.4. */
  @Test
  void aRestrictedConnectedNumberBecomesNotAvailable() throws ConfigException {
    reload(WITHHOLDING);
    paris.sends(iam(TO_HOME, "080180"));
    exchange.expects(IAM);
    exchange.sends(isup("07 1614 01 21050317032143 03054d03805031 00"));
    assertThat(optionalOf(paris.expects(MessageType.CON))).containsExactly("2102000b");
    clear(paris, exchange);
  }

  @ParameterizedTest
  @CsvSource({
    "withhold, 112, false",
    "emergency-only, 112, true",
    "emergency-only, +331400, false"
  })
  void anEmergencyCallHasItsNumberOnlyIfThatIsAgreed(String agreed, String number, boolean sent)
      throws ConfigException {
    reload(with(GATEWAY, "paris", "restrictedNumbers: " + agreed));
    phone.invites(phone.newInvite(number).with("Privacy", "id").withSdp(AUDIO));
    assertThat(paris.expects(IAM).has(CALLING_NUMBER)).isEqualTo(sent);
    paris.releases(NORMAL_CLEARING);
    phone.expectsFailure(480);
  }

  @Test
  void anUnknownAgreementIsRefusedWithTheChoices() {
    assertThatThrownBy(() -> reload(with(GATEWAY, "paris", "restrictedNumbers: false")))
        .hasMessageContainingAll("restrictedNumbers", "withhold", "emergency-only");
  }

  /** The optional parameters that Paris gets of a national IAM with these. */
  private List<String> sentFor(String optional) {
    exchange.sends(iam(TO_PARIS, optional));
    List<String> sent = optionalOf(paris.expects(IAM));
    clear(exchange, paris);
    return sent;
  }
}
