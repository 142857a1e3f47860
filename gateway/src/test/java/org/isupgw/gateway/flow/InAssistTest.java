package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.gateway.flow.FakePhone.AUDIO;
import static org.isupgw.isup.CauseValue.BEARER_NOT_IMPLEMENTED;
import static org.isupgw.isup.CauseValue.CALL_REJECTED;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.CauseValue.NORMAL_UNSPECIFIED;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.Parameters.CALLED_IN_NUMBER;
import static org.isupgw.isup.Parameters.CALLING_CATEGORY;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.isup.Parameters.CORRELATION_ID;
import static org.isupgw.isup.Parameters.FORWARD_CALL;
import static org.isupgw.isup.Parameters.OPTIONAL_BACKWARD_CALL;
import static org.isupgw.isup.Parameters.PROPAGATION_DELAY;
import static org.isupgw.isup.Parameters.SCF_ID;
import static org.isupgw.isup.Parameters.TRANSMISSION_MEDIUM;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.anm;
import static org.isupgw.lab.exchange.Messages.iam;
import static org.isupgw.lab.exchange.Messages.rlc;

import org.isupgw.inap.ops.AssistRequestInstructions;
import org.isupgw.inap.ops.EstablishTemporaryConnection;
import org.isupgw.inap.ops.InapError;
import org.isupgw.inap.ops.Operation;
import org.isupgw.inap.ops.ReleaseCall;
import org.isupgw.inap.ops.SpecializedResourceReport;
import org.isupgw.isup.Cause;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Location;
import org.isupgw.isup.Medium;
import org.isupgw.isup.NatureOfAddress;
import org.isupgw.isup.Octets;
import org.isupgw.isup.PartyNumber;
import org.junit.jupiter.api.Test;

/** ETR 164 9.5.2 to 9.5.4: a resource in another exchange, and ours for another exchange. */
class InAssistTest extends InVoiceFlowTest {
  private static final Octets CORRELATION = Octets.of(0x00, 0x21, 0x43);
  private static final Octets SCF = Octets.of(0x07);
  private static final PartyNumber OVER_SIP_I =
      PartyNumber.of(NatureOfAddress.INTERNATIONAL, "361999");

  @Test
  void theIamOfATemporaryConnectionIsThatOfTable9() {
    phoneDialsFreephone();
    scp.continues(temporary(national("30999")));
    phone.expects(183);
    IsupMessage iam = exchange.expects(IAM);
    assertThat(called(iam)).isEqualTo("30999F");
    assertThat(iam.get(CORRELATION_ID)).contains(CORRELATION);
    assertThat(iam.get(SCF_ID)).contains(SCF);
    assertThat(hex(iam, FORWARD_CALL)).isEqualTo("a000");
    assertThat(hex(iam, CALLING_CATEGORY)).isEqualTo("0a");
    assertThat(hex(iam, TRANSMISSION_MEDIUM)).isEqualTo("03");
    assertThat(iam.has(PROPAGATION_DELAY)).isTrue();
    assertThat(iam.has(CALLING_NUMBER) || iam.has(CALLED_IN_NUMBER)).isFalse();
    exchange.sends(acm()).sends(anm());
    phone.expects(180);
    assertThat(phone.expects(200).audio().port()).isEqualTo(circuitPort());
    phone.acks();
    advance(120);

    scp.continues(DISCONNECT);
    exchange.expectsRelease(NORMAL_UNSPECIFIED);
    scp.ends(connect("30111"));
    IsupMessage onward = exchange.expects(IAM);
    assertThat(onward.get(CALLING_NUMBER).orElseThrow().digits()).isEqualTo("40555100");
    assertThat(onward.has(CORRELATION_ID)).isFalse();
    assertThat(phone.expects("INVITE").audio().port()).isEqualTo(circuitPort());
    phone.answers();
    phone.hangsUp();
    exchange.expectsRelease(NORMAL_CLEARING);
  }

  @Test
  void aCallerOnACircuitIsAssistedOverSipI() {
    exchangeDialsFreephone();
    scp.continues(temporary(OVER_SIP_I));
    assertThat(exchange.expects(ACM).has(OPTIONAL_BACKWARD_CALL)).isFalse();
    assertThat(enclosed(backup.expects("INVITE")).get(CORRELATION_ID)).contains(CORRELATION);
    backup.answers();
    exchange.expects(ANM);
    assertThat(media.connection().settings.remote()).isEqualTo(AUDIO);
    scp.continues(DISCONNECT);
    assertThat(backup.accepts("BYE").header("Reason")).contains("cause=31");
    assertThat(media.connection().settings.remote()).isNull();
    scp.ends(RELEASE);
    exchange.expectsRelease(NORMAL_UNSPECIFIED);
  }

  @Test
  void aFailureBeforeTheAnswerIsTheScpsToMend() {
    established();
    exchange.releases(NORMAL_UNSPECIFIED);
    scp.expectsError(InapError.ETC_FAILED);
    scp.continues(temporary(PartyNumber.of(NatureOfAddress.INTERNATIONAL, "331999")));
    scp.expectsError(InapError.ETC_FAILED);
    advance(10);
    scp.expectsAbort();
    phone.expectsFailure(480);
  }

  @Test
  void t7ReleasesBothWaysWithCause31() {
    established();
    advance(25);
    exchange.expectsRelease(NORMAL_UNSPECIFIED);
    assertThat(phone.expectsFailure(480).header("Reason")).contains("cause=31");
    scp.expectsAbort();
  }

  @Test
  void aReleaseAfterTheAnswerKeepsTheCaller() {
    established();
    exchange.sends(acm()).sends(anm());
    phone.expects(180);
    phone.expects(200);
    phone.acks();
    exchange.releases(NORMAL_CLEARING);
    phone.expectsNothing();
    scp.expectsNothing();
    scp.ends(new ReleaseCall(Cause.of(CALL_REJECTED, Location.TRANSIT)));
    assertThat(phone.accepts("BYE").header("Reason")).contains("cause=21");
  }

  @Test
  void theCallersReleaseEndsTheTemporaryConnection() {
    established();
    phone.cancels();
    exchange.expects(REL);
    exchange.sends(rlc());
    scp.expectsAbort();
  }

  @Test
  void plainSipCannotCarryTheIds() {
    exchangeDialsFreephone();
    scp.continues(temporary(national("30999"))).expectsError(InapError.ETC_FAILED);
    exchange.expects(ACM);
    scp.continues(new EstablishTemporaryConnection(national("309991234"), null, null, null));
    assertThat(phone.expects("INVITE").requestUri()).startsWith("sip:+49309991234@");
    phone.refuses(486);
    scp.expectsError(InapError.ETC_FAILED).ends(RELEASE);
    exchange.expectsRelease(NORMAL_UNSPECIFIED);
    assertThat(record().details().get("leg1")).contains("cause=79");
  }

  @Test
  void aCallWithoutSoundGetsCause65() {
    exchangeDials(FREEPHONE_IAM.with(TRANSMISSION_MEDIUM, Medium.UNRESTRICTED_64K));
    scp.ends(temporary(OVER_SIP_I));
    exchange.expectsRelease(BEARER_NOT_IMPLEMENTED);
  }

  @Test
  void aHandOffCarriesTheIds() {
    phoneDialsFreephone();
    scp.ends(connect("30999").withCorrelationId(CORRELATION).withScfId(SCF));
    phone.expects(183);
    IsupMessage iam = exchange.expects(IAM);
    assertThat(iam.get(CORRELATION_ID)).contains(CORRELATION);
    assertThat(iam.get(SCF_ID)).contains(SCF);
    assertThat(iam.has(CALLING_NUMBER)).isTrue();
    exchange.releases(USER_BUSY);
    phone.expectsFailure(486);
  }

  @Test
  void theAssistingSspAsksWithTheCorrelationId() {
    exchange.sends(iam("8091", "40555100").with(CORRELATION_ID, CORRELATION).with(SCF_ID, SCF));
    var request = scp.expects(AssistRequestInstructions.class);
    assertThat(request.number().orElseThrow().digits()).isEqualTo("1234");
    scp.continues(RESOURCE, PLAY);
    assertThat(hex(exchange.expects(ACM), OPTIONAL_BACKWARD_CALL)).isEqualTo("01");
    exchange.expects(ANM);
    media.connection().endAnnouncement();
    scp.expects(SpecializedResourceReport.class);
    exchange.releases(NORMAL_UNSPECIFIED);
    scp.expectsAbort();
  }

  @Test
  void withoutAnIdItAsksWithTheNumberAndCanBeHandedTheCall() {
    phone.invites("+498095678");
    var request = scp.expects(AssistRequestInstructions.class);
    assertThat(request.number().orElseThrow().digits()).isEqualTo("8095678");
    scp.ends(connect("30111"));
    phone.expects(183);
    assertThat(called(exchange.expects(IAM))).isEqualTo("30111F");
    exchange.releases(USER_BUSY);
    phone.expectsFailure(486);
  }

  private void established() {
    phoneDialsFreephone();
    scp.continues(temporary(national("30999")));
    phone.expects(183);
    exchange.expects(IAM);
  }

  private static Operation temporary(PartyNumber address) {
    return new EstablishTemporaryConnection(address, CORRELATION, SCF, null);
  }
}
