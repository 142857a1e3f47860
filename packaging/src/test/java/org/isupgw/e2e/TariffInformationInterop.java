package org.isupgw.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.APM;
import static org.isupgw.lab.exchange.Messages.iam;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import org.isupgw.isup.Dialect;
import org.isupgw.isup.IsupCodec;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Octets;
import org.isupgw.lab.phone.TestPhone.Transport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The program exchanges the messages of ES 201 296, and tshark reads those of both sides. */
class TariffInformationInterop {
  private static final String SENDER = "a30b 8005 0281580107 8102 1234";

  /** 0.50 EUR once. */
  private static final String CRGT =
      "a031 80020580 a11b a019 a017 a011 300f a0068001328101fe 810100 82020780 81020780"
          + SENDER
          + "850108";

  /** 0.007 EUR. */
  private static final String AOCRG = "a11e 80020580 a108 a0068001078101fd" + SENDER + "850108";

  private static final String TABLES =
      """
      charging:
        currency: HUF
        bands: [{prefix: "+", band: 12}]
        tariffs: [{band: 12, perMinute: 25, increments: 60/1, setup: 5}]
      """;

  private static IsupMessage apm(String information) {
    int length = 3 + Octets.parse(information).length();
    Octets octets = Octets.parse("4101 78%02x 8383c0 %s 00".formatted(length, information));
    return new IsupCodec(Dialect.ITU).decodeBody(octets.toByteArray()).orElseThrow();
  }

  @Test
  void tsharkReadsWhatWeReadAndWhatWeSend(@TempDir Path folder) throws Exception {
    Site site = new Site(folder);
    try (site) {
      site.configure(site.configuration() + TABLES);
      site.edit(
          "profile: etsi-v2", "services: {tariffInformation: {send: true}}\n    profile: hu-n3");
      site.withPhone(Transport.UDP).withExchange().start();

      Call out = Call.fromPhone(site, "+49301234567", Call.AUDIO);
      for (String information : List.of(CRGT, AOCRG, AOCRG.replace("8101fd", "810109"))) {
        out.isup().sends(apm(information)).expects(APM);
      }
      out.exchangeHangsUp();
      JsonNode details = site.api.record("callId", out.id()).path("details");
      assertThat(details.path("charge").asText()).isEqualTo("0.507");
      assertThat(details.path("currency").asText()).isEqualTo("EUR");

      var in = site.exchange.calls(7, iam("40555100", "30123456"));
      var phone = site.phone.expectsCall();
      phone.replies(180);
      in.expects(ACM);
      in.expects(APM);
      phone.refuses(486);
      in.expectsRelease(USER_BUSY);
      site.awaitQuiet();
    }
    Tshark tshark = new Tshark(folder, site.captureFile, List.of());
    assertThat(
            tshark.fields(
                "isup && (_ws.malformed || _ws.expert.severity >= warning)", "frame.number"))
        .isEmpty();
    String[] amounts = {
      "charging_ase.currencyFactor", "charging_ase.currencyScale", "charging_ase.currency"
    };
    assertThat(tshark.fields("m3ua.protocol_data_opc != 100 && charging_ase.currency", amounts))
        .containsExactly("50 -2 8", "7 -3 8", "7 9 8");
    assertThat(
            tshark.fields(
                "charging_ase.crga_element",
                "charging_ase.acknowledgementIndicators",
                "charging_ase.networkIdentification"))
        .containsExactly(
            "80 0.2.49.0.100,0.2.216.1.7",
            "80 0.2.49.0.100,0.2.216.1.7",
            "00 0.2.49.0.100,0.2.216.1.7");
    assertThat(tshark.fields("m3ua.protocol_data_opc == 100 && charging_ase.crgt_element", amounts))
        .containsExactly("25,416666,5 -6 13");
  }
}
