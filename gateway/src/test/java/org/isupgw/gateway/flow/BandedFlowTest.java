package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.MessageType.CHGE;
import static org.isupgw.isup.MessageType.CHGEA;
import static org.isupgw.isup.Parameters.CHARGE_BAND;
import static org.isupgw.isup.Parameters.CHARGING_INFORMATION;

import java.util.function.UnaryOperator;
import org.isupgw.isup.German;
import org.isupgw.isup.German.Charging.Result;
import org.isupgw.isup.IsupMessage;

/** A site with both charging tables. The band of +4950 and +4970 goes from 12 to 13 after 300 s. */
abstract class BandedFlowTest extends IntermediateFlowTest {
  static final String GERMAN = "de-t-isup";

  /** Band 33. */
  static final String CHG_33 = "fd01ff012100";

  private static final String TABLES =
      """
      charging:
        currency: EUR
        bands:
          - {prefix: "+4950", band: 12, time: "00:00-10:05"}
          - {prefix: "+4950", band: 13, time: "10:05-24:00"}
          - {prefix: "+4970", band: 12, time: "00:00-10:05"}
          - {prefix: "+4970", band: 13, time: "10:05-24:00"}
          - {prefix: "+493011", band: 12}
          - {prefix: "+33", band: 40, time: "00:00-10:05"}
          - {prefix: "+33", band: 41, time: "10:05-24:00"}
        tariffs:
          - {band: 12, perMinute: 0.60, increments: 1/1}
          - {band: 13, perMinute: 0.30, increments: 1/1}
          - {band: 33, perMinute: 1.86, increments: 60/60, setup: 0.10}
          - {band: 34, perMinute: 0.60, increments: 60/1}
      """;

  /** What a test changes in the configuration, before it names the profiles. */
  UnaryOperator<String> edit = yaml -> yaml;

  @Override
  String config() {
    return edit.apply(
        super.config()
                .replace("countryCode: 49", "countryCode: 49, timeZone: UTC")
                .replace(
                    "routes:\n", "routes:\n  - {from: exchange, prefix: \"+33\", to: backup}\n")
            + TABLES);
  }

  static String chge(int sequence, int band) {
    return "fa01fd02%02x80ff01%02x00".formatted(0x80 | sequence, band);
  }

  static String changed(int sequence, int band) {
    return "fb01fd02%02x81ff01%02x00".formatted(0x80 | sequence, band);
  }

  static String notChanged(int sequence, int band) {
    return "fb01fd02%02x82ff01%02x00".formatted(0x80 | sequence, band);
  }

  static void expectsChge(FakeExchange origin, int sequence, int band) {
    assertBand(origin.expects(CHGE), sequence, band, Result.NO_INDICATION);
  }

  static void expectsChgea(FakeExchange destination, int sequence, int band, Result result) {
    assertBand(destination.expects(CHGEA), sequence, band, result);
  }

  private static void assertBand(IsupMessage message, int sequence, int band, Result result) {
    assertThat(message.get(CHARGE_BAND)).contains(band);
    var information = message.get(CHARGING_INFORMATION).orElseThrow();
    assertThat(information.get(German.Charging.SEQUENCE)).isEqualTo(sequence);
    assertThat(information.get(German.Charging.RESULT)).isEqualTo(result);
  }
}
