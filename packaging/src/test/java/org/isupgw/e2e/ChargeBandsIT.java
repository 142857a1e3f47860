package org.isupgw.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.e2e.Call.AUDIO;
import static org.isupgw.e2e.Call.SUBSCRIBER;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.MessageType.CHG;
import static org.isupgw.isup.MessageType.CHGE;
import static org.isupgw.isup.MessageType.CHGEA;
import static org.isupgw.isup.MessageType.CON;
import static org.isupgw.isup.Parameters.CHARGE_BAND;
import static org.isupgw.isup.Parameters.CHARGING_INFORMATION;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.anm;
import static org.isupgw.lab.exchange.Messages.iam;

import java.io.IOException;
import org.isupgw.isup.Dialect;
import org.isupgw.isup.German;
import org.isupgw.isup.IsupMessage;
import org.isupgw.lab.exchange.ExchangeCall;
import org.isupgw.lab.phone.PhoneCall;
import org.isupgw.lab.phone.SipMessage;
import org.isupgw.lab.phone.TestPhone.Transport;
import org.junit.jupiter.api.Test;

/** Charge bands and advice of charge through the program, with a T-ISUP exchange. */
class ChargeBandsIT extends SharedSite {
  @Override
  void prepare() throws IOException {
    withCharges(site.withPhone(Transport.UDP));
  }

  /** Band 33 costs 1.96 for the first minute. */
  static Site withCharges(Site site) throws IOException {
    site.edit("profile: etsi-v2", "profile: de-t-isup")
        .edit("      trusted: true", "      adviceOfCharge: true\n      trusted: true")
        .edit(
            "\nconsole:",
            """

            charging:
              currency: EUR
              bands: [{prefix: "+49900", band: 12}]
              tariffs: [{band: 33, perMinute: 1.86, increments: 60/60, setup: 0.10}]
            console:\
            """)
        .withExchange()
        .exchange
        .speaks(Dialect.GERMAN);
    return site;
  }

  static ExchangeCall answersWithBand(Site site) {
    return site.exchange
        .expectsCall()
        .sends(IsupMessage.of(CHG).with(CHARGE_BAND, 33))
        .sends(acm())
        .sends(anm());
  }

  /** Returns the 200 to the phone's BYE. */
  static SipMessage advisedCall(Site site) {
    PhoneCall sip = site.phone.invites("+49" + SUBSCRIBER, AUDIO);
    ExchangeCall isup = answersWithBand(site);
    sip.expects(180);
    sip.expects(200);
    sip.acks();
    sip.sends(sip.response(sip.expects("INFO"), 200));
    SipMessage last = sip.sends(sip.request("BYE")).expects(200);
    isup.expectsRelease(NORMAL_CLEARING);
    return last;
  }

  @Test
  void theLastAdviceIsTheChargeOfTheRecord() {
    SipMessage last = advisedCall(site);
    assertThat(new String(last.body(), UTF_8)).contains("<aoc-e>", "<currency-amount>1.96<");
    assertThat(site.api.record("callId", last.callId()).at("/details/charge").asText())
        .isEqualTo("1.96");
  }

  @Test
  void theBandPrecedesTheAnswerAndTheNextProcessChangesIt() throws Exception {
    ExchangeCall isup = site.exchange.calls(1, iam("9001234", SUBSCRIBER));
    PhoneCall sip = site.phone.expectsCall().answers(AUDIO);
    IsupMessage first = isup.expects(CHGE);
    isup.expects(CON);
    acknowledges(isup, first, 0, 12);
    // The reply shows that the gateway has read the CHGEA before it.
    isup.sends(first).expects(CHGEA);

    Program.isupgwWithoutPassword(site.folder, "detach", "isupgw.yaml").endsWith(0);
    site.gateway.endsWith(0);
    site.edit("band: 12", "band: 13").launch();
    acknowledges(isup, isup.expects(CHGE), 1, 13);
    site.gateway.runsUntil("it is in service", () -> site.api.health() == 200);
    isup.releases(NORMAL_CLEARING);
    sip.expectsBye();
    assertThat(site.api.record("callId", sip.invite().callId()).path("chargeBand").asInt())
        .isEqualTo(13);
  }

  private static void acknowledges(ExchangeCall call, IsupMessage chge, int sequence, int band) {
    var information = chge.get(CHARGING_INFORMATION).orElseThrow();
    assertThat(information.get(German.Charging.SEQUENCE)).isEqualTo(sequence);
    assertThat(chge.get(CHARGE_BAND)).contains(band);
    call.sends(
        IsupMessage.of(CHGEA)
            .with(CHARGE_BAND, band)
            .with(
                CHARGING_INFORMATION,
                information.with(German.Charging.RESULT, German.Charging.Result.ZONE_CHANGED)));
  }
}
