package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.MessageType.CHG;
import static org.isupgw.isup.MessageType.CHGE;
import static org.isupgw.isup.MessageType.CHGEA;
import static org.isupgw.isup.MessageType.CON;
import static org.isupgw.isup.MessageType.EHZA;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.IDR;
import static org.isupgw.isup.MessageType.IRS;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CHARGE_BAND;
import static org.isupgw.isup.Parameters.CHARGING_INFORMATION;
import static org.isupgw.isup.Parameters.MCID_REQUEST;
import static org.isupgw.isup.Parameters.PRIORITY_CLASS;
import static org.isupgw.isup.Parameters.SPV;
import static org.isupgw.isup.Parameters.TRANSIT_NETWORK;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.anm;
import static org.isupgw.lab.exchange.Messages.iam;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.ForwardCall;
import org.isupgw.isup.German;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.McidRequest;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.Parameters;
import org.isupgw.isup.TransitNetwork;
import org.isupgw.lab.exchange.Messages;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The procedures of de-t-isup, with their configuration keys, between SIP and the exchange. */
class GermanServicesTest extends FlowTest {
  @TempDir static Path folder;

  @Override
  String config() {
    return withPortability(folder, "+4930777;D123")
            .replace(
                "profile: etsi-v2",
                """
                profile: de-t-isup
                    services:
                      holding: true
                      preemption: true
                      carrier: 1033
                      charging: {destinations: ["+49900"]}\
                """)
        + "  - {from: core, to: exchange}\n";
  }

  static String withPortability(Path folder, String rows) {
    try {
      Path file = Files.writeString(folder.resolve("ported.csv"), rows);
      return "portability: '" + file + "'\n" + CONFIG;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void answered() {
    exchange.sends(anm());
    phone.expects(200);
    phone.acks();
  }

  private void rings() {
    exchange.sends(acm());
    phone.expects(180);
  }

  @Test
  void aCallThatRequiresIsupButNoServiceGoesToPlainSip() {
    exchange.sends(
        Messages.iam("30123456", "40555100")
            .with(
                Parameters.FORWARD_CALL,
                ForwardCall.EMPTY.with(
                    ForwardCall.ISUP_PREFERENCE, ForwardCall.IsupPreference.REQUIRED)));
    phone.expects("INVITE");
    phone.refuses(486);
    exchange.expectsRelease(CauseValue.USER_BUSY);
  }

  @Test
  void congestionControlDoesNotCutAnEmergencyCall() {
    for (int step = 0; step < 4; step++) {
      core.isup().at(HOME).congested(FakeExchange.POINT_CODE);
      advance(1);
    }
    phone.invites("+4930123456");
    phone.expectsFailure(503);
    phone.invites("+49112");
    exchange.expects(MessageType.IAM);
    exchange.releases(CauseValue.USER_BUSY);
    phone.expectsFailure(486);
  }

  @Test
  void chargeBandsAndCarrierAreInTheRecord() {
    phone.invites("+499001234");
    assertThat(exchange.expects(IAM).get(TRANSIT_NETWORK))
        .contains(TransitNetwork.national(1, "1033"));
    exchange.sends(IsupMessage.of(CHG).with(CHARGE_BAND, 5));
    rings();
    answered();
    advance(30);
    exchange.sends(
        IsupMessage.of(CHGE)
            .with(CHARGE_BAND, 9)
            .with(CHARGING_INFORMATION, German.Charging.EMPTY));
    assertThat(exchange.expects(CHGEA).get(CHARGING_INFORMATION).orElseThrow())
        .matches(given -> given.get(German.Charging.RESULT) == German.Charging.Result.ZONE_CHANGED);
    assertThat(notes.values())
        .singleElement()
        .matches(open -> Integer.valueOf(9).equals(open.chargeBand()));
    phone.hangsUp();
    exchange.expectsRelease(CauseValue.NORMAL_CLEARING);
    assertThat(record().details())
        .containsEntry("carrier", "1033")
        .containsEntry("chargeBand1", "5 2026-03-01T10:00:00.000Z")
        .containsEntry("chargeBand2", "9 2026-03-01T10:00:30.000Z");
  }

  @Test
  void heldCallEndsForTheCallerAndIsRecordedAtOnce() {
    phone.invites("+4930123456");
    exchange.expects(IAM);
    rings();
    exchange.sends(
        IsupMessage.of(IDR).with(MCID_REQUEST, McidRequest.EMPTY.with(McidRequest.HOLDING, true)));
    exchange.expects(IRS);
    answered();
    advance(5);
    phone.hangsUp();
    exchange.expects(EHZA);
    assertThat(record().durationMs()).isEqualTo(5000);
    assertThat(record().details()).containsEntry("held", "true");
    advance(30 * 60 - 1);
    exchange.expectsNothing();
    advance(1);
    exchange.expectsRelease(CauseValue.NORMAL_CLEARING);
  }

  @ParameterizedTest
  @ValueSource(strings = {"110", "112", "+49112", "0110", "0049112", "030110", "01033112", "1-1-2"})
  void emergencyCallHasPriority(String dialled) {
    phone.invites(dialled);
    assertThat(exchange.expects(IAM).get(PRIORITY_CLASS)).contains(true);
    phone.cancels();
    exchange.expectsRelease(CauseValue.NORMAL_CLEARING);
    assertThat(record().details()).containsEntry("priority", "true");
  }

  @Test
  void emergencyCallPreempts() {
    exchange.on(1).sends(iam("30123456", "40555100"));
    phone.expects("INVITE");
    phone.answers();
    exchange.expects(CON);
    exchange.on(2).sends(iam("30123457", "40555100").with(PRIORITY_CLASS, true));
    phone.expects("INVITE");
    phone.answers();
    exchange.expects(CON);
    backup.invites("112");
    assertThat(phone.accepts("BYE").header("Reason")).startsWith("Q.850;cause=8");
    assertThat(record().reason()).contains("a call with priority took the circuit");
    exchange.expectsRelease(CauseValue.PREEMPTION_CIRCUIT_RESERVED);
    exchange.expects(IAM);
    assertThat(exchange.cic.value()).isEqualTo(1);
    exchange.releases(CauseValue.USER_BUSY);
    backup.expectsFailure(486);
    exchange.on(2).releases(CauseValue.NORMAL_CLEARING);
    phone.accepts("BYE");
  }

  @Test
  void portedNumberIsFoundOnRelease() {
    phone.invites("+49307771");
    exchange.expects(IAM);
    exchange.releases(CauseValue.UNALLOCATED_NUMBER);
    assertThat(exchange.expects(IAM).get(CALLED_NUMBER).orElseThrow().digits())
        .isEqualTo("D123307771");
    rings();
    answered();
    phone.hangsUp();
    exchange.expectsRelease(CauseValue.NORMAL_CLEARING);
    assertThat(record().called()).isEqualTo("+49307771");
    assertThat(record().details()).containsEntry("routingNumber", "D123");
  }

  @Test
  void numberThatIsNotPortedGives404() {
    phone.invites("+49308881");
    exchange.expects(IAM);
    exchange.releases(CauseValue.UNALLOCATED_NUMBER);
    phone.expectsFailure(404);
    assertThat(record().details()).containsEntry("portability", "not ported");
  }

  @Test
  void hexDPassesBothWays() {
    exchange.sends(iam("D12330123456", "40555100"));
    assertThat(phone.expects("INVITE").requestUri())
        .startsWith("sip:+4930123456;npdi;rn=+49-D123@");
    phone.refuses(486);
    exchange.expectsRelease(CauseValue.USER_BUSY);
    phone.invites("+49D12330123456");
    assertThat(exchange.expects(IAM).get(CALLED_NUMBER).orElseThrow().digits())
        .isEqualTo("D12330123456");
    phone.cancels();
    exchange.expectsRelease(CauseValue.NORMAL_CLEARING);
  }

  @Test
  void refusedServiceLeavesARecordWithItsNumbers() {
    exchange.sends(iam("30123456", "40555100").with(SPV, German.Spv.EMPTY));
    exchange.expectsRelease(CauseValue.SERVICE_NOT_AVAILABLE);
    assertThat(record())
        .extracting("calling", "called", "cause", "releasedBy")
        .containsExactly("+4940555100", "+4930123456", 63, "gateway");
  }
}
