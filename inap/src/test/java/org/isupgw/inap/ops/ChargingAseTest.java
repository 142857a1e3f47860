package org.isupgw.inap.ops;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.LocalTime;
import java.util.List;
import java.util.Random;
import org.isupgw.inap.ber.BerException;
import org.isupgw.inap.ber.Oid;
import org.isupgw.inap.ops.ChargingMessage.Crgt;
import org.isupgw.inap.ops.ChargingMessage.Format;
import org.isupgw.inap.ops.ChargingMessage.Reference;
import org.isupgw.inap.ops.ChargingMessage.Sequenced;
import org.isupgw.inap.ops.ChargingMessage.SubTariff;
import org.isupgw.isup.Octets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.FieldSource;

/** The octets are written from the ASN.1 of ES 201 296. */
class ChargingAseTest {
  private static final String ORIGIN = "0b 8005 0281580107 8102 1234";
  private static final String PULSES =
      "a040800205e0a12aa128a015a00c300a8001028102290182013c81020700830103"
          + "a10fa00a81020780820101830102810160a3"
          + ORIGIN
          + "850100";

  static final List<String> MESSAGES =
      List.of(
          "a031 80020580 a11b a019 a017 a011 300f a0068001018101fe 810100 82020700 81020780 a3"
              + ORIGIN
              + "850108",
          "a119 80020500 a103 810104 a3" + ORIGIN + "850100",
          "a21e 80020780 a2" + ORIGIN + "a3" + ORIGIN,
          "a315 a006 0604 02815802 a2" + ORIGIN,
          "a411 80020780 a3" + ORIGIN);

  @ParameterizedTest
  @FieldSource("MESSAGES")
  void eachKindIsWrittenAsItWasRead(String hex) throws BerException {
    assertThat(ChargingAse.encode(ChargingAse.decode(Octets.parse(hex))))
        .isEqualTo(Octets.parse(hex));
  }

  @Test
  void intervalsHaveTheirLowOctetFirstAndQuarter96IsMidnight() throws BerException {
    Crgt crgt = (Crgt) ChargingAse.decode(Octets.parse(PULSES));
    assertThat(crgt.control()).isEqualTo(new ChargingMessage.Control(true, true, true));
    assertThat(crgt.tariffs().current().sequence())
        .containsExactly(
            new SubTariff(BigDecimal.valueOf(2), Duration.ofSeconds(15), Duration.ofMinutes(1)));
    assertThat(crgt.tariffs().next().at()).isEqualTo(LocalTime.MIDNIGHT);
  }

  @Test
  void bitsLeftOffAMissingCurrencyAndAnUnsignedReferenceAreUnderstood() throws BerException {
    String hex = "a11a 800100 a102 a000 a30d 8005 0281580107 8104 ffffffff 8602 0000";
    ChargingMessage.Aocrg aocrg = (ChargingMessage.Aocrg) ChargingAse.decode(Octets.parse(hex));
    assertThat(aocrg.control().subscriberCharge()).isFalse();
    assertThat(aocrg.charge().amount()).isZero();
    assertThat(aocrg.currency()).isEmpty();
    assertThat(aocrg.origin().id()).isEqualTo(4294967295L);
  }

  @ParameterizedTest
  @CsvSource({"810160, 810161", "810160, 810100", "81022901, 81029e8c"})
  void aSpareValueIsAFaultWhoseSenderIsStillKnown(String good, String spare) {
    Octets octets = Octets.parse(PULSES.replace(good, spare));
    assertThatThrownBy(() -> ChargingAse.decode(octets)).hasMessageContaining("spare");
    assertThat(ChargingAse.originOf(octets))
        .contains(new Reference(Oid.parse("0.2.216.1.7"), 0x1234));
  }

  @ParameterizedTest
  @CsvSource({
    "CURRENCY, 0.0000001, 1000, true",
    "CURRENCY, 0.00000001, 1000, false",
    "CURRENCY, 999999000, 0, true",
    "CURRENCY, 1.234567, 0, false",
    "CURRENCY, 1, 10000, false",
    "PULSES, 255, 200, true",
    "PULSES, 256, 200, false",
    "PULSES, 0.5, 200, false",
    "PULSES, 1, 225, false"
  })
  void notEveryTariffCanBeCoded(Format format, BigDecimal amount, long millis, boolean can) {
    SubTariff part = new SubTariff(amount, Duration.ofMillis(millis), Duration.ZERO);
    assertThat(ChargingAse.canCode(format, new Sequenced(List.of(part), false, null, null)))
        .isEqualTo(can);
  }

  @Test
  void damagedOctetsGiveAFaultOrAMessageThatCanBeWritten() throws BerException {
    Random random = new Random(296);
    int read = 0;
    for (int round = 0; round < 20_000; round++) {
      byte[] bytes = Octets.parse(round % 6 == 5 ? PULSES : MESSAGES.get(round % 6)).toByteArray();
      bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
      ChargingMessage message;
      try {
        message = ChargingAse.decode(Octets.copyOf(bytes));
      } catch (BerException fault) {
        assertThat(ChargingAse.originOf(Octets.copyOf(bytes))).isNotNull();
        continue;
      }
      assertThat(ChargingAse.decode(ChargingAse.encode(message)).origin())
          .isEqualTo(message.origin());
      read++;
    }
    assertThat(read).isBetween(1000, 19_000);
  }
}
