package org.isupgw.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AddressRangeTest {
  @ParameterizedTest
  @CsvSource({
    "192.0.2.7, 192.0.2.7, true",
    "192.0.2.7, 192.0.2.6, false",
    "192.0.2.0/25, 192.0.2.127, true",
    "192.0.2.0/25, 192.0.2.128, false",
    "0.0.0.0/0, 203.0.113.1, true",
    "0.0.0.0/0, ::1, false",
    "2001:db8::/32, 2001:db8:ffff::1, true"
  })
  void aRangeHoldsItsAddresses(String range, String address, boolean held) throws BadValue {
    assertThat(AddressRange.parse(range).test(AddressRange.parse(address).first())).isEqualTo(held);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "sg.example", "192.0.2.0/", "192.0.2.0/33", "192.0.2.0/-1"})
  void otherTextIsNoRange(String text) {
    assertThatThrownBy(() -> AddressRange.parse(text)).isInstanceOf(BadValue.class);
  }
}
