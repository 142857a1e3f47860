package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.gateway.flow.TariffOctets.tlv;
import static org.isupgw.inap.ops.DetectionPoint.O_ANSWER;
import static org.isupgw.inap.ops.DetectionPoint.O_DISCONNECT;
import static org.isupgw.isup.BackwardCall.Charge.CHARGE;
import static org.isupgw.isup.BackwardCall.Charge.NO_CHARGE;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.German.Charging.Result.ZONE_CHANGED;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.APM;
import static org.isupgw.isup.MessageType.CON;
import static org.isupgw.isup.MessageType.CPG;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.Parameters.APPLICATION_TRANSPORT;
import static org.isupgw.isup.Parameters.BACKWARD_CALL;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.anm;
import static org.isupgw.lab.exchange.Messages.iam;

import java.nio.charset.StandardCharsets;
import org.isupgw.inap.ber.BerException;
import org.isupgw.inap.ops.Continue;
import org.isupgw.inap.ops.InapError;
import org.isupgw.inap.ops.InitialDP;
import org.isupgw.inap.ops.SendChargingInformation;
import org.isupgw.isup.BackwardCall;
import org.isupgw.isup.IsupMessage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** ETR 164, 9.1.1.2: SendChargingInformation, between T-ISUP exchanges and for a SIP caller. */
class InChargingSignalsTest extends InChargingFlowTest {
  private static final String CRGT =
      TariffOctets.crgt(TariffOctets.CHARGE, TariffOctets.sequence(TariffOctets.perSecond(2, 0)));

  /** With the tariffMessage of CS-2, and characteristics that are mere filling. */
  private static final String WITH_TARIFF = tlv("30", "800100", "a103800101", tlv("bf32", CRGT));

  @Override
  String withoutIn() {
    return super.withoutIn()
            .replace("etsi-v2", "de-t-isup")
            .replace(", t9: 90s", "")
            .replace("{name: core,", "{name: core, adviceOfCharge: {during: off},")
        + "charging:\n  currency: EUR\n  bands: [{prefix: \"+498009\", band: 12}]\n"
        + "  tariffs: [{band: 12, perMinute: 0.60, increments: 1/1}]\n";
  }

  /** 9.1.1.1.1 has the early ACM's charge indicator come from this operation. */
  @Test
  void theIndicatorIsInTheEarlyAcmAndOverridesTheCallees() throws BerException {
    exchangeDialsFreephone();
    scp.dialogue().sendsRaw(raw(CONNECT), raw(46, "300a8003800101a103800101"));
    scp.expectsEnd();
    assertThat(chargeOf(exchange.expects(ACM))).isEqualTo(NO_CHARGE);
    exchange.expects(IAM);
    IsupMessage charged =
        acm()
            .with(
                BACKWARD_CALL,
                acm().get(BACKWARD_CALL).orElseThrow().with(BackwardCall.CHARGE, CHARGE));
    assertThat(chargeOf(back(charged, CPG))).isEqualTo(NO_CHARGE);
    assertThat(chargeOf(back(anm(), ANM))).isEqualTo(NO_CHARGE);
    callerHangsUp();
    assertThat(record().details())
        .containsEntry("chargeIndicator", "no charge")
        .containsEntry("charge", "0");
  }

  @Test
  void aConnectMessageHasIt() {
    exchangeDialsFreephone();
    scp.ends(SendChargingInformation.of(CHARGE), new Continue());
    phone.expects("INVITE");
    phone.answers();
    assertThat(chargeOf(exchange.expects(CON))).isEqualTo(CHARGE);
    exchange.releases(NORMAL_CLEARING);
    phone.accepts("BYE");
  }

  @Test
  void anAnswerThatIsHeldGetsALateIndicator() {
    ringsWith(interrupting(O_ANSWER), CONNECT);
    callee().sends(anm());
    scp.expectsReport(O_ANSWER);
    scp.ends(SendChargingInformation.of(CHARGE), new Continue());
    assertThat(chargeOf(exchange.expects(ANM))).isEqualTo(CHARGE);
    callerHangsUp();
  }

  /** 163 TR 75.98 2.1.9.4. The origin has its own prices, so band 33 needs none of ours. */
  @Test
  void aTIsupCallerGetsEachBandInChge() {
    exchangeDialsFreephone();
    scp.continues(notifying(O_DISCONNECT), SendChargingInformation.ofBand(12), CONNECT);
    BandedFlowTest.expectsChge(exchange, 0, 12);
    exchange.sends(IntermediateFlowTest.octets(BandedFlowTest.changed(0, 12)));
    rings();
    back(anm(), ANM);
    advance(30);
    scp.ends(SendChargingInformation.ofBand(33));
    BandedFlowTest.expectsChge(exchange, 1, 33);
    exchange.sends(IntermediateFlowTest.octets(BandedFlowTest.changed(1, 33)));
    advance(30);
    callerHangsUp();
    assertThat(record().chargeBand()).isEqualTo(33);
  }

  /** The caller of a free service must not pay the band of the number behind it. */
  @Test
  void theCalleesChgeDoesNotReplaceTheScpsBand() {
    exchangeDialsFreephone();
    scp.ends(SendChargingInformation.ofBand(0), CONNECT);
    BandedFlowTest.expectsChge(exchange, 0, 0);
    caller().sends(IntermediateFlowTest.octets(BandedFlowTest.changed(0, 0)));
    rings();
    callee().sends(IntermediateFlowTest.octets(BandedFlowTest.chge(0, 12)));
    BandedFlowTest.expectsChgea(exchange, 0, 12, ZONE_CHANGED);
    back(anm(), ANM);
    advance(30);
    callerHangsUp();
    assertThat(record().details()).containsEntry("charge", "0");
    assertThat(record().chargeBand()).isZero();
  }

  @Test
  void noChargeMakesTheTablesBandZero() {
    dialsANumberOfTheTable();
    scp.ends(SendChargingInformation.of(NO_CHARGE), new Continue());
    phone.expects("INVITE");
    phone.answers();
    BandedFlowTest.expectsChge(exchange, 0, 0);
    exchange.expects(CON);
    exchange.sends(IntermediateFlowTest.octets(BandedFlowTest.changed(0, 0)));
    advance(120);
    exchange.releases(NORMAL_CLEARING);
    phone.accepts("BYE");
    assertThat(record().chargeBand()).isZero();
  }

  @Test
  void theTablesBandDoesNotFollowTheScpsTariff() throws BerException {
    dialsANumberOfTheTable();
    scp.dialogue().sendsRaw(raw(46, WITH_TARIFF), raw(new Continue()));
    scp.expectsEnd();
    phone.expects("INVITE");
    phone.answers();
    assertThat(exchange.drain()).containsExactly(APM, CON);
    exchange.releases(NORMAL_CLEARING);
    phone.accepts("BYE");
  }

  private void dialsANumberOfTheTable() {
    exchange.sends(iam("8009234", "40555100"));
    scp.expects(InitialDP.class);
  }

  @Test
  void aBandPricesACallFromSipAndIsAdvised() {
    phoneDialsFreephone();
    scp.ends(SendChargingInformation.ofBand(12), connect("30111"));
    assertThat(endOfAMinuteFromSip()).contains("<aoc-e>", ">0.6<");
    assertThat(record().details())
        .containsEntry("charge", "0.6")
        .containsEntry("chargeSource", "scp");
    assertThat(record().chargeBand()).isEqualTo(12);
  }

  @Test
  void aTariffMessageGoesToTheExchangeInApmAndPricesTheCall() throws BerException {
    exchangeDialsFreephone();
    scp.dialogue().sendsRaw(raw(46, WITH_TARIFF), raw(CONNECT));
    scp.expectsEnd();
    assertThat(EtsiClausesTest.hex(exchange.expects(APM), APPLICATION_TRANSPORT)).endsWith(CRGT);
    rings();
    String sender = TariffOctets.SENDER;
    String crga = tlv("a2", "80020780", tlv("a2", TariffOctets.OTHER_SENDER), tlv("a3", sender));
    caller().sends(IntermediateFlowTest.octets(TariffOctets.apm(crga))).expectsNothing();
    back(anm(), ANM);
    advance(30);
    callerHangsUp();
    assertThat(record().details())
        .containsEntry("tariffAccepted", "true")
        .containsEntry("charge", "0.6");
  }

  @Test
  void aTariffMessagePricesACallFromSip() throws BerException {
    phoneDialsFreephone();
    scp.dialogue().sendsRaw(raw(46, WITH_TARIFF), raw(connect("30111")));
    scp.expectsEnd();
    assertThat(endOfAMinuteFromSip()).contains(">1.2<");
    assertThat(record().details()).containsEntry("charge", "1.2");
  }

  @ParameterizedTest
  @CsvSource({
    "300a8003810121a103800101, PARAMETER_OUT_OF_RANGE",
    "300a8003800101a103800102, UNKNOWN_LEG_ID",
    "300a8003010203a103800101, UNEXPECTED_DATA_VALUE"
  })
  void whatCannotBeSentGetsAnErrorAndTheCallGoesOn(String argument, InapError error)
      throws BerException {
    phoneDialsFreephone();
    scp.dialogue().sendsRaw(raw(46, argument), raw(connect("30111")));
    scp.expectsError(error).expectsEnd();
    assertThat(endOfAMinuteFromSip()).doesNotContain("currency-amount");
    assertThat(record().details().get("chargingFault")).startsWith("SendChargingInformation: ");
  }

  /** Returns the body of the BYE. */
  private String endOfAMinuteFromSip() {
    phone.expects(183);
    exchange.expects(IAM);
    exchange.sends(anm());
    phone.expects(200);
    phone.acks();
    advance(60);
    exchange.releases(NORMAL_CLEARING);
    return new String(phone.accepts("BYE").body(), StandardCharsets.UTF_8);
  }

  private static BackwardCall.Charge chargeOf(IsupMessage message) {
    return message.get(BACKWARD_CALL).orElseThrow().get(BackwardCall.CHARGE);
  }
}
