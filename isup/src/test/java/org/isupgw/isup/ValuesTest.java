package org.isupgw.isup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ValuesTest {
  @ParameterizedTest
  @CsvSource({
    "100, 100",
    "0-12-4, 100",
    "7-255-7, 16383",
    "0, 0",
    "12-3-04-5, 12709",
    "15-7-15-7, 16383"
  })
  void pointCodesAreReadInEachForm(String text, int value) {
    assertThat(PointCode.parse(text)).isEqualTo(new PointCode(value));
  }

  @ParameterizedTest
  @CsvSource({
    "16384",
    "8-0-0",
    "0-256-0",
    "0-0-8",
    "-1",
    "1-2",
    "x",
    "''",
    "99999999999",
    "16-0-0-0",
    "0-8-0-0",
    "0-0-16-0",
    "1-1-1-1-1"
  })
  void otherPointCodesAreRefused(String text) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> PointCode.parse(text))
        .withMessageContaining("point code");
  }

  @Test
  void aCicHasTwelveBits() {
    assertThat(new Cic(4095)).isGreaterThan(new Cic(0));
    assertThatIllegalArgumentException().isThrownBy(() -> new Cic(4096));
    assertThatIllegalArgumentException().isThrownBy(() -> new Cic(-1));
  }

  @ParameterizedTest
  @CsvSource({
    "0, 31",
    "15, 31",
    "16, 31",
    "32, 47",
    "48, 63",
    "64, 79",
    "80, 95",
    "96, 111",
    "112, 127",
    "127, 127"
  })
  void aCauseFallsBackToTheUnspecifiedValueOfItsClass(int value, int fallback) {
    assertThat(new CauseValue(value).classDefault()).isEqualTo(new CauseValue(fallback));
    assertThat(new CauseValue(fallback).isKnown()).isTrue();
  }

  @Test
  void stIsASignalButNoDigit() {
    PartyNumber open = PartyNumber.of(NatureOfAddress.NATIONAL, "30");
    assertThat(open.endsWithSt()).isFalse();
    assertThat(open.withSt().withSt().signals()).isEqualTo("30F");
    assertThat(open.withSt().digits()).isEqualTo("30");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> open.withSignals("3+"))
        .withMessageContaining("signal 2");
  }

  @Test
  void statusBitsBeyondTheRangeDoNotCount() {
    assertThat(new RangeAndStatus(2, Octets.of(0xFD)).setOffsets()).containsExactly(0, 2);
    assertThat(RangeAndStatus.of(31).setOffsets()).isEmpty();
    assertThat(RangeAndStatus.of(31, offset -> false).status()).hasToString("00000000");
  }

  @Test
  void octetsDoNotShareTheirArray() {
    byte[] bytes = {1};
    Octets octets = Octets.copyOf(bytes);
    bytes[0] = 2;
    octets.toByteArray()[0] = 3;
    assertThat(octets.get(0)).isEqualTo(1);
  }
}
