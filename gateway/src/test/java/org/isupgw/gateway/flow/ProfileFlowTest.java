package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.CFN;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.MessageType.RLC;
import static org.isupgw.isup.screen.Violations.violations;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.iam;
import static org.isupgw.lab.exchange.Messages.rel;

import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Location;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.Octets;
import org.isupgw.isup.RawParameter;
import org.isupgw.isup.profile.Profiles;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;

/** Whole calls under each profile. */
class ProfileFlowTest {
  private static final IsupMessage CALL = iam("30123456", "40555100");

  private static IsupMessage with(IsupMessage message, int code, String hex) {
    return message.with(new RawParameter(code, Octets.parse(hex)));
  }

  private static String hex(IsupMessage message, int code) {
    return message.parameters().stream()
        .filter(raw -> raw.code() == code)
        .map(raw -> raw.octets().toString())
        .collect(Collectors.joining(" "));
  }

  /** What holds under every profile. */
  abstract static class AnyProfile extends FlowTest {
    private final String profile;

    AnyProfile(String profile) {
      this.profile = profile;
    }

    @Override
    String config() {
      return CONFIG.replace("etsi-v2", profile);
    }

    IsupMessage expectsPermitted(MessageType type) {
      IsupMessage message = exchange.expects(type);
      assertThat(violations(Profiles.named(profile).orElseThrow(), message)).isEmpty();
      return message;
    }

    /** The IAM of a call from SIP, which the exchange then turns down. */
    IsupMessage iamFor(String number) {
      phone.invites(number);
      IsupMessage iam = expectsPermitted(IAM);
      exchange.releases(CauseValue.USER_BUSY);
      phone.expectsFailure(486);
      return iam;
    }

    /** The REL for a call to SIP that is turned down with this status. */
    IsupMessage relFor(int status) {
      phone.expects("INVITE");
      phone.refuses(status);
      IsupMessage rel = expectsPermitted(REL);
      exchange.sends(IsupMessage.of(RLC));
      return rel;
    }

    @Test
    void answeredCallToSipSendsOnlyWhatIsPermitted() {
      exchange.sends(CALL);
      phone.expects("INVITE");
      phone.replies(180);
      expectsPermitted(ACM);
      phone.answers();
      expectsPermitted(ANM);
      phone.hangsUp();
      assertThat(hex(expectsPermitted(REL), 0x12)).endsWith("90");
      exchange.sends(IsupMessage.of(RLC));
    }
  }

  @Nested
  class Itu extends AnyProfile {
    Itu() {
      super("itu");
    }

    @Test
    void parameterThatMustBePassedOnCannotGoToSip() {
      exchange.sends(with(with(CALL, 0xF4, "01"), 0x39, "f480"));
      assertThat(exchange.expectsRelease(new CauseValue(99)).diagnostics())
          .isEqualTo(Octets.of(0xF4));
      assertThat(record().reason()).contains("parameter 0xf4");
    }

    @Test
    void norCanOneInABackwardMessage() {
      phone.invites("+4930123456");
      exchange.expects(IAM);
      exchange.sends(with(with(acm(), 0xF4, "01"), 0x39, "f480"));
      exchange.expectsRelease(new CauseValue(99));
      phone.expectsFailure(500);
    }
  }

  @Nested
  class EtsiV2 extends AnyProfile {
    EtsiV2() {
      super("etsi-v2");
    }

    @Test
    void unknownParameterGetsCfnAndTheCallGoesOn() {
      exchange.sends(with(CALL, 0xF4, "01"));
      assertThat(hex(expectsPermitted(CFN), 0x12)).isEqualTo("83e3f4");
      assertThat(hex(relFor(486), 0x12)).startsWith("8a91");
    }

    @Test
    void parameterThatMayBeLostDoesNotStopACallToSip() {
      exchange.sends(with(with(CALL, 0xF4, "01"), 0x39, "f4c4"));
      assertThat(hex(expectsPermitted(CFN), 0x12)).isEqualTo("83e3f4");
      relFor(486);
    }
  }

  @Nested
  class Q767 extends AnyProfile {
    Q767() {
      super("q767");
    }

    @Test
    void callingNumberGoesOutInternational() {
      IsupMessage iam = iamFor("+4930123456");
      assertThat(hex(iam, 0x0A)).isEqualTo("04139404551500");
      assertThat(hex(iam, 0x07)).isEqualTo("2100");
    }

    @Test
    void unknownParameterIsDroppedInSilenceAndTheCauseFolds() {
      exchange.sends(with(CALL, 0xF4, "01"));
      assertThat(hex(relFor(484), 0x12)).isEqualTo("8a9c");
      exchange.sends(CALL);
      assertThat(hex(relFor(483), 0x12)).isEqualTo("8a9f");
    }

    @Test
    void ourOwnCauseIsInternational() {
      exchange.sends(with(CALL, 0x04, "04103321"));
      assertThat(exchange.expectsRelease(CauseValue.NO_ROUTE_TO_DESTINATION).location())
          .isEqualTo(Location.INTERNATIONAL);
    }

    @Test
    void refusedCallLeavesARecord() {
      exchange.sends(with(CALL, 0x02, "06"));
      exchange.expectsRelease(CauseValue.BEARER_NOT_IMPLEMENTED);
      assertThat(record()).extracting("called", "cause").containsExactly("+4930123456", 65);
      assertThat(record().reason()).contains("transmissionMedium with medium 6");
    }
  }

  @Nested
  class DeTIsup extends AnyProfile {
    DeTIsup() {
      super("de-t-isup");
    }

    @Test
    void relNamesOurPointCode() {
      exchange.sends(CALL);
      assertThat(hex(relFor(486), 0x1E)).isEqualTo("6400");
    }

    @Test
    void iamSaysInterworkingAndHasTwoInstructionOctets() {
      IsupMessage iam = iamFor("+4930123456");
      assertThat(hex(iam, 0x07)).isEqualTo("4800");
      assertThat(hex(iam, 0x39)).contains("3d4080");
    }

    @Test
    void numberOf23DigitsIsNotSent() {
      phone.invites("+49" + "3".repeat(23));
      phone.expectsFailure(484);
      assertThat(record().cause()).isEqualTo(28);
    }
  }

  @Nested
  class HuN3 extends AnyProfile {
    HuN3() {
      super("hu-n3");
    }

    @Test
    void callingNumberIsSentEvenIfNotAvailable() {
      phone.invites(
          phone
              .newInvite("+4930123456")
              .with("From", "<sip:nobody@example.com>;tag=1")
              .withSdp(FakePhone.AUDIO));
      assertThat(hex(expectsPermitted(IAM), 0x0A)).isEqualTo("000b");
      exchange.sends(with(rel(CauseValue.USER_BUSY), 0xF4, "01"));
      assertThat(hex(expectsPermitted(RLC), 0x12)).isEqualTo("83e3f4");
      phone.expectsFailure(486);
    }
  }

  @Nested
  class ToSipI extends FlowTest {
    @Override
    String config() {
      return CONFIG.replace("trusted: true", "trusted: true, mode: sip-i");
    }

    @Test
    void parameterThatMustBePassedOnGoesInTheBody() {
      exchange.sends(with(with(CALL, 0xF4, "01"), 0x39, "f480"));
      assertThat(Octets.copyOf(phone.expects("INVITE").body()).toString())
          .contains("f40101", "3902f480");
      phone.refuses(486);
      exchange.expectsRelease(CauseValue.USER_BUSY);
    }
  }

  @Nested
  class Derived extends FlowTest {
    @Override
    String config() {
      return CONFIG.replace("etsi-v2", "mine")
          + """
          profiles:
            - name: mine
              base: etsi-v2
              messages: {CFN: off}
              parameters: {callingNumber: off}
              iam: {satellites: 1, interworking: on, isupAllTheWay: off, isupPreference: required,
                    isdnAccess: on, category: 15, medium: speech}
          """;
    }

    @Test
    void iamFromSipHasTheDefaultsAndNothingThatIsOff() {
      phone.invites("+4930123456");
      IsupMessage iam = exchange.expects(IAM);
      assertThat(Stream.of(0x07, 0x09, 0x02, 0x0A).map(code -> hex(iam, code)))
          .containsExactly("8801", "0f", "00", "");
      assertThat(hex(iam, 0x06)).endsWith("1");
      exchange.sends(with(acm(), 0xF4, "01")).expectsNothing();
      phone.expects(180);
      exchange.releases(CauseValue.USER_BUSY);
      phone.expectsFailure(486);
    }
  }
}
