package org.isupgw.sigtran;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.isupgw.sigtran.FakeNode.asp;
import static org.isupgw.sigtran.FakeNode.m2pa;
import static org.isupgw.sigtran.Fixtures.THEM;
import static org.isupgw.sigtran.Fixtures.loopback;

import java.util.Set;
import org.isupgw.sigtran.LinkSettings.Protocol;
import org.isupgw.sigtran.LinkSettings.Transport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LinkSettingsTest {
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
  void aRangeHoldsItsAddresses(String range, String address, boolean held) {
    assertThat(AddressRange.parse(range).contains(AddressRange.parse(address).address()))
        .isEqualTo(held);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "sg.example", "192.0.2.0/", "192.0.2.0/33", "192.0.2.0/-1"})
  void otherTextIsNoRange(String text) {
    assertThatThrownBy(() -> AddressRange.parse(text)).isInstanceOf(IllegalArgumentException.class);
  }

  @Test
  void whatCannotWorkIsSaidPlainly() {
    assertThatThrownBy(asp("a").routingContext(1L << 32)::build)
        .hasMessage("routing context must be 0-4294967295");
    assertThatThrownBy(
            LinkSettings.listen("a", loopback(1), loopback(1)).transport(Transport.TCP)::build)
        .hasMessage("several local addresses need SCTP");
    assertThatThrownBy(() -> new FakeNode(asp("a"), asp("a")))
        .hasMessage("two signalling links have the name a");
    assertThatThrownBy(() -> new FakeNode(asp("a").protocol(Protocol.M2PA)))
        .hasMessage("signalling link a needs the adjacent point code");
    assertThatThrownBy(
            () ->
                new FakeNode(
                    m2pa(THEM, 0), asp("a").protocol(Protocol.M2PA).destinations(Set.of(THEM))))
        .hasMessage("two signalling links have link code 0 to point code 200");
  }
}
