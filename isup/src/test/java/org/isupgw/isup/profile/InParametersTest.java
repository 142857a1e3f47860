package org.isupgw.isup.profile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.IRS;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CALLING_CATEGORY;
import static org.isupgw.isup.Parameters.CHARGED_PARTY;
import static org.isupgw.isup.Parameters.CORRELATION_ID;
import static org.isupgw.isup.Parameters.DIVERSION_TREATMENT;
import static org.isupgw.isup.Parameters.FORWARD_CALL;
import static org.isupgw.isup.Parameters.NATURE_OF_CONNECTION;
import static org.isupgw.isup.Parameters.PARAMETER_COMPATIBILITY;
import static org.isupgw.isup.Parameters.SCF_ID;
import static org.isupgw.isup.Parameters.TRANSMISSION_MEDIUM;

import java.util.List;
import java.util.Optional;
import org.isupgw.isup.Category;
import org.isupgw.isup.ForwardCall;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Medium;
import org.isupgw.isup.NatureOfAddress;
import org.isupgw.isup.NatureOfConnection;
import org.isupgw.isup.Octets;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.PointCode;
import org.isupgw.isup.RawParameter;
import org.isupgw.isup.Treatment;
import org.isupgw.isup.screen.Incoming;
import org.isupgw.isup.screen.Outgoing;
import org.isupgw.isup.screen.Verdict;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InParametersTest {
  private static final IsupMessage PLAIN =
      IsupMessage.of(IAM)
          .with(NATURE_OF_CONNECTION, NatureOfConnection.EMPTY)
          .with(FORWARD_CALL, ForwardCall.EMPTY)
          .with(CALLING_CATEGORY, Category.ORDINARY)
          .with(TRANSMISSION_MEDIUM, Medium.SPEECH)
          .with(CALLED_NUMBER, PartyNumber.of(NatureOfAddress.NATIONAL, "30111"));
  private static final IsupMessage ASSIST =
      InParameters.with(
          InParameters.with(PLAIN, CORRELATION_ID, Octets.of(0, 0x21)),
          DIVERSION_TREATMENT,
          Treatment.Diversion.NOT_ALLOWED);

  @ParameterizedTest
  @CsvSource({
    "itu, 65 80 6e c0",
    "etsi-v2, 65 80 6e c0",
    "de-t-isup, 65 40 80 6e 40 80",
    "hu-n3, 65 c0 6e c0"
  })
  void eachVariantSendsThemWithItsInstructionsAndTakesThem(String name, String instructions) {
    Profile profile = InParameters.extend(builtIn(name));

    for (IsupMessage given : List.of(ASSIST, ASSIST.without(PARAMETER_COMPATIBILITY))) {
      IsupMessage sent = sent(profile, given);
      assertThat(sent.parameters())
          .contains(
              new RawParameter(0x65, Octets.of(0, 0x21)),
              new RawParameter(0x6E, Octets.of(0x82)),
              new RawParameter(0x39, Octets.parse(instructions)));
      assertThat(new Incoming(profile).screen(sent))
          .isEqualTo(new Verdict(Verdict.Action.ACCEPT, sent, Optional.empty(), ""));
    }
  }

  @Test
  void theyAreDroppedWhereThereIsNoRoomOrNoWish() {
    assertThat(sent(InParameters.extend(builtIn("q767")), ASSIST)).isEqualTo(PLAIN);
    assertThat(sent(builtIn("etsi-v2"), ASSIST)).isEqualTo(PLAIN);
    assertThat(sent(InParameters.remove(builtIn("itu")), ASSIST)).isEqualTo(PLAIN);
  }

  @Test
  void hungarianIsupGainsNoChargedParty() {
    assertThat(InParameters.extend(builtIn("hu-n3")).carries(IRS, CHARGED_PARTY)).isFalse();
    assertThat(InParameters.extend(builtIn("etsi-v2")).carries(IRS, CHARGED_PARTY)).isTrue();
  }

  @Test
  void fullInstructionsStayAsTheyAre() {
    RawParameter full = new RawParameter(0x39, Octets.parse("e3 c0 ".repeat(127).strip()));

    assertThat(InParameters.with(PLAIN.with(full), SCF_ID, Octets.of(7)))
        .isEqualTo(PLAIN.with(full).with(SCF_ID, Octets.of(7)));
  }

  private static Profile builtIn(String name) {
    return Profiles.named(name).orElseThrow();
  }

  private static IsupMessage sent(Profile profile, IsupMessage message) {
    return new Outgoing(profile, new PointCode(100)).screen(message).message();
  }
}
