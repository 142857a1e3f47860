package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.CauseValue.NORMAL_UNSPECIFIED;
import static org.isupgw.isup.CauseValue.RECOVERY_ON_TIMER_EXPIRY;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.RSC;
import static org.isupgw.isup.Parameters.CALLED_IN_NUMBER;
import static org.isupgw.isup.Parameters.FREEPHONE;
import static org.isupgw.isup.Parameters.PARAMETER_COMPATIBILITY;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.rlc;

import java.util.HexFormat;
import java.util.List;
import org.isupgw.inap.ops.EstablishTemporaryConnection;
import org.isupgw.inap.ops.InapError;
import org.isupgw.inap.ops.InitialDP;
import org.isupgw.inap.ops.ReleaseCall;
import org.isupgw.isup.Category;
import org.isupgw.isup.IsupMessage;
import org.isupgw.lab.phone.SipMessage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** IN calls on each profile, and by SIP-I. */
class InProfilesTest extends InFlowTest {
  private static final List<String> PROFILES = List.of("itu", "q767", "de-t-isup", "hu-n3");

  /** Circuit 11 is of the first profile, and takes the numbers in +4911; and so on. */
  @Override
  String withoutIn() {
    StringBuilder groups = new StringBuilder();
    StringBuilder routes = new StringBuilder("routes:\n");
    for (String profile : PROFILES) {
      int cic = 11 + PROFILES.indexOf(profile);
      groups.append(
          "  - {name: g%d, pointCode: 200, profile: %s, circuits: [{cics: %d}], timers: {t7: 25s}}\n"
              .formatted(cic, profile, cic));
      routes.append("  - {from: core, prefix: \"+49%d\", to: g%d}\n".formatted(cic, cic));
    }
    return CONFIG
        .replace("sip:\n", groups + "sip:\n")
        .replace("routes:\n", routes)
        .replace("trusted: true", "trusted: true, mode: sip-i");
  }

  @ParameterizedTest
  @CsvSource({"11,6fc0", "12,", "13,6f4080", "14,6fc0"})
  void theCalledInNumberLeavesAsTheProfileSaysAndT7HasCause31(int cic, String instruction) {
    phoneDialsFreephone();
    scp.ends(connect(cic + "555"));
    phone.expects(183);
    IsupMessage iam = exchange.expects(IAM);
    assertThat(iam.has(CALLED_IN_NUMBER)).isEqualTo(instruction != null);
    if (instruction != null) {
      assertThat(hex(InTransitFlowTest.octets(iam, PARAMETER_COMPATIBILITY).toByteArray()))
          .contains(instruction);
    }
    advance(25);
    exchange.expectsRelease(NORMAL_UNSPECIFIED);
    phone.expectsFailure(480);
  }

  @Test
  void aCircuitThatQ767GivesUpWithCause31IsNoExpiryOfT7() {
    phoneDialsFreephone();
    scp.continues(new EstablishTemporaryConnection(national("12555"), null, null, null));
    phone.expects(183);
    exchange.expects(IAM);
    exchange.sends(acm());
    phone.expects(180);
    core.isup().trunkGroup("g12").reset(List.of(exchange.cic));
    exchange.expects(RSC);
    exchange.sends(rlc());
    scp.expectsError(InapError.ETC_FAILED).ends(new ReleaseCall(null));
    phone.expectsFailure(480);
  }

  @Test
  void aSipICalleeGetsTheCalledInNumberAndItsSuspensionEndsTheCall() {
    exchangeDialsFreephone();
    scp.ends(connect("30111"));
    exchange.expects(ACM);
    assertThat(hex(phone.expects("INVITE").body())).contains("6f06831008103204", "39026fc0");
    phone.answers();
    exchange.expects(ANM);
    phone.sends(enclosing(phone.request("INFO"), "0d0100")).expects(200);
    exchange.expectsRelease(RECOVERY_ON_TIMER_EXPIRY);
    phone.accepts("BYE");
  }

  @Test
  void aSipICallerGetsTheEarlyAcmAndThenACpg() {
    phone.invites(enclosing(phone.newInvite(FREEPHONE), "010020010f03020006831008103204"));
    assertThat(scp.expects(InitialDP.class).category()).isEqualTo(Category.PAYPHONE);
    scp.ends(connect("30111"));
    assertThat(hex(phone.expects(183).body())).isEqualTo("06001400");
    exchange.expects(IAM);
    exchange.sends(acm());
    assertThat(hex(phone.expects(180).body())).startsWith("2c01");
    exchange.releases(USER_BUSY);
    assertThat(hex(phone.expectsFailure(486).body())).startsWith("0c").endsWith("91");
  }

  private static SipMessage enclosing(SipMessage message, String hex) {
    return message.withBody("application/ISUP; version=itu-t92+", HexFormat.of().parseHex(hex));
  }

  private static String hex(byte[] octets) {
    return HexFormat.of().formatHex(octets);
  }
}
